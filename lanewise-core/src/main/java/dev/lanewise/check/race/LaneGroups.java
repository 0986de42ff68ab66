package dev.lanewise.check.race;

import dev.lanewise.check.BatchRun;
import dev.lanewise.check.analysis.Scope;
import java.util.Arrays;

/**
 * The subgroups and workgroups of a batch, and the keys under which a {@link VectorClock} knows their accesses. A key
 * names a run, an invocation or a whole group in it, and a <i>state</i>: what has been done for those accesses.
 */
final class LaneGroups {
    /** The accesses happen before. The states from 1 to 3 say that they are also available to that {@link Scope}. */
    static final int ORDERED = 0;

    /** Added to a scope: another invocation of the workgroup has made available to it what was available to itself. */
    static final int RELAYED = 4;

    private static final int STATE_BITS = 3;
    private static final int LANE_SHIFT = STATE_BITS + 2;
    private static final int RUN_SHIFT = LANE_SHIFT + 17;

    private final int subgroupSize;
    private final int groupSize;
    private final int[] groupOf;

    /** {@code groupSize} is the lanes of a workgroup; in a stage without workgroups, of a subgroup. */
    LaneGroups(int lanes, int subgroupSize, int groupSize) {
        this.subgroupSize = subgroupSize;
        this.groupSize = groupSize;
        this.groupOf = new int[lanes];
        for (int first = 0; first < lanes; first += groupSize) {
            Arrays.fill(groupOf, first, Math.min(lanes, first + groupSize), first / groupSize);
        }
    }

    int lanes() {
        return groupOf.length;
    }

    int groups() {
        return Math.ceilDiv(lanes(), groupSize);
    }

    int groupOf(int lane) {
        return groupOf[lane];
    }

    /** Returns the narrowest scope that holds two lanes of one run. */
    int distance(int a, int b) {
        if (groupOf[a] != groupOf[b]) {
            return Scope.DEVICE;
        }
        return a == b ? Scope.INVOCATION : (a ^ b) < subgroupSize ? Scope.SUBGROUP : Scope.WORKGROUP;
    }

    /** Returns the first lane of a lane's instance of a scope below the device. */
    int first(int lane, int scope) {
        return scope == Scope.INVOCATION ? lane : lane - lane % size(scope);
    }

    int end(int lane, int scope) {
        return first(lane, scope) + size(scope);
    }

    private int size(int scope) {
        return scope == Scope.INVOCATION ? 1 : scope == Scope.SUBGROUP ? subgroupSize : groupSize;
    }

    /** Returns a number for a lane's instance of a scope. */
    long instance(BatchRun run, int lane, int scope) {
        return scope == Scope.DEVICE ? -1 : key(run, lane, scope, ORDERED);
    }

    long key(BatchRun run, int lane, int scope, int state) {
        return run.number() << RUN_SHIFT | (long) first(lane, scope) << LANE_SHIFT | (long) scope << STATE_BITS | state;
    }

    /** Returns the time before which a clock has a lane's accesses in a state, by themselves or with their groups. */
    int time(VectorClock clock, BatchRun run, int lane, int state) {
        int time = 0;
        for (int scope = Scope.INVOCATION; clock != VectorClock.NONE && scope <= Scope.WORKGROUP; scope++) {
            time = Math.max(time, clock.time(key(run, lane, scope, state)));
        }
        return time;
    }

    /** Returns a clock after a lane has made available to a wider scope what it knows of its own workgroup: an availability chain. */
    VectorClock relay(VectorClock clock, BatchRun run, int lane, int scope) {
        long start = key(run, first(lane, Scope.WORKGROUP), Scope.INVOCATION, ORDERED);
        VectorClock[] relayed = {clock};
        clock.forEach(start, start + ((long) groupSize << LANE_SHIFT), (key, time) -> {
            int state = (int) key & ((1 << STATE_BITS) - 1);
            int wider = state == ORDERED || state > RELAYED ? RELAYED + scope : scope;
            if (wider > state) {
                relayed[0] = relayed[0].with(key - state + wider, time);
            }
        });
        return relayed[0];
    }
}
