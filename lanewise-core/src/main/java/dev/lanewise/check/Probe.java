package dev.lanewise.check;

import dev.lanewise.image.ImageType;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Operation;
import dev.lanewise.report.Location;

/** The operations that the checks add to a program. They only look, unless they say otherwise. */
sealed interface Probe extends Operation.External {
    @Override
    default Effect effect() {
        return Effect.WRITES;
    }

    /**
     * What the handlers need to know of the whole program. It is the first instruction, and the optimiser drops it.
     *
     * @param serial whether batches must, or might as well, run on one thread
     */
    record Manifest(Protocol protocol, Unknowns unknowns, boolean serial) implements Probe {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }

    /** Precedes a load, store or atomic, with its handle, its index and, for a store, its value. */
    record Touch(Site site) implements Probe {}

    /** Precedes an image access, with its operands. */
    record TouchTexel(Site site, ImageType type) implements Probe {}

    /** Gives whether the read with these operands misses its image. {@code number} is that of its undefined result. */
    record Misses(ImageType type, int number) implements Probe {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }

    /** Precedes a control or memory barrier. */
    record Arrive(Operation.Barrier barrier) implements Probe {}

    /** Follows a workgroup barrier. */
    record Depart() implements Probe {}

    /** Precedes a branch on operand 0 that may lead lanes round a workgroup barrier. */
    record Fork() implements Probe {}

    /** Precedes a branch that picks one lane of a subgroup. */
    record Election(int number) implements Probe {}

    /** Precedes a write to a buffer or an image that only the lane picked at {@code branch} makes. */
    record Elected(int election, Location branch) implements Probe {}

    /**
     * Precedes a write whose loss in a helper others may notice: one that is {@code readBack} for other lanes, or else one
     * that a lane makes for its quad.
     */
    record Droppable(boolean readBack) implements Probe {}

    /** Precedes an atomic whose result decides when {@code loop} ends. */
    record AwaitedAtomic(Location loop) implements Probe {}

    /** Starts each round of a loop that helpers may never leave, and gives true in those that must be stopped. */
    record Round() implements Probe {}

    /** Reports the lanes in which operand 0 is true. {@link Guards} sees to it that sound runs do not call it. */
    sealed interface Guarded extends Probe {}

    /**
     * Operand 1 is an index and operand 2 the length of {@code name}. With a {@code width}, the array is a buffer's
     * runtime array, and the handle and index of the last access through it follow.
     */
    record BadIndex(String name, int width) implements Guarded {}

    /** Operands 1 and 2 are the handle and index of an access. */
    record BadAccess(int width) implements Guarded {}

    /** Operand 1 is the {@linkplain Unknowns number} of an undefined value that {@code use}, as in "decides a branch". */
    record UndefinedUse(String use) implements Guarded {
        static final String ADDRESS = "decides an address";
    }

    /** The same for one component of a texel that is written to the image in operand 2, which may lack it. */
    record UndefinedTexel(int component) implements Guarded {}
}
