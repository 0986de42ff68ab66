package dev.lanewise.check.helper;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Probe;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Origin;

/** The probes that {@link HelperLanes} handles. */
sealed interface HelperProbe extends Probe {
    /** Precedes a branch that picks one lane of a subgroup. */
    record Election(int number) implements HelperProbe {}

    /** Precedes a write to a buffer or an image that only the lane picked at {@code branch} makes. */
    record Elected(int election, Origin branch) implements HelperProbe {}

    /**
     * Precedes a write whose loss in a helper others may notice: one that is {@code readBack} for other lanes, or else one
     * that a lane makes for its quad.
     */
    record Droppable(boolean readBack) implements HelperProbe {}

    /** Precedes an atomic whose result decides when {@code loop} ends. */
    record AwaitedAtomic(Origin loop) implements HelperProbe {}

    /** Starts each round of a loop that helpers may never leave, and gives true in those that must be stopped. */
    record Round() implements HelperProbe {}

    @Override
    default Extension.Handler handler(CheckedBatch checked, Origin origin) {
        HelperLanes helpers = checked.state(HelperLanes.class, HelperLanes::new);
        return switch (this) {
            case Election election -> helpers.election(election);
            case Elected elected -> helpers.elected(elected, origin);
            case Droppable write -> call -> helpers.dropped(write, origin, call);
            case AwaitedAtomic atomic -> call -> helpers.awaitedAtomic(atomic, origin, call);
            case Round _ -> helpers.round(origin);
        };
    }
}
