package dev.lanewise.backend;

import dev.lanewise.backend.FrameLayout.Slot;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Origin;
import java.util.List;

/** A place where machine code needs the engine. */
public sealed interface Suspension {
    /** An external instruction. A rare one comes through {@link FrameLayout#CALLBACK}, with a mask of its own. */
    record External(Instruction instruction, List<Slot> operands, List<Slot> results) implements Suspension {}

    /**
     * A loop that may wait has used up its fuel.
     *
     * @param idle the entry for a frame that has no lane in the loop
     */
    record Pause(Origin origin, boolean polls, int idle) implements Suspension {}

    /** A workgroup barrier in a batch that has been split. */
    record Barrier() implements Suspension {}

    /** A loop has seen {@link FrameLayout#STOP}, or a rare call has failed. The frame cannot go on. */
    record Stopped(Origin origin) implements Suspension {}
}
