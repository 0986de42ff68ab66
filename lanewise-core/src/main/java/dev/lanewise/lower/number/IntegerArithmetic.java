package dev.lanewise.lower.number;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvInstruction;

/** Arithmetic, shifts and bitwise operations on integers of every width. */
public final class IntegerArithmetic {
    private IntegerArithmetic() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpSNegate,
                    SpvOpNot,
                    SpvOpIAdd,
                    SpvOpISub,
                    SpvOpIMul,
                    SpvOpUDiv,
                    SpvOpSDiv,
                    SpvOpUMod,
                    SpvOpSRem,
                    SpvOpSMod,
                    SpvOpBitwiseAnd,
                    SpvOpBitwiseOr,
                    SpvOpBitwiseXor,
                    SpvOpShiftLeftLogical,
                    SpvOpShiftRightLogical,
                    SpvOpShiftRightArithmetic -> {}
            default -> {
                return false;
            }
        }
        Ints ints = Ints.of(context, context.resultType(in));
        int last = in.operand(in.count() - 1);
        Value[] a = context.values(in.operand(0));
        Value[] b = context.values(last);
        Value[] result = new Value[a.length];
        for (int n = 0; n < result.length; n++) {
            result[n] = scalar(ints, in.opcode(), a[n], b[n]);
        }
        context.define(in, result);
        return true;
    }

    private static Value scalar(Ints ints, int opcode, Value a, Value b) {
        return switch (opcode) {
            case SpvOpSNegate -> ints.wrap(ints.op(Op.ISUB, ints.constant(0), a));
            case SpvOpNot -> ints.op(Op.IXOR, a, ints.constant(-1));
            case SpvOpIAdd -> ints.wrap(ints.op(Op.IADD, a, b));
            case SpvOpISub -> ints.wrap(ints.op(Op.ISUB, a, b));
            case SpvOpIMul -> ints.wrap(ints.op(Op.IMUL, a, b));
            case SpvOpUDiv -> ints.wrap(ints.op(Op.IDIV_U, a, b));
            case SpvOpUMod -> ints.wrap(ints.op(Op.IREM_U, a, b));
            case SpvOpSDiv -> ints.signedOp(Op.IDIV_S, a, b);
            case SpvOpSRem -> ints.signedOp(Op.IREM_S, a, b);
            case SpvOpSMod -> modulo(ints, a, b);
            case SpvOpBitwiseAnd -> ints.op(Op.IAND, a, b);
            case SpvOpBitwiseOr -> ints.op(Op.IOR, a, b);
            case SpvOpBitwiseXor -> ints.op(Op.IXOR, a, b);
            case SpvOpShiftLeftLogical -> ints.wrap(ints.op(Op.ISHL, a, distance(ints, b)));
            case SpvOpShiftRightLogical -> ints.op(Op.ISHR_U, a, distance(ints, b));
            default -> ints.wrap(ints.op(Op.ISHR_S, ints.signed(a), distance(ints, b)));
        };
    }

    /** A shift's count may have any width. */
    private static Value distance(Ints ints, Value count) {
        return count.type() == Type.I64 ? ints.context().op(Op.LLOW, count) : count;
    }

    /** The remainder with the sign of the divisor. */
    private static Value modulo(Ints ints, Value a, Value b) {
        if (b instanceof Constant k && Long.bitCount(k.bits()) == 1 && Ints.signExtend(k.bits(), ints.bits()) > 0) {
            return ints.op(Op.IAND, a, ints.constant(k.bits() - 1));
        }
        Context context = ints.context();
        Value remainder = ints.signedOp(Op.IREM_S, a, b);
        Value opposed = ints.negative(ints.op(Op.IXOR, remainder, b));
        Value adjust = context.op(Op.BAND, opposed, ints.op(Op.INE, remainder, ints.constant(0)));
        return context.select(adjust, ints.wrap(ints.op(Op.IADD, remainder, b)), remainder);
    }
}
