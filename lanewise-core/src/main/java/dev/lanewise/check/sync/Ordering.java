package dev.lanewise.check.sync;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * What synchronisation has done so far for an access of one stage and type. Many accesses share one, so that a barrier
 * is worked out once for them all. A method that changes nothing returns the same object.
 *
 * @param signals the semaphores whose signal happens after it, each with the lowest value whose wait proves that
 */
record Ordering(Stage stage, AccessType type, Map<Timeline, Reach> reaches, Map<SignalCounter, Long> signals) {
    Reach reach(Timeline timeline) {
        return reaches.getOrDefault(timeline, Reach.NONE);
    }

    /** Returns whether a first synchronisation scope holds it, directly or through a chain. */
    boolean isWithin(Timeline timeline, long stages) {
        Reach reach = reach(timeline);
        return (reach.after() & stages) != 0 || (reach.submitted() && stage.in(stages));
    }

    /**
     * Returns whether the write is available by the time that a dependency's visibility operation runs.
     *
     * @param inRange whether the barrier's range holds the bytes
     */
    boolean isAvailableTo(Dependency dependency, boolean inRange) {
        Reach reach = reach(dependency.from());
        return (reach.available() & dependency.firstStages()) != 0
                || (inRange && reach.submitted() && (type.pairs(stage.bit()) & dependency.firstAccesses()) != 0);
    }

    /** Applies the dependencies of one command. They take effect together, and form no chain with each other. */
    Ordering after(List<Dependency> dependencies, Predicate<Dependency> inRange, Timeline to) {
        Reach gained = Reach.NONE;
        for (Dependency dependency : dependencies) {
            if (isWithin(dependency.from(), dependency.firstStages())) {
                boolean ranged = inRange.test(dependency);
                boolean available = type.writes() && isAvailableTo(dependency, ranged);
                long stages = dependency.secondStages();
                gained = gained.plus(new Reach(
                        false, stages, available ? stages : 0, available && ranged ? dependency.secondAccesses() : 0));
            }
        }
        return plus(to, gained);
    }

    Ordering plus(Timeline timeline, Reach gained) {
        Reach before = reach(timeline);
        return before.includes(gained) ? this : with(timeline, before.plus(gained));
    }

    Ordering with(Timeline timeline, Reach reach) {
        if (reach(timeline).equals(reach)) {
            return this;
        }
        Map<Timeline, Reach> changed = new HashMap<>(reaches);
        changed.put(timeline, reach);
        changed.remove(timeline, Reach.NONE);
        return new Ordering(stage, type, changed, signals);
    }

    Ordering signalled(SignalCounter semaphore, long lowestValue) {
        if (signals.containsKey(semaphore)) {
            return this;
        }
        Map<SignalCounter, Long> more = new HashMap<>(signals);
        more.put(semaphore, lowestValue);
        return new Ordering(stage, type, reaches, more);
    }

    Ordering unsignalled(SignalCounter semaphore) {
        if (!signals.containsKey(semaphore)) {
            return this;
        }
        Map<SignalCounter, Long> fewer = new HashMap<>(signals);
        fewer.remove(semaphore);
        return new Ordering(stage, type, reaches, fewer);
    }

    boolean isProvenBy(SignalCounter semaphore, long value) {
        Long lowest = signals.get(semaphore);
        return lowest != null && Long.compareUnsigned(value, lowest) >= 0;
    }

    /** Returns whether a new access on a timeline may follow it. After a read, that takes only an execution dependency. */
    boolean allows(Access access, Timeline timeline) {
        Reach reach = reach(timeline);
        if (!type.writes()) {
            return access.stage().in(reach.after());
        }
        return access.type() == AccessType.PRESENTATION
                ? (reach.available() & Reach.SIGNAL_ORDER) != 0
                : (access.type().pairs(access.stage().bit()) & reach.visible()) != 0;
    }
}
