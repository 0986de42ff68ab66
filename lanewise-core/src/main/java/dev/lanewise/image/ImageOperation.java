package dev.lanewise.image;

import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Operation;

/**
 * An image instruction in the IR. Operand {@link #IMAGE} is the image's handle. Every operand that a kind lists is there,
 * as zero where the instruction has none. A texel is four values of the type's {@link ImageType#texel}.
 */
public sealed interface ImageOperation extends Operation.External {
    int IMAGE = 0;

    ImageType type();

    /** Returns whether it reads its coordinates from the other lanes of the quad too. */
    default boolean needsDerivatives() {
        return false;
    }

    @Override
    default Effect effect() {
        return Effect.READS;
    }

    /** Touches one texel, named by {@code I32} operands. Outside the image it reads zero and writes nothing. */
    sealed interface Access extends ImageOperation {
        int X = 1;
        int Y = 2;

        /** z, the layer, or six times the layer plus the face. */
        int SLICE = 3;

        int LEVEL = 4;
        int SAMPLE = 5;

        /** The first operand after the texel's place. */
        int VALUE = 6;
    }

    /** Gives the texel, of a storage or a sampled image. */
    record Read(ImageType type, Coherence coherence) implements Access {}

    /** Writes the four operands from {@code VALUE} on. */
    record Write(ImageType type, Coherence coherence) implements Access {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }

    /** As {@link Operation.Atomic}, with the operand at {@code VALUE} and the comparator after it. */
    record Atomic(ImageType type, AtomicOp op, int scope, int semantics) implements Access {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }

    /** Goes through a sampler. The operands are floats, but for the handles and the offsets. */
    sealed interface Sampled extends ImageOperation {
        int SAMPLER = 1;

        /** Three coordinates, already projected. */
        int COORDINATES = 2;

        int LAYER = 5;

        /** Three offsets, in texels. */
        int OFFSETS = 6;

        int REFERENCE = 9;

        /** The level of detail where it is explicit, otherwise the bias. */
        int LOD = 10;

        /** Minus infinity where the instruction has none. */
        int MIN_LOD = 11;

        /** With {@link Lod#GRADIENTS} only: the three coordinates' derivatives in x, then in y. */
        int GRADIENTS = 12;

        /** Returns whether texels are compared with {@link #REFERENCE}. */
        default boolean compares() {
            return false;
        }
    }

    /** Where the level of detail comes from. */
    enum Lod {
        IMPLICIT,
        EXPLICIT,
        GRADIENTS
    }

    /** Gives the filtered texel. */
    record Sample(ImageType type, Lod lod, boolean compares) implements Sampled {
        @Override
        public boolean needsDerivatives() {
            return lod == Lod.IMPLICIT;
        }
    }

    /** Gives one component of each of the four texels that linear filtering would blend in the first level. */
    record Gather(ImageType type, int component, boolean compares) implements Sampled {}

    /** Gives the level that would be sampled, and the level of detail before clamping. */
    record QueryLod(ImageType type) implements Sampled {
        @Override
        public boolean needsDerivatives() {
            return true;
        }
    }

    /** Gives, for the level in operand 1, the width, height and slices, and then the image's levels and samples. */
    record Query(ImageType type) implements ImageOperation {}
}
