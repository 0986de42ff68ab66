package dev.lanewise.lower.image;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.memory.Qualifiers;
import dev.lanewise.spirv.SpirvInstruction;

/** The optional operands of an image instruction, whose mask is operand {@code at}. */
record ImageOperands(Context context, SpirvInstruction in, int at) {
    private static final int WITHOUT_ID = SpvImageOperandsNonPrivateTexelMask
            | SpvImageOperandsVolatileTexelMask
            | SpvImageOperandsSignExtendMask
            | SpvImageOperandsZeroExtendMask
            | SpvImageOperandsNontemporalMask;

    boolean has(int bit) {
        return (in.operand(at, 0) & bit) != 0;
    }

    /** Returns the id of an operand that is there. {@code Grad} has two, of which {@code which} picks one. */
    int id(int bit, int which) {
        int before = in.operand(at) & (bit - 1) & ~WITHOUT_ID;
        return in.operand(
                at + 1 + Integer.bitCount(before) + Integer.bitCount(before & SpvImageOperandsGradMask) + which);
    }

    Value scalar(int bit, Value absent) {
        return has(bit) ? context.scalar(id(bit, 0)) : absent;
    }

    /** Returns an integer operand as an {@code I32}, or zero. */
    Value integer(int bit) {
        return has(bit) ? context.word(id(bit, 0)) : Constant.ZERO;
    }

    /** Returns the three offsets, constant or not, with zeros for those that are not given. */
    Value[] offsets() {
        int bit = has(SpvImageOperandsOffsetMask) ? SpvImageOperandsOffsetMask : SpvImageOperandsConstOffsetMask;
        Value[] offsets = {Constant.ZERO, Constant.ZERO, Constant.ZERO};
        if (has(bit)) {
            Value[] given = Images.integers(context, id(bit, 0));
            System.arraycopy(given, 0, offsets, 0, given.length);
        }
        return offsets;
    }

    /** Returns the coherence of a read or write of the image in operand 0. */
    Coherence coherence(boolean write) {
        if (context.module().memoryModel() == SpvMemoryModelVulkan) {
            int bit = write ? SpvImageOperandsMakeTexelAvailableMask : SpvImageOperandsMakeTexelVisibleMask;
            return new Coherence(
                    has(bit) ? context.constant(id(bit, 0)) : Coherence.NO_SCOPE,
                    has(SpvImageOperandsNonPrivateTexelMask),
                    has(SpvImageOperandsVolatileTexelMask));
        }
        // The decorations are the variable's. Where it cannot be traced, coherent is the guess that accuses nobody.
        SpirvInstruction source = Images.source(context, in.operand(0));
        int qualifiers = source.opcode() == SpvOpLoad
                ? context.pointer(source.operand(0)).qualifiers()
                : Qualifiers.COHERENT;
        boolean coherent = (qualifiers & (Qualifiers.COHERENT | Qualifiers.VOLATILE)) != 0;
        return new Coherence(
                coherent ? SpvScopeDevice : Coherence.NO_SCOPE, true, (qualifiers & Qualifiers.VOLATILE) != 0);
    }
}
