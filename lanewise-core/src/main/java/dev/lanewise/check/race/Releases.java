package dev.lanewise.check.race;

import java.util.HashMap;
import java.util.Map;

/** What the release sequence of one atomic location carries: clocks by storage class, for each scope instance that may acquire them. */
final class Releases {
    private static final VectorClock[] NOTHING = {VectorClock.NONE, VectorClock.NONE, VectorClock.NONE, VectorClock.NONE
    };

    private Map<Long, VectorClock[]> byInstance = Map.of();

    VectorClock get(long instance, int storage) {
        return byInstance.getOrDefault(instance, NOTHING)[storage];
    }

    void add(long instance, int storage, VectorClock clock) {
        if (clock != VectorClock.NONE) {
            byInstance = byInstance.isEmpty() ? new HashMap<>() : byInstance;
            VectorClock[] clocks = byInstance.computeIfAbsent(instance, _ -> NOTHING.clone());
            clocks[storage] = clocks[storage].join(clock);
        }
    }

    /** A store, unlike a read-modify-write, ends the sequence. */
    void end() {
        byInstance = Map.of();
    }
}
