package dev.lanewise.mesh;

import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Operation;

/** The operations that an {@link ChunkRewriter} puts in a program. */
sealed interface ChunkOperation extends Operation.External {
    @Override
    default Effect effect() {
        return Effect.READS;
    }

    /** Gives one component of {@code WorkgroupId}, or of {@code NumWorkgroups}. */
    record Place(boolean count, int axis) implements ChunkOperation {}

    /** Gives {@code ViewIndex}, or {@code DrawIndex}. */
    record DrawParameter(boolean view) implements ChunkOperation {}

    /** Gives the one or two words of the task's payload at operand 0. */
    record ReadPayload(int words) implements ChunkOperation {}

    /** Gives whether the task never wrote the word of its payload at operand 0. */
    record IsUnwritten() implements ChunkOperation {}

    /**
     * Follows a write to an output or to the payload, with the index of its first word.
     *
     * @param initializer whether the write is the variable's initializer, and not a statement
     */
    record Wrote(int memory, int words, boolean initializer) implements ChunkOperation {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }
}
