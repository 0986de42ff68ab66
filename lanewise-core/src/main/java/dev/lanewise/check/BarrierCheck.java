package dev.lanewise.check;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Operation;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows one batch's barriers: tells its {@link Ordering} of them, and reports those that part of a workgroup misses. */
final class BarrierCheck {
    /** The most invocations of each side that a fault lists. */
    private static final int MOST_PARTICIPANTS = 256;

    /** The lanes that wait at one workgroup barrier. Several barriers have some only once a batch has been split. */
    private record Arrivals(Location location, long[] lanes) {}

    private final Lookout lookout;
    private final Ordering ordering;
    private final int size;
    private final List<Arrivals> waiting = new ArrayList<>();
    private final long[] arrived;
    private final long[] scratch;

    /** For each lane, the last branch at which its workgroup parted. */
    private final @Nullable Location[] forks;

    private boolean forked;

    BarrierCheck(Lookout lookout) {
        this.lookout = lookout;
        this.ordering = lookout.ordering();
        this.size = ordering.groupSize();
        this.arrived = Masks.of(lookout.batch().lanes());
        this.scratch = arrived.clone();
        this.forks = new Location[lookout.batch().lanes()];
    }

    void start() {
        if (forked) {
            Arrays.fill(forks, null);
        }
        forked = false;
    }

    Extension.Handler arrival(Operation.Barrier barrier, Location location) {
        Arrivals own = new Arrivals(location, arrived.clone());
        Arrays.fill(own.lanes(), 0);
        int execution = Reach.of(barrier.executionScope());
        int classes = Semantics.classes(barrier.semantics());
        boolean strict = lookout.protocol().vulkanModel();
        boolean releases = !strict || Semantics.releases(barrier.semantics());
        boolean acquires = strict
                && Semantics.acquires(barrier.semantics())
                && (execution < Reach.WORKGROUP || classes != 1 << Semantics.SHARED);
        return call -> {
            long[] lanes = call.active();
            ordering.fence(lanes, Reach.of(barrier.memoryScope()), releases ? classes : 0);
            if (execution == Reach.SUBGROUP) {
                ordering.subgroupBarrier(lanes);
            } else if (execution > Reach.SUBGROUP) {
                if (!Masks.any(own.lanes())) {
                    waiting.add(own);
                }
                Bits.or(own.lanes(), lanes);
                Bits.or(arrived, lanes);
            }
            if (acquires) {
                ordering.acquire(lanes);
            }
        };
    }

    /** The first lanes to get past a barrier judge it, since by then all that will come have come. */
    void depart(Call call) {
        if (!Masks.get(arrived, Masks.next(call.active(), 0))) {
            return;
        }
        for (Arrivals arrivals : waiting) {
            if (!Arrays.equals(arrivals.lanes(), lookout.batch().live())) {
                judge(arrivals);
            }
            Arrays.fill(arrivals.lanes(), 0);
        }
        waiting.clear();
        ordering.workgroupBarrier(arrived);
        Arrays.fill(arrived, 0);
        settle();
    }

    private void settle() {
        History shared = lookout.history(Semantics.SHARED);
        long[] live = lookout.batch().live();
        for (int lane = Masks.next(live, 0); lane >= 0; lane = Masks.next(live, end(lane))) {
            if (ordering.barrier(Semantics.SHARED, ordering.groupOf(lane)) <= shared.lastTime()) {
                return;
            }
        }
        shared.settle();
    }

    private int end(int lane) {
        return (ordering.groupOf(lane) + 1) * size;
    }

    void fork(Call call, Location location) {
        long[] lanes = call.active();
        // In a split batch the lanes that go the other way may be in another call.
        boolean split = lookout.batch().split();
        if (call.isUniform(0) && !split) {
            return;
        }
        long[] taken = Bits.and(lanes, call.longs(0), scratch);
        for (int first = Masks.next(lanes, 0); first >= 0; first = Masks.next(lanes, end(first))) {
            int count = Bits.count(taken, first, end(first));
            if (split || (count != 0 && count != Bits.count(lanes, first, end(first)))) {
                forked = true;
                for (int lane = first; lane >= 0 && lane < end(first); lane = Masks.next(lanes, lane + 1)) {
                    forks[lane] = location;
                }
            }
        }
    }

    private void judge(Arrivals arrivals) {
        long[] lanes = arrivals.lanes();
        long[] absent = Bits.andNot(lookout.batch().live(), lanes, scratch);
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, end(lane))) {
            int first = lane;
            int missing = Masks.next(absent, end(lane) - size);
            if (missing >= 0 && missing < end(lane)) {
                Location fork = forks[missing] != null ? forks[missing] : arrivals.location();
                lookout.report(
                        Cause.error(Kind.BARRIER_DIVERGENCE, fork), 1, () -> fault(arrivals, absent, first, missing));
            }
        }
    }

    private Fault fault(Arrivals arrivals, long[] absent, int first, int missing) {
        int present = Bits.count(arrivals.lanes(), first, end(first));
        int away = Bits.count(absent, missing, end(first));
        Finding finding = Finding.error(
                        Kind.BARRIER_DIVERGENCE,
                        arrivals.location(),
                        "only " + present + " of a workgroup's " + (present + away)
                                + " invocations reach this barrier: " + lookout.describe(first) + " does, "
                                + lookout.describe(missing) + " does not")
                .withHelp(
                        "let every invocation reach the barrier equally often: guard the work between barriers, not the barriers");
        Location fork = forks[missing];
        if (fork != null) {
            finding = finding.withRelated(fork, lookout.describe(missing) + " goes the other way at this branch");
        }
        List<Fault.Participant> participants = new ArrayList<>();
        list(arrivals.lanes(), first, "arrives", participants);
        list(absent, missing, "does not arrive", participants);
        return new Fault(finding, participants);
    }

    private void list(long[] lanes, int first, String role, List<Fault.Participant> into) {
        int most = into.size() + MOST_PARTICIPANTS;
        for (int lane = first;
                lane >= 0 && lane < end(first) && into.size() < most;
                lane = Masks.next(lanes, lane + 1)) {
            into.add(lookout.participant(role, lane));
        }
    }
}
