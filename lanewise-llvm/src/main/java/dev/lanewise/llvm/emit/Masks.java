package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I1;
import static dev.lanewise.llvm.assembly.LlvmType.I32;

import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;

/**
 * Per-lane booleans. Without mask registers they are words of all ones or zeros, as LLVM would otherwise pack and unpack
 * them at every branch. An array has a mask for each vector of a chunk.
 */
final class Masks {
    private final FunctionBuilder code;
    private final int width;
    private final LlvmType type;
    private final Operand all;

    Masks(FunctionBuilder code, InstructionSet instructions) {
        this.code = code;
        this.width = instructions.width();
        this.type = (instructions.hasMaskRegisters() ? I1 : I32).times(width);
        this.all = type.constant(-1);
    }

    LlvmType type() {
        return type;
    }

    Operand all() {
        return all;
    }

    boolean isAll(Operand mask) {
        return mask.isSame(all);
    }

    /** Returns the boolean for what a comparison gave; a scalar stays as it is. */
    Operand of(Operand comparison) {
        return comparison.type().count() == 0 ? comparison : code.convert("sext", comparison, type);
    }

    /** Returns a boolean as a condition for a select or a masked access. */
    Operand condition(Operand mask) {
        return mask.type().bits() == 1 ? mask : code.compare("slt", mask, 0);
    }

    Operand select(Operand mask, Operand then, Operand otherwise) {
        return isAll(mask) ? then : code.select(condition(mask), then, otherwise);
    }

    Operand and(Operand a, Operand b) {
        return isAll(a) ? b : isAll(b) ? a : code.binary("and", a, b);
    }

    Operand[] and(Operand[] a, Operand[] b) {
        Operand[] both = new Operand[a.length];
        for (int n = 0; n < a.length; n++) {
            both[n] = and(a[n], b[n]);
        }
        return both;
    }

    Operand[] without(Operand[] a, Operand[] b) {
        Operand[] rest = new Operand[a.length];
        for (int n = 0; n < a.length; n++) {
            rest[n] = and(a[n], code.not(b[n]));
        }
        return rest;
    }

    Operand[] or(Operand[] a, Operand[] b) {
        Operand[] either = new Operand[a.length];
        for (int n = 0; n < a.length; n++) {
            either[n] = code.binary("or", a[n], b[n]);
        }
        return either;
    }

    Operand any(Operand... masks) {
        return code.compare("ne", bits(fold("or", masks)), 0);
    }

    Operand every(Operand... masks) {
        return code.compare("eq", bits(fold("and", masks)), -1);
    }

    private Operand fold(String opcode, Operand[] masks) {
        Operand folded = masks[0];
        for (int n = 1; n < masks.length; n++) {
            folded = code.binary(opcode, folded, masks[n]);
        }
        return folded;
    }

    /** Returns an integer with a bit per lane. */
    Operand bits(Operand... masks) {
        LlvmType whole = LlvmType.integer(masks.length * width);
        Operand bits = whole.constant(0);
        for (int n = 0; n < masks.length; n++) {
            Operand part = code.resize(code.bitcast(condition(masks[n]), LlvmType.integer(width)), whole);
            bits = n == 0 ? part : code.binary("or", bits, code.binary("shl", part, (long) n * width));
        }
        return bits;
    }

    /** Returns one vector's mask from an integer with a bit per lane. */
    Operand fromBits(Operand bits, int vector) {
        Operand shifted = vector == 0 ? bits : code.binary("lshr", bits, (long) vector * width);
        return of(code.bitcast(code.resize(shifted, LlvmType.integer(width)), I1.times(width)));
    }
}
