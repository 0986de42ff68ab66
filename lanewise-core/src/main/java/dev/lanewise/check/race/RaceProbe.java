package dev.lanewise.check.race;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Probe;
import dev.lanewise.engine.Extension;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageType;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;

/** The probes of the race check. */
sealed interface RaceProbe extends Probe {
    /**
     * Precedes a load, store or atomic, with its handle, its index and, for a store, its value. If {@code conditional}
     * it follows a compare-exchange instead, and the third operand says whether that succeeded.
     */
    record Touch(AccessSite site, boolean conditional) implements RaceProbe {}

    /** The same for an image access, with the operands that name its texel. */
    record TouchTexel(AccessSite site, ImageType type, boolean conditional) implements RaceProbe {}

    /** Precedes a sample or a gather, with its operands. */
    record Sample(AccessSite site, ImageOperation.Sampled operation) implements RaceProbe {}

    /** Precedes an access to a buffer or an image that has no probe before it. */
    record AwaitTurn() implements RaceProbe {}

    /** Precedes a control or memory barrier. */
    record Arrive(Operation.Barrier barrier) implements RaceProbe {}

    /** Follows a workgroup barrier. If it is {@code alone}, it stands for the arrival too. */
    record Depart(Operation.Barrier barrier, boolean alone) implements RaceProbe {}

    @Override
    default Extension.Handler handler(CheckedBatch checked, Origin origin) {
        RaceState state = RaceState.of(checked);
        return switch (this) {
            case Touch touch -> new MemoryAccessHandler(state, touch);
            case TouchTexel touch -> new TexelAccessHandler(state, touch);
            case Sample sample -> new SampleHandler(state, sample);
            case AwaitTurn _ -> _ -> state.awaitTurn();
            case Arrive arrive -> call -> state.arrive(arrive.barrier(), call.active());
            case Depart depart ->
                call -> {
                    if (depart.alone()) {
                        state.arrive(depart.barrier(), call.active());
                    }
                    state.depart(depart.barrier(), call.active());
                };
        };
    }
}
