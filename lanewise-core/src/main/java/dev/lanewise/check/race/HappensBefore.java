package dev.lanewise.check.race;

import dev.lanewise.check.BatchRun;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.engine.Masks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Follows the barriers and atomics of one batch, by the rules of Vulkan's memory model, for {@link LocationOrder} to ask.
 * Time is counted per run, and moves on at each barrier and release. A time per workgroup stands for its full
 * barriers; only a program with other means has {@link LaneClocks}.
 */
final class HappensBefore {
    private static final int EXECUTION = MemorySemantics.EXECUTION;

    private final boolean strict;
    private final LaneGroups groups;

    /** By class; the last has the order of execution alone. Null where the class is not followed. */
    private final @Nullable LaneClocks[] clocks = new LaneClocks[EXECUTION + 1];

    /** By class and workgroup: the time before which all its accesses happen before all that it does now. */
    private final int[][] barriers;

    private BatchRun run;
    private int time;

    HappensBefore(Synchronization synchronization, LaneGroups groups, BatchRun run) {

        this.strict = synchronization.vulkanModel();
        this.groups = groups;
        this.barriers = new int[EXECUTION + 1][groups.groups()];
        this.run = run;
        for (int storage = 0; synchronization.clocks() && storage <= EXECUTION; storage++) {
            if (storage == EXECUTION || (synchronization.classes() & 1 << storage) != 0 || strict) {
                clocks[storage] = new LaneClocks(groups, strict && storage != EXECUTION, run);
            }
        }
    }

    void start(BatchRun next) {
        run = next;
        time = 1;
        for (int storage = 0; storage <= EXECUTION; storage++) {
            Arrays.fill(barriers[storage], 0);
            LaneClocks own = clocks[storage];
            if (own != null) {
                own.start(next);
            }
        }
    }

    BatchRun run() {
        return run;
    }

    int time() {
        return time;
    }

    /** Returns the time before which the accesses of a class by a lane's workgroup happen before all that it does now. */
    int barrier(int storage, int lane) {
        return barriers[storage][groups.groupOf(lane)];
    }

    /** Returns the narrowest {@link Scope} that holds a lane of some run and one of this run. */
    int distance(BatchRun from, int other, int lane) {
        return from == run ? groups.distance(other, lane) : Scope.DEVICE;
    }

    /** Notes the release half of a barrier. */
    void release(long[] lanes, int scope, int semantics) {
        time++;
        makeAvailable(lanes, scope, semantics);
        for (int storage = 0; storage < EXECUTION; storage++) {
            LaneClocks own = named(storage, semantics);
            if (own != null && MemorySemantics.releases(semantics)) {
                own.release(lanes, scope, time);
            }
        }
    }

    /** Notes that some lanes are about to make an atomic write that is a release. The write itself is part of what it releases. */
    void beforeAtomicRelease(long[] lanes, int scope, int semantics) {
        time++;
        makeAvailable(lanes, scope, semantics);
    }

    private void makeAvailable(long[] lanes, int scope, int semantics) {
        for (int storage = 0; storage < EXECUTION; storage++) {
            LaneClocks own = named(storage, semantics);
            if (own != null && (!strict || MemorySemantics.makesAvailable(semantics))) {
                own.makeAvailable(lanes, scope, time);
            }
        }
    }

    /** Notes the acquire half of a barrier. */
    void acquire(long[] lanes, int scope, int semantics) {
        for (int storage = 0; strict && MemorySemantics.acquires(semantics) && storage < EXECUTION; storage++) {
            LaneClocks own = named(storage, semantics);
            if (own != null) {
                own.acquire(lanes, scope);
                for (int lane = MemorySemantics.makesVisible(semantics) ? Masks.next(lanes, 0) : -1;
                        lane >= 0;
                        lane = Masks.next(lanes, lane + 1)) {
                    own.makeVisible(lane, scope);
                }
            }
        }
    }

    /** Notes that some of the live lanes meet at a control barrier of an execution scope. */
    void meet(long[] lanes, long[] live, int scope) {
        time++;
        LaneClocks execution = clocks[EXECUTION];
        if (execution != null) {
            execution.makeAvailable(lanes, Scope.DEVICE, time);
        }
        for (int storage = 0; storage <= EXECUTION; storage++) {
            LaneClocks own = clocks[storage];
            for (int within = strict ? Scope.SUBGROUP : scope; own != null && within <= scope; within++) {
                own.meet(lanes, live, within);
            }
        }
        for (int lane = scope == Scope.WORKGROUP ? Masks.next(lanes, 0) : -1;
                lane >= 0;
                lane = Masks.next(lanes, groups.end(lane, scope))) {
            barriers[EXECUTION][groups.groupOf(lane)] = time;
            if (execution == null) {
                barriers[MemorySemantics.SHARED][groups.groupOf(lane)] = time;
            }
        }
    }

    /** Works out {@link #barrier} for the workgroups whose live lanes have all just left a barrier. */
    void left(long[] lanes, long[] live) {
        for (int storage = 0; storage < EXECUTION; storage++) {
            LaneClocks own = clocks[storage];
            for (int first = own == null ? -1 : Masks.next(lanes, 0);
                    own != null && first >= 0;
                    first = Masks.next(lanes, groups.end(first, Scope.WORKGROUP))) {
                int end = groups.end(first, Scope.WORKGROUP);
                int least = Integer.MAX_VALUE;
                VectorClock last = null;
                for (int lane = Masks.next(live, groups.first(first, Scope.WORKGROUP));
                        lane >= 0 && lane < end;
                        lane = Masks.next(live, lane + 1)) {
                    if (own.known(lane) != last) {
                        last = own.known(lane);
                        least = Math.min(
                                least,
                                strict
                                        ? groupTime(last, lane, LaneGroups.ORDERED)
                                        : Math.max(
                                                groupTime(last, lane, Scope.WORKGROUP),
                                                groupTime(last, lane, Scope.DEVICE)));
                    }
                }
                barriers[storage][groups.groupOf(first)] = least;
            }
        }
    }

    private int groupTime(VectorClock clock, int lane, int state) {
        return clock.time(groups.key(run, lane, Scope.WORKGROUP, state));
    }

    /** Notes one lane's atomic or volatile access to a location in a class, through which others may synchronise. */
    void signal(int lane, AccessSite site, int location, Releases releases) {
        if (site.form() == AccessSite.Form.ATOMIC_STORE) {
            releases.end();
        }
        int narrowest = strict ? Scope.SUBGROUP : Scope.DEVICE;
        int widest = strict ? site.scope() : Scope.DEVICE;
        for (int storage = 0; storage <= EXECUTION; storage++) {
            LaneClocks own = clocks[storage];
            boolean named = named(storage, site.semantics()) != null;
            if (own != null && site.returns()) {
                boolean acquires = named && MemorySemantics.acquires(site.semantics());
                for (int scope = narrowest; scope <= widest; scope++) {
                    own.receive(lane, scope, releases.get(groups.instance(run, lane, scope), storage), acquires);
                }
                if (acquires && MemorySemantics.makesVisible(site.semantics())) {
                    own.makeVisible(lane, widest);
                }
            }
            boolean sends = site.writes() || MemorySemantics.releases(site.semantics());
            boolean itself = named && MemorySemantics.releases(site.semantics());
            for (int scope = narrowest; own != null && sends && scope <= widest; scope++) {
                if (itself || barrierCovers(lane, scope, storage, location)) {
                    releases.add(groups.instance(run, lane, scope), storage, own.send(lane, scope, itself ? time : 0));
                }
            }
        }
    }

    /** A release barrier works through an atomic only if it names the atomic's class too. */
    private boolean barrierCovers(int lane, int scope, int storage, int location) {
        LaneClocks data = clocks[storage];
        LaneClocks flag = clocks[location];
        return !strict
                || storage == EXECUTION
                || data == null
                || flag == null
                || flag.releasedAt(lane, scope) >= data.releasedAt(lane, scope);
    }

    private @Nullable LaneClocks named(int storage, int semantics) {
        return (MemorySemantics.classes(semantics) & 1 << storage) != 0 ? clocks[storage] : null;
    }

    /** Returns the clocks of a class, or null if only full barriers order it. */
    @Nullable
    LaneClocks clocks(int storage) {
        return clocks[storage];
    }

    LaneGroups groups() {
        return groups;
    }
}
