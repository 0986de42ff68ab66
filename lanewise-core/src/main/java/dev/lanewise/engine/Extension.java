package dev.lanewise.engine;

import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Operation;
import org.jspecify.annotations.Nullable;

/** Gives meaning to {@link Operation.External} operations during one dispatch or draw. */
public interface Extension {
    /** Carries out one instruction for the active lanes of a batch. */
    interface Handler {
        void run(Call call);
    }

    /**
     * Returns the handler for an instruction, or null if it is not this extension's. Asked once per batch object, which
     * one thread uses at a time, so a handler may keep scratch state.
     */
    @Nullable
    Handler handler(Instruction instruction, Batch batch);

    /** Called when the lanes of a batch are about to start. A batch object is reused for many. */
    default void started(Batch batch) {}

    /** Called when every lane of a batch has ended. */
    default void finished(Batch batch) {}

    /** Returns false if it needs neither {@link #started} nor {@link #finished}, and so no batches of any kind. */
    default boolean observesBatches() {
        return true;
    }

    /** Returns whether a grid must be cut into the same batches whatever the number of threads. */
    default boolean repeatable() {
        return false;
    }

    /** Returns whether batches must run on one thread, in order. */
    default boolean serial() {
        return false;
    }
}
