package dev.lanewise.check.race;

import dev.lanewise.check.BatchRun;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;

/** Judges pairs of accesses: whether one happens before the other, and whether its effect is then available and visible. */
final class LocationOrder {
    /** Whether two accesses are location-ordered, or else the first thing that is lacking. */
    enum Verdict {
        ORDERED,
        UNORDERED,
        /** A release has reached the later invocation, which has not acquired it. */
        NOT_ACQUIRED,
        /** The invocations have met, but nothing has released the storage class. */
        NOT_RELEASED,
        PRIVATE,
        NOT_AVAILABLE,
        NOT_VISIBLE
    }

    /** An access that has been made: by a lane of a run, at a time of that run. */
    record Earlier(AccessSite site, int storage, BatchRun run, int lane, int time) {}

    private static final int EXECUTION = MemorySemantics.EXECUTION;

    private final HappensBefore order;
    private final Synchronization synchronization;
    private final boolean strict;

    LocationOrder(HappensBefore order, Synchronization synchronization) {
        this.order = order;
        this.synchronization = synchronization;
        this.strict = synchronization.vulkanModel();
    }

    /** Returns whether an access was executed before a lane's next, whatever has become of its effect. */
    boolean executed(Earlier earlier, int lane) {
        int distance = order.distance(earlier.run(), earlier.lane(), lane);
        return happens(earlier, EXECUTION, distance, lane) || happens(earlier, earlier.storage(), distance, lane);
    }

    private boolean happens(Earlier earlier, int storage, int distance, int lane) {
        if (distance == Scope.INVOCATION
                || (distance < Scope.DEVICE && earlier.time() < order.barrier(storage, lane))) {
            return true;
        }
        LaneClocks own = order.clocks(storage);
        if (own == null) {
            return false;
        }
        return (strict && storage != EXECUTION)
                ? has(own.known(lane), earlier, LaneGroups.ORDERED)
                : hasAvailable(own.known(lane), earlier, distance, 0);
    }

    /** Judges a lane's access at a site against an earlier one to the same place. */
    Verdict judge(Earlier earlier, AccessSite site, int lane) {
        int distance = order.distance(earlier.run(), earlier.lane(), lane);
        AccessSite first = earlier.site();
        if (distance == Scope.INVOCATION) {
            return Verdict.ORDERED;
        }
        // Outside the memory model, an access that has returned a value needs no fence.
        if (!happens(earlier, earlier.storage(), distance, lane)
                && (strict || !first.returns() || !happens(earlier, EXECUTION, distance, lane))) {
            return lack(earlier, distance, lane);
        }
        if (strict) {
            return judgeStrictly(earlier, site, distance, lane);
        }
        // Within a workgroup a barrier is enough: HLSL promises that, and GLSL compiles alike.
        if (!first.writes() || (distance < Scope.DEVICE && site.form() != AccessSite.Form.SAMPLE)) {
            return Verdict.ORDERED;
        }
        if (site.form() == AccessSite.Form.SAMPLE) {
            return Verdict.NOT_VISIBLE;
        }
        return !isCoherent(first) ? Verdict.NOT_AVAILABLE : isCoherent(site) ? Verdict.ORDERED : Verdict.NOT_VISIBLE;
    }

    private static boolean isCoherent(AccessSite site) {
        return site.atomic() || site.scope() == Scope.DEVICE;
    }

    private Verdict lack(Earlier earlier, int distance, int lane) {
        LaneClocks own = order.clocks(earlier.storage());
        for (int scope = distance; strict && own != null && scope <= Scope.DEVICE; scope++) {
            if (has(own.incoming(lane, scope), earlier, LaneGroups.ORDERED)) {
                return Verdict.NOT_ACQUIRED;
            }
        }
        return happens(earlier, EXECUTION, distance, lane) ? Verdict.NOT_RELEASED : Verdict.UNORDERED;
    }

    private Verdict judgeStrictly(Earlier earlier, AccessSite site, int distance, int lane) {
        AccessSite first = earlier.site();
        LaneClocks own = order.clocks(earlier.storage());
        if (!first.coherence().nonPrivate() || !site.coherence().nonPrivate()) {
            return Verdict.PRIVATE;
        }
        if (!first.writes()
                || own == null
                || (earlier.storage() == MemorySemantics.SHARED && synchronization.sharedIsCoherent())) {
            return Verdict.ORDERED;
        }
        if (!isAvailable(own.known(lane), earlier, distance)) {
            return Verdict.NOT_AVAILABLE;
        }
        boolean reads = site.form() != AccessSite.Form.WRITE && site.form() != AccessSite.Form.ATOMIC_STORE;
        if (!reads || site.scope() >= distance || isAvailable(own.visible(lane, distance), earlier, distance)) {
            return Verdict.ORDERED;
        }
        boolean nearby =
                site.scope() > Scope.INVOCATION || isAvailable(own.visible(lane, Scope.SUBGROUP), earlier, distance);
        return nearby && isAvailable(own.visibleInGroup(lane, distance), earlier, distance)
                ? Verdict.ORDERED
                : Verdict.NOT_VISIBLE;
    }

    private boolean isAvailable(VectorClock clock, Earlier write, int distance) {
        int scope = write.site().scope();
        return (scope >= distance && has(clock, write, LaneGroups.ORDERED))
                || hasAvailable(clock, write, distance, 0)
                || (scope > Scope.INVOCATION && hasAvailable(clock, write, distance, LaneGroups.RELAYED));
    }

    private boolean hasAvailable(VectorClock clock, Earlier earlier, int distance, int relayed) {
        for (int scope = Scope.DEVICE; scope >= distance; scope--) {
            if (has(clock, earlier, relayed + scope)) {
                return true;
            }
        }
        return false;
    }

    private boolean has(VectorClock clock, Earlier earlier, int state) {
        return earlier.time() < order.groups().time(clock, earlier.run(), earlier.lane(), state);
    }
}
