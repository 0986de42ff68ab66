package dev.lanewise.lower.memory;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Coherence;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.spirv.Decoration;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;

/** How decorations and memory operands decide the {@link Coherence} of an access. Decorations are kept as bits. */
public final class Qualifiers {
    public static final int COHERENT = 1;
    public static final int VOLATILE = 2;
    static final int NON_WRITABLE = 4;

    private Qualifiers() {}

    /** Returns the qualifiers of a member, or of a variable for {@link Decoration#WHOLE}. */
    public static int of(SpirvModule module, int id, int member) {
        int bits = 0;
        for (Decoration decoration : module.decorations(id, member)) {
            bits |= switch (decoration.kind()) {
                case SpvDecorationCoherent -> COHERENT;
                case SpvDecorationVolatile -> VOLATILE;
                case SpvDecorationNonWritable -> NON_WRITABLE;
                default -> 0;
            };
        }
        return bits;
    }

    /** Returns the coherence of an access whose memory operands, if it has any, start at operand {@code at}. */
    public static Coherence coherence(Context context, Pointer pointer, SpirvInstruction in, int at, boolean write) {
        if (pointer.perInvocation(context)) {
            return Coherence.PLAIN;
        }
        int mask = in.operand(at, 0);
        boolean isVolatile = (mask & SpvMemoryAccessVolatileMask) != 0;
        if (context.module().memoryModel() == SpvMemoryModelVulkan) {
            int wanted = write ? SpvMemoryAccessMakePointerAvailableMask : SpvMemoryAccessMakePointerVisibleMask;
            int scope = (mask & wanted) == 0
                    ? Coherence.NO_SCOPE
                    : context.constant(in.operand(at + length(mask & (wanted - 1))));
            return new Coherence(scope, (mask & SpvMemoryAccessNonPrivatePointerMask) != 0, isVolatile);
        }
        int bits = pointer.qualifiers();
        for (TypeLayout.Member member : pointer.layout().members()) {
            bits |= member.qualifiers();
        }
        isVolatile |= (bits & VOLATILE) != 0;
        // GLSL makes volatile variables, and all that a workgroup shares, coherent.
        int scope = pointer.perWorkgroup(context)
                ? SpvScopeWorkgroup
                : isVolatile || (bits & COHERENT) != 0 ? SpvScopeDevice : Coherence.NO_SCOPE;
        return new Coherence(scope, true, isVolatile);
    }

    /** Returns the words that memory operands with this mask take, the mask included. */
    static int length(int mask) {
        int withOperand = SpvMemoryAccessAlignedMask
                | SpvMemoryAccessMakePointerAvailableMask
                | SpvMemoryAccessMakePointerVisibleMask;
        return 1 + Integer.bitCount(mask & withOperand);
    }
}
