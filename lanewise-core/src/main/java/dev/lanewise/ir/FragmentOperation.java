package dev.lanewise.ir;

/** The operations that only the driver of a fragment shader can give a meaning. */
public sealed interface FragmentOperation extends Operation.External {
    /** {@code OpKill}, followed by an exit. The driver rewrites both as the device has it, before anything else. */
    record Kill() implements FragmentOperation {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }

    /** Gives whether every lane of the quad is a helper. */
    record QuadIsIdle() implements FragmentOperation {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }

    /** Gives the column, row and layer of the fragment. A helper outside the render area gets the nearest inside. */
    record FramebufferPosition() implements FragmentOperation {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }

    /** Where {@link Interpolate} evaluates an input. */
    enum Place {
        CENTROID,
        /** At the sample that operand 1 numbers. */
        SAMPLE,
        /** At operands 1 and 2 from the pixel's centre. */
        OFFSET
    }

    /** Gives, as an {@code F32}, the word that operand 0 indexes in the input variable that has this memory. */
    record Interpolate(int memory, Place place) implements FragmentOperation {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }
}
