package dev.lanewise.ir;

/** What an {@link Instruction} does. Each kind documents its operands and results. */
public sealed interface Operation
        permits Op,
                Input,
                Subgroup,
                Operation.Undefined,
                Operation.Access,
                Operation.Size,
                Operation.Barrier,
                Operation.Helper,
                Operation.Note,
                Operation.External {
    Effect effect();

    /** A value that SPIR-V leaves undefined; it runs as zero. {@code cause} names it for reports, as in "`sum`". */
    record Undefined(String cause) implements Operation {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }

    /**
     * Touches {@code width} bytes: 1, 2, 4 or 8. Operand 0 is a {@link Memory} handle and operand 1 an index, in units
     * of {@code min(width, 4)} bytes. Outside its memory an access reads zero and writes nothing.
     */
    sealed interface Access extends Operation {
        int width();

        /** Returns the bytes that the index counts. */
        default int unit() {
            return Math.min(width(), 4);
        }
    }

    /** Gives the value in memory: of any type, or zero-extended to {@code I32} where narrower than a word. */
    record Load(int width, Coherence coherence) implements Access {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }

    /** Writes operand 2. */
    record Store(int width, Coherence coherence) implements Access {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }

    /**
     * Combines memory with operand 2 and gives the old value, as an {@code I32} or {@code I64} even where the bits are
     * a float. Every kind has operand 2 and a result; a compare-exchange has the comparator as operand 3. {@code scope}
     * and {@code semantics} are SPIR-V's numbers, the latter with the pointer's own storage class added.
     */
    record Atomic(AtomicOp op, int width, int scope, int semantics) implements Access {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }

    /** Gives the size in bytes of the buffer whose handle is operand 0. */
    record Size() implements Operation {
        @Override
        public Effect effect() {
            return Effect.PURE;
        }
    }

    /** A control barrier, or a memory barrier where the execution scope is {@link #NO_SCOPE}. The numbers are SPIR-V's. */
    record Barrier(int executionScope, int memoryScope, int semantics) implements Operation {
        public static final int NO_SCOPE = -1;

        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }

    /** The operations on helper invocations. */
    enum Helper implements Operation {
        /** Makes the active lanes helpers. Terminating is a demotion followed by an exit. */
        DEMOTE,
        /** Gives whether the lane is a helper now. */
        IS_HELPER;

        @Override
        public Effect effect() {
            return this == DEMOTE ? Effect.WRITES : Effect.READS;
        }
    }

    /** A fact for observers, without results. Notes that no observer has replaced are dropped before a run. */
    sealed interface Note extends Operation {
        @Override
        default Effect effect() {
            return Effect.WRITES;
        }
    }

    /**
     * Precedes the accesses of one load, store or atomic, once for each of its indices that is not known to be in range.
     * Operand 0 is the index and operand 1 the length of the array, vector or matrix that {@code name} spells.
     */
    record Index(String name) implements Note {}

    /** The source variable, or part of one, that {@code name} spells has just been given the operands, laid out as {@code shape}. */
    record Assigned(String name, Shape shape) implements Note {}

    /** A note that only a shader with cooperative matrices has. */
    sealed interface MatrixNote extends Note {}

    /** The invocation picks one of its own elements of the matrix that has this name. No operands. */
    record OwnElement(String matrix) implements MatrixNote {}

    /**
     * Precedes an instruction on cooperative matrices, which a whole subgroup must run with the same operands.
     *
     * @param name what the shader's author wrote, such as {@code coopMatLoad}
     * @param alignment 0 where the operand, if there is one, is a scalar's bits. Otherwise the operands are a pointer's handle,
     *     its offset and a stride, and the last two count bytes and must be multiples of this.
     */
    record Cooperative(String name, int alignment) implements MatrixNote {}

    /** The operands must each be the same in all the lanes that {@code rule} says. {@code name} spells what they belong to. */
    record Uniform(Rule rule, String name) implements Note {
        /** What the operands are. Each must be uniform within a subgroup, but for the index of a quad broadcast. */
        public enum Rule {
            /** The element of a descriptor array, which is accessed without {@code NonUniform}. */
            DESCRIPTOR,
            /** The same, where an image or a sampler has the decoration but their combination lacks it. */
            COMBINED_DESCRIPTOR,
            PUSH_CONSTANT_INDEX,
            BROADCAST_LANE,
            QUAD_LANE,
            ROTATION,
            BALLOT
        }
    }

    /** The private memory whose handle is operand 0 is undefined again: the function that declares it was entered. */
    record Declare() implements Note {}

    /**
     * An operation that a layer above the engine carries out for a whole batch: images, derivatives, printing, mesh
     * output and the probes of checks. Its results are taken to differ between lanes.
     */
    non-sealed interface External extends Operation {
        /**
         * Returns whether this has no result, stands behind a branch that sound runs seldom take, and may be carried
         * out for a few subgroups at a time. Machine code then pays nothing for it until it is reached.
         */
        default boolean rare() {
            return false;
        }

        /** Returns whether machine code carries this out by itself, so that only the interpreter needs a handler. */
        default boolean isSelfContained() {
            return false;
        }
    }
}
