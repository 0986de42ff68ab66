package dev.lanewise.check.race;

import dev.lanewise.check.BatchRun;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.engine.Masks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decides which earlier accesses are ordered before what a lane of one batch does now, by the rules of Vulkan's memory
 * model. Time is counted per run, and moves on at each barrier and release. A time per workgroup stands for its full
 * barriers; only a program with other means has {@link LaneClocks}.
 */
final class HappensBefore {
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

    private final Synchronization synchronization;
    private final boolean strict;
    private final LaneGroups groups;

    /** By class; the last has the order of execution alone. Null where the class is not followed. */
    private final @Nullable LaneClocks[] clocks = new LaneClocks[EXECUTION + 1];

    /** By class and workgroup: the time before which all its accesses happen before all that it does now. */
    private final int[][] barriers;

    private BatchRun run;
    private int time;

    HappensBefore(Synchronization synchronization, LaneGroups groups, BatchRun run) {
        this.synchronization = synchronization;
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

    /** Returns whether an access was executed before a lane's next, whatever has become of its effect. */
    boolean executed(Earlier earlier, int lane) {
        int distance = distance(earlier.run(), earlier.lane(), lane);
        return happens(earlier, EXECUTION, distance, lane) || happens(earlier, earlier.storage(), distance, lane);
    }

    private boolean happens(Earlier earlier, int storage, int distance, int lane) {
        if (distance == Scope.INVOCATION || (distance < Scope.DEVICE && earlier.time() < barrier(storage, lane))) {
            return true;
        }
        LaneClocks own = clocks[storage];
        if (own == null) {
            return false;
        }
        return (strict && storage != EXECUTION)
                ? has(own.known(lane), earlier, LaneGroups.ORDERED)
                : hasAvailable(own.known(lane), earlier, distance, 0);
    }

    /** Judges a lane's access at a site against an earlier one to the same place. */
    Verdict judge(Earlier earlier, AccessSite site, int lane) {
        int distance = distance(earlier.run(), earlier.lane(), lane);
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
        LaneClocks own = clocks[earlier.storage()];
        for (int scope = distance; strict && own != null && scope <= Scope.DEVICE; scope++) {
            if (has(own.incoming(lane, scope), earlier, LaneGroups.ORDERED)) {
                return Verdict.NOT_ACQUIRED;
            }
        }
        return happens(earlier, EXECUTION, distance, lane) ? Verdict.NOT_RELEASED : Verdict.UNORDERED;
    }

    private Verdict judgeStrictly(Earlier earlier, AccessSite site, int distance, int lane) {
        AccessSite first = earlier.site();
        LaneClocks own = clocks[earlier.storage()];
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
        return earlier.time() < groups.time(clock, earlier.run(), earlier.lane(), state);
    }
}
