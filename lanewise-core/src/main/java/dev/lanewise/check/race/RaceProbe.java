package dev.lanewise.check.race;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Probe;
import dev.lanewise.engine.Extension;
import dev.lanewise.image.ImageType;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;

/** The probes of the race check. */
sealed interface RaceProbe extends Probe {
    /** Precedes a load, store or atomic, with its handle, its index and, for a store, its value. */
    record Touch(AccessSite site) implements RaceProbe {}

    /** Precedes an image access, with its operands. */
    record TouchTexel(AccessSite site, ImageType type) implements RaceProbe {}

    /** Precedes a control or memory barrier. */
    record Arrive(Operation.Barrier barrier) implements RaceProbe {}

    /** Follows a workgroup barrier. */
    record Depart() implements RaceProbe {}

    @Override
    default Extension.Handler handler(CheckedBatch checked, Origin origin) {
        RaceState state = checked.state(RaceState.class, RaceState::new);
        return switch (this) {
            case Touch touch -> new MemoryAccessHandler(state, touch.site());
            case TouchTexel touch ->
                new TexelAccessHandler(state, touch, checked.stage().images());
            case Arrive arrive -> state.arrival(arrive.barrier());
            case Depart _ -> state::depart;
        };
    }
}
