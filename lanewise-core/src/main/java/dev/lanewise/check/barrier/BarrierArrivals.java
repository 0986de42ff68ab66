package dev.lanewise.check.barrier;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Fault;
import dev.lanewise.check.LaneSets;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows one batch's workgroup barriers, and reports those that part of a workgroup misses. */
final class BarrierArrivals implements CheckedBatch.Listener {
    /** The most invocations of each side that a fault lists. */
    private static final int MOST_PARTICIPANTS = 256;

    /** The lanes that wait at one workgroup barrier. Several barriers have some only once a batch has been split. */
    private record Arrivals(Origin origin, long[] lanes) {}

    private final CheckedBatch checked;

    private final int size;
    private final List<Arrivals> waiting = new ArrayList<>();
    private final long[] arrived;
    private final long[] scratch;

    /** For each lane, the last branch at which its workgroup parted. */
    private final @Nullable Origin[] forks;

    private boolean forked;

    BarrierArrivals(CheckedBatch checked) {
        this.checked = checked;

        this.size = checked.groupSize();
        this.arrived = Masks.of(checked.batch().lanes());
        this.scratch = arrived.clone();
        this.forks = new Origin[checked.batch().lanes()];
    }

    @Override
    public void started() {
        if (forked) {
            Arrays.fill(forks, null);
        }
        forked = false;
    }

    Extension.Handler arrival(Origin origin) {
        Arrivals own = new Arrivals(origin, new long[arrived.length]);
        return call -> {
            if (!Masks.any(own.lanes())) {
                waiting.add(own);
            }
            LaneSets.or(own.lanes(), call.active());
            LaneSets.or(arrived, call.active());
        };
    }

    /** The first lanes to get past a barrier judge it, since by then all that will come have come. */
    void depart(Call call) {
        if (!Masks.get(arrived, Masks.next(call.active(), 0))) {
            return;
        }
        for (Arrivals arrivals : waiting) {
            if (!Arrays.equals(arrivals.lanes(), checked.batch().live())) {
                judge(arrivals);
            }
            Arrays.fill(arrivals.lanes(), 0);
        }
        waiting.clear();
        Arrays.fill(arrived, 0);
    }

    private int end(int lane) {
        return (lane / size + 1) * size;
    }

    void fork(Call call, Origin origin) {
        long[] lanes = call.active();
        // In a split batch the lanes that go the other way may be in another call.
        boolean split = checked.batch().split();
        if (call.isUniform(0) && !split) {
            return;
        }
        long[] taken = LaneSets.and(lanes, call.longs(0), scratch);
        for (int first = Masks.next(lanes, 0); first >= 0; first = Masks.next(lanes, end(first))) {
            int count = LaneSets.count(taken, first, end(first));
            if (split || (count != 0 && count != LaneSets.count(lanes, first, end(first)))) {
                forked = true;
                for (int lane = first; lane >= 0 && lane < end(first); lane = Masks.next(lanes, lane + 1)) {
                    forks[lane] = origin;
                }
            }
        }
    }

    private void judge(Arrivals arrivals) {
        long[] lanes = arrivals.lanes();
        long[] absent = LaneSets.andNot(checked.batch().live(), lanes, scratch);
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, end(lane))) {
            int first = lane;
            int missing = Masks.next(absent, end(lane) - size);
            if (missing >= 0 && missing < end(lane)) {
                Origin fork = forks[missing] != null ? forks[missing] : arrivals.origin();
                checked.report(
                        Cause.error(Kind.BARRIER_DIVERGENCE, fork), 1, () -> fault(arrivals, absent, first, missing));
            }
        }
    }

    private Fault fault(Arrivals arrivals, long[] absent, int first, int missing) {
        int present = LaneSets.count(arrivals.lanes(), first, end(first));
        int away = LaneSets.count(absent, missing, end(first));
        Finding finding = Finding.error(
                        Kind.BARRIER_DIVERGENCE,
                        arrivals.origin().location(),
                        "only " + present + " of a workgroup's " + (present + away)
                                + " invocations reach this barrier: " + checked.describe(first) + " does, "
                                + checked.describe(missing) + " does not")
                .withHelp(
                        "let every invocation reach the barrier equally often: guard the work between barriers, not the barriers");
        List<Fault.Participant> participants = new ArrayList<>();
        list(arrivals.lanes(), first, "arrives", participants);
        list(absent, missing, "does not arrive", participants);
        Fault fault = new Fault(finding, participants).at(arrivals.origin());
        Origin fork = forks[missing];
        return fork == null
                ? fault
                : fault.withRelated(fork, checked.describe(missing) + " goes the other way at this branch");
    }

    private void list(long[] lanes, int first, String role, List<Fault.Participant> into) {
        int most = into.size() + MOST_PARTICIPANTS;
        for (int lane = first;
                lane >= 0 && lane < end(first) && into.size() < most;
                lane = Masks.next(lanes, lane + 1)) {
            into.add(checked.participant(role, lane));
        }
    }
}
