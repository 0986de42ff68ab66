package dev.lanewise.check.race;

import dev.lanewise.check.BatchRun;
import dev.lanewise.check.LaneSets;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.engine.Masks;
import java.util.Arrays;

/**
 * Decides which earlier accesses happen before what a lane of one batch does now. Time is counted per run and moves on at
 * each barrier and fence. Barriers are kept as times in flat arrays, and what is learnt through atomics as {@link VectorClock}.
 *
 * <p>It errs towards order: a fence by any lane of a workgroup counts for all that then meet at a barrier, and lanes of a
 * subgroup count as having met if each has been at a subgroup barrier.
 */
final class HappensBefore {
    private static final int CLASSES = MemorySemantics.EXECUTION;

    private final Synchronization synchronization;
    private final int subgroupSize;
    private final int groupSize;
    private final int[] groupOf;

    /** By reach and class: the time of each workgroup's, and each lane's, last fence that reaches at least so far. */
    private final int[][][] groupFences;

    private final int[][][] laneFences;

    /** By class: the time before which accesses are ordered within each workgroup, and each lane's within its subgroup. */
    private final int[][] groupBarriers;

    private final int[][] laneBarriers;

    /** What each lane has acquired, and what it has read without acquiring it yet. */
    private final VectorClock[] known;

    private final VectorClock[] seen;

    /** When a lane of each workgroup last acquired from within it. What it has learnt so, it passes on to the device. */
    private final int[] learnt;

    private BatchRun run;
    private int time;
    private boolean knows;

    HappensBefore(Synchronization synchronization, int width, int subgroupSize, int groupSize, BatchRun run) {
        int lanes = synchronization.fences() ? width : 0;
        this.synchronization = synchronization;
        this.subgroupSize = subgroupSize;
        this.groupSize = groupSize;
        this.groupOf = new int[width];
        Arrays.setAll(groupOf, lane -> lane / groupSize);
        int groups = Math.ceilDiv(width, groupSize);
        this.groupFences = new int[Scope.DEVICE + 1][CLASSES][groups];
        this.laneFences = new int[Scope.DEVICE + 1][CLASSES][lanes];
        this.groupBarriers = new int[CLASSES + 1][groups];
        this.laneBarriers = new int[CLASSES + 1][lanes];
        this.known = new VectorClock[lanes];
        this.seen = new VectorClock[lanes];
        this.learnt = new int[groups];
        this.run = run;
        this.knows = true;
    }

    void start(BatchRun next) {
        run = next;
        for (int reach = 0; time > 1 && reach <= Scope.DEVICE; reach++) {
            clear(groupFences[reach]);
            clear(laneFences[reach]);
        }
        clear(groupBarriers);
        clear(laneBarriers);
        if (knows) {
            Arrays.fill(known, VectorClock.NONE);
            Arrays.fill(seen, VectorClock.NONE);
            Arrays.fill(learnt, 0);
        }
        knows = false;
        time = 1;
    }

    private static void clear(int[][] times) {
        for (int[] row : times) {
            Arrays.fill(row, 0);
        }
    }

    BatchRun run() {
        return run;
    }

    int time() {
        return time;
    }

    /** Returns how many lanes a workgroup takes; in a stage without workgroups, a subgroup. */
    int groupSize() {
        return groupSize;
    }

    int groupOf(int lane) {
        return groupOf[lane];
    }

    /** Returns the time before which a workgroup's accesses of a class are ordered within it. */
    int barrier(int storage, int group) {
        return groupBarriers[storage][group];
    }

    /** Returns the {@link Scope} from a lane of some run to one of this run. */
    int distance(BatchRun from, int other, int lane) {
        if (from != run || groupOf[other] != groupOf[lane]) {
            return Scope.DEVICE;
        }
        return other == lane ? Scope.INVOCATION : (other ^ lane) < subgroupSize ? Scope.SUBGROUP : Scope.WORKGROUP;
    }

    /** Returns whether an access of a class, made by lane {@code other} of a run at a time, happens before a lane's next. */
    boolean precedes(BatchRun from, int other, int when, int storage, int lane) {
        int distance = distance(from, other, lane);
        if (distance == Scope.INVOCATION || (distance < Scope.DEVICE && when < groupBarriers[storage][groupOf[lane]])) {
            return true;
        }
        if (!synchronization.fences()) {
            return false;
        }
        if (distance == Scope.SUBGROUP
                && when < Math.min(laneBarriers[storage][other], laneBarriers[MemorySemantics.EXECUTION][lane])) {
            return true;
        }
        VectorClock clock = known[lane];
        for (int reach = distance; clock != VectorClock.NONE && reach <= Scope.DEVICE; reach++) {
            for (int level = Scope.INVOCATION; level <= Scope.WORKGROUP; level++) {
                if (when < clock.time(key(from, other, level, reach, storage))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Names the accesses of one class by a lane, its subgroup or its workgroup, as released so far. */
    private long key(BatchRun of, int lane, int level, int reach, int storage) {
        int first =
                level == Scope.INVOCATION ? lane : lane - lane % (level == Scope.SUBGROUP ? subgroupSize : groupSize);
        return of.number() << 22 | (long) first << 6 | level << 4 | reach << 2 | storage;
    }

    /** Notes a release fence by some lanes. */
    void fence(long[] lanes, int reach, int classes) {
        time++;
        for (int storage = 0; storage < CLASSES; storage++) {
            for (int within = Scope.SUBGROUP; (classes & 1 << storage) != 0 && within <= reach; within++) {
                for (int lane = Masks.next(lanes, 0);
                        lane >= 0;
                        lane = Masks.next(lanes, (groupOf[lane] + 1) * groupSize)) {
                    groupFences[within][storage][groupOf[lane]] = time;
                }
                if (synchronization.fences() && (synchronization.classes() & 1 << storage) != 0) {
                    LaneSets.fill(laneFences[within][storage], lanes, time);
                }
            }
        }
    }

    /** Notes an acquire fence by some lanes. */
    void acquire(long[] lanes) {
        for (int lane = knows ? Masks.next(lanes, 0) : -1; lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            known[lane] = known[lane].join(seen[lane]);
        }
    }

    /** Notes that the active lanes of each subgroup meet. */
    void subgroupBarrier(long[] lanes) {
        LaneSets.fill(laneBarriers[MemorySemantics.EXECUTION], lanes, ++time);
        for (int storage = 0; storage < CLASSES; storage++) {
            if ((synchronization.classes() & 1 << storage) != 0) {
                LaneSets.copy(laneFences[Scope.SUBGROUP][storage], laneBarriers[storage], lanes);
            }
        }
        for (int lane = knows ? Masks.next(lanes, 0) : -1;
                lane >= 0;
                lane = Masks.next(lanes, (lane | (subgroupSize - 1)) + 1)) {
            share(lanes, lane, (lane | (subgroupSize - 1)) + 1);
        }
    }

    /** Notes that the lanes of each workgroup meet. */
    void workgroupBarrier(long[] lanes) {
        time++;
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, (groupOf[lane] + 1) * groupSize)) {
            int group = groupOf[lane];
            groupBarriers[MemorySemantics.EXECUTION][group] = time;
            for (int storage = 0; storage < CLASSES; storage++) {
                groupBarriers[storage][group] = groupFences[Scope.WORKGROUP][storage][group];
            }
            if (knows) {
                share(lanes, lane, (group + 1) * groupSize);
            }
        }
    }

    private void share(long[] lanes, int first, int end) {
        share(known, lanes, first, end);
        share(seen, lanes, first, end);
    }

    private static void share(VectorClock[] each, long[] lanes, int first, int end) {
        VectorClock all = VectorClock.NONE;
        VectorClock last = all;
        for (int lane = first; lane >= 0 && lane < end; lane = Masks.next(lanes, lane + 1)) {
            all = each[lane] == last ? all : all.join(each[lane]);
            last = each[lane];
        }
        for (int lane = first; lane >= 0 && lane < end; lane = Masks.next(lanes, lane + 1)) {
            each[lane] = all;
        }
    }

    /**
     * Notes that a lane has read what was released at some place. Outside the Vulkan memory model it needs no fence for
     * that: GLSL promises that coherent writes before a memory barrier are seen by whoever sees a write after it.
     */
    void read(int lane, VectorClock released, int semantics, int reach) {
        if (released != VectorClock.NONE) {
            VectorClock[] into = synchronization.vulkanModel() && !MemorySemantics.acquires(semantics) ? seen : known;
            into[lane] = into[lane].join(released);
            learnt[groupOf[lane]] = reach < Scope.DEVICE ? time : learnt[groupOf[lane]];
            knows = true;
        }
    }

    /** Returns {@code before} with all that a lane has fenced or acquired, for a write that others may read this far away. */
    VectorClock release(int lane, VectorClock before, int reach) {
        VectorClock released = before.join(known[lane]);
        int group = groupOf[lane];
        for (int storage = 0; storage < CLASSES; storage++) {
            int farthest = storage == MemorySemantics.SHARED ? Math.min(reach, Scope.WORKGROUP) : reach;
            int covered = 0;
            for (int within = farthest;
                    (synchronization.classes() & 1 << storage) != 0 && within > Scope.INVOCATION;
                    within--) {
                int own = laneFences[within][storage][lane];
                if (within == Scope.DEVICE) {
                    covered = Math.min(
                            Math.max(groupBarriers[storage][group], learnt[group]),
                            groupFences[within][storage][group]);
                    released = add(released, lane, Scope.WORKGROUP, within, storage, covered, 0);
                    int executed = covered + own == 0 ? 0 : groupBarriers[MemorySemantics.EXECUTION][group];
                    released = add(released, lane, Scope.WORKGROUP, within, MemorySemantics.EXECUTION, executed, 0);
                } else {
                    covered = Math.max(covered, groupBarriers[storage][group]);
                }
                int mates = Math.min(own, laneBarriers[MemorySemantics.EXECUTION][lane]);
                released = add(released, lane, Scope.SUBGROUP, within, storage, mates, covered);
                released = add(released, lane, Scope.INVOCATION, within, storage, own, Math.max(covered, mates));
                covered = Math.max(covered, own);
            }
        }
        return released;
    }

    private VectorClock add(VectorClock to, int lane, int level, int reach, int storage, int when, int covered) {
        return when > covered ? to.with(key(run, lane, level, reach, storage), when) : to;
    }
}
