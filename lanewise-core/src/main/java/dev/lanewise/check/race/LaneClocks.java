package dev.lanewise.check.race;

import dev.lanewise.check.BatchRun;
import dev.lanewise.check.LaneSets;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.engine.Masks;
import java.util.Arrays;
import java.util.List;

/**
 * What each lane of a batch has released, acquired and made visible in one storage class.
 *
 * <p>Under the Vulkan memory model each hop needs a release and an acquire that name the class, and whose scopes hold
 * both invocations. Outside it GLSL promises that a write before a memory barrier is seen by whoever sees a write after
 * it: so a fence makes accesses available to its scope, and what a lane has learnt travels on with no more fences.
 */
final class LaneClocks {
    private static final int SCOPES = Scope.DEVICE + 1;

    private final LaneGroups groups;
    private final boolean strict;

    /** By scope and lane: the time of the last release, and availability operation, of at least that scope. */
    private final int[][] releasedAt;

    private final int[][] availableAt;

    /** By lane: what happens before its next access. */
    private final VectorClock[] known;

    /** By scope and lane: what it knew at its last release; what has reached it and awaits an acquire; what is visible to it. */
    private final VectorClock[][] outgoing;

    private final VectorClock[][] incoming;
    private final VectorClock[][] visible;

    /** By scope and workgroup: what any lane has made visible, where a visibility chain can start. */
    private final VectorClock[][] visibleInGroup;

    private BatchRun run;
    private boolean used = true;

    LaneClocks(LaneGroups groups, boolean strict, BatchRun run) {
        int lanes = groups.lanes();
        this.groups = groups;
        this.strict = strict;
        this.run = run;
        this.releasedAt = new int[SCOPES][strict ? lanes : 0];
        this.availableAt = new int[SCOPES][lanes];
        this.known = new VectorClock[lanes];
        this.outgoing = new VectorClock[SCOPES][strict ? lanes : 0];
        this.incoming = new VectorClock[SCOPES][strict ? lanes : 0];
        this.visible = new VectorClock[SCOPES][strict ? lanes : 0];
        this.visibleInGroup = new VectorClock[SCOPES][groups.groups()];
    }

    void start(BatchRun next) {
        run = next;
        for (int scope = Scope.SUBGROUP; used && scope < SCOPES; scope++) {
            Arrays.fill(releasedAt[scope], 0);
            Arrays.fill(availableAt[scope], 0);
            for (VectorClock[][] clocks : List.of(outgoing, incoming, visible, visibleInGroup)) {
                Arrays.fill(clocks[scope], VectorClock.NONE);
            }
        }
        Arrays.fill(known, VectorClock.NONE);
        used = false;
    }

    VectorClock known(int lane) {
        return known[lane];
    }

    /** Returns what has reached a lane from this far away, whether or not it has acquired it. */
    VectorClock incoming(int lane, int scope) {
        return strict ? incoming[scope][lane] : known[lane];
    }

    VectorClock visible(int lane, int scope) {
        return visible[scope][lane];
    }

    VectorClock visibleInGroup(int lane, int scope) {
        return visibleInGroup[scope][groups.groupOf(lane)];
    }

    void makeAvailable(long[] lanes, int scope, int time) {
        used = true;
        for (int within = Scope.SUBGROUP; within <= scope; within++) {
            LaneSets.fill(availableAt[within], lanes, time);
        }
        VectorClock before = VectorClock.NONE;
        VectorClock after = before;
        int group = -1;
        for (int lane = scope > Scope.SUBGROUP ? Masks.next(lanes, 0) : -1;
                lane >= 0;
                lane = Masks.next(lanes, lane + 1)) {
            if (known[lane] != before || groups.groupOf(lane) != group) {
                before = known[lane];
                group = groups.groupOf(lane);
                after = groups.relay(before, run, lane, scope);
            }
            known[lane] = after;
        }
    }

    /** Notes a release barrier. */
    void release(long[] lanes, int scope, int time) {
        used = true;
        for (int within = Scope.SUBGROUP; strict && within <= scope; within++) {
            LaneSets.fill(releasedAt[within], lanes, time);
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                outgoing[within][lane] = known[lane];
            }
        }
    }

    /** Returns the time of a lane's last release barrier of at least a scope. */
    int releasedAt(int lane, int scope) {
        return releasedAt[scope][lane];
    }

    /** Notes an acquire barrier. */
    void acquire(long[] lanes, int scope) {
        for (int within = Scope.SUBGROUP; strict && within <= scope; within++) {
            Joiner joiner = new Joiner();
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                known[lane] = joiner.join(known[lane], incoming[within][lane]);
            }
        }
    }

    void makeVisible(int lane, int scope) {
        used = true;
        for (int within = Scope.SUBGROUP; strict && within <= scope; within++) {
            visible[within][lane] = known[lane];
            visibleInGroup[within][groups.groupOf(lane)] =
                    visibleInGroup(lane, within).join(known[lane]);
        }
    }

    /**
     * Returns what an atomic write hands to those within a scope.
     *
     * @param time now, if the atomic is a release itself; otherwise 0, and the lane's last release barrier counts
     */
    VectorClock send(int lane, int scope, int time) {
        VectorClock clock = strict && time == 0 ? outgoing[scope][lane] : known[lane];
        for (int state = Scope.DEVICE; state >= LaneGroups.ORDERED; state--) {
            int own = ownTime(lane, state, time == 0 ? limit(lane, scope) : time);
            if (own > 0 && own > groups.time(clock, run, lane, state) && !isImplied(lane, state)) {
                clock = clock.with(groups.key(run, lane, Scope.INVOCATION, state), own);
            }
        }
        return clock;
    }

    /** Notes that an atomic read has found what was released within a scope. */
    void receive(int lane, int scope, VectorClock clock, boolean acquires) {
        used = true;
        VectorClock[] into = strict && !acquires ? incoming[scope] : known;
        into[lane] = into[lane].join(clock);
    }

    /** Notes that some lanes meet at a control barrier, each with the others in its instance of a scope. */
    void meet(long[] lanes, long[] live, int scope) {
        used = true;
        VectorClock[] from = strict ? outgoing[scope] : known;
        VectorClock[] into = strict ? incoming[scope] : known;
        for (int first = Masks.next(lanes, 0); first >= 0; first = Masks.next(lanes, groups.end(first, scope))) {
            int end = groups.end(first, scope);
            VectorClock all = VectorClock.NONE;
            VectorClock last = all;
            for (int lane = first; lane >= 0 && lane < end; lane = Masks.next(lanes, lane + 1)) {
                all = from[lane] == last ? all : all.join(from[lane]);
                last = from[lane];
            }
            boolean whole = LaneSets.count(lanes, first, end) == LaneSets.count(live, groups.first(first, scope), end);
            for (int state = strict ? LaneGroups.ORDERED : Scope.SUBGROUP; state <= Scope.DEVICE; state++) {
                all = withOwn(all, lanes, first, scope, state, whole);
            }
            Joiner joiner = new Joiner();
            for (int lane = first; lane >= 0 && lane < end; lane = Masks.next(lanes, lane + 1)) {
                into[lane] = strict ? joiner.join(into[lane], all) : all;
            }
        }
    }

    /** Adds the accesses of the lanes that meet: under one key as far as they all agree, which is the usual case. */
    private VectorClock withOwn(VectorClock to, long[] lanes, int first, int scope, int state, boolean whole) {
        int end = groups.end(first, scope);
        int least = Integer.MAX_VALUE;
        int most = 0;
        for (int lane = first; lane >= 0 && lane < end; lane = Masks.next(lanes, lane + 1)) {
            int own = isImplied(lane, state) ? 0 : ownTime(lane, state, limit(lane, scope));
            least = Math.min(least, own);
            most = Math.max(most, own);
        }
        least = whole ? least : 0;
        VectorClock clock = least == 0 ? to : to.with(groups.key(run, first, scope, state), least);
        for (int lane = first; most > least && lane >= 0 && lane < end; lane = Masks.next(lanes, lane + 1)) {
            int own = ownTime(lane, state, limit(lane, scope));
            if (own > least) {
                clock = clock.with(groups.key(run, lane, Scope.INVOCATION, state), own);
            }
        }
        return clock;
    }

    /** Returns whether all that a lane has made available to a scope is available to a wider one too. */
    private boolean isImplied(int lane, int state) {
        return state != LaneGroups.ORDERED
                && state < Scope.DEVICE
                && availableAt[state][lane] == availableAt[state + 1][lane];
    }

    private int limit(int lane, int scope) {
        return strict ? releasedAt[scope][lane] : Integer.MAX_VALUE;
    }

    private int ownTime(int lane, int state, int released) {
        return state == LaneGroups.ORDERED ? (strict ? released : 0) : Math.min(availableAt[state][lane], released);
    }

    /** Joins clocks for lane after lane. Neighbours mostly have the same ones, and then share the result. */
    private static final class Joiner {
        private VectorClock left = VectorClock.NONE;
        private VectorClock right = VectorClock.NONE;
        private VectorClock joined = VectorClock.NONE;

        VectorClock join(VectorClock a, VectorClock b) {
            if (a != left || b != right) {
                left = a;
                right = b;
                joined = a.join(b);
            }
            return joined;
        }
    }
}
