package dev.lanewise.lower.number;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType.IntType;

/** Integer arithmetic whose result is wider than its operands: carries, high products and dot products. */
public final class WideArithmetic {
    private WideArithmetic() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpIAddCarry, SpvOpISubBorrow, SpvOpUMulExtended, SpvOpSMulExtended -> extended(context, in);
            case SpvOpSDot -> context.define(in, dot(context, in, true, true));
            case SpvOpUDot -> context.define(in, dot(context, in, false, false));
            case SpvOpSUDot -> context.define(in, dot(context, in, true, false));
            case SpvOpSDotAccSat -> accumulate(context, in, dot(context, in, true, true), true);
            case SpvOpUDotAccSat -> accumulate(context, in, dot(context, in, false, false), false);
            case SpvOpSUDotAccSat -> accumulate(context, in, dot(context, in, true, false), true);
            default -> {
                return false;
            }
        }
        return true;
    }

    /** The result is a structure of the low parts and the high parts. */
    private static void extended(Context context, SpirvInstruction in) {
        Ints ints = Ints.ofValue(context, in.operand(0));
        Value[] a = context.values(in.operand(0));
        Value[] b = context.values(in.operand(1));
        Value[] result = new Value[2 * a.length];
        for (int n = 0; n < a.length; n++) {
            Op low = in.opcode() == SpvOpIAddCarry ? Op.IADD : in.opcode() == SpvOpISubBorrow ? Op.ISUB : Op.IMUL;
            result[n] = ints.wrap(ints.op(low, a[n], b[n]));
            result[a.length + n] = switch (in.opcode()) {
                case SpvOpIAddCarry -> oneIfBelow(ints, result[n], a[n]);
                case SpvOpISubBorrow -> oneIfBelow(ints, a[n], b[n]);
                case SpvOpUMulExtended -> high(ints, Op.IMULHI_U, a[n], b[n]);
                default -> high(ints, Op.IMULHI_S, ints.signed(a[n]), ints.signed(b[n]));
            };
        }
        context.define(in, result);
    }

    private static Value oneIfBelow(Ints ints, Value a, Value b) {
        return ints.context().select(ints.op(Op.ILT_U, a, b), ints.constant(1), ints.constant(0));
    }

    private static Value high(Ints ints, Op op, Value a, Value b) {
        return ints.bits() >= 32
                ? ints.op(op, a, b)
                : ints.wrap(ints.op(Op.ISHR_U, ints.op(Op.IMUL, a, b), Constant.i32(ints.bits())));
    }

    private static Value dot(Context context, SpirvInstruction in, boolean firstSigned, boolean secondSigned) {
        Ints ints = Ints.of(context, context.resultType(in));
        Value[] a = components(ints, in.operand(0), firstSigned);
        Value[] b = components(ints, in.operand(1), secondSigned);
        Value sum = ints.constant(0);
        for (int n = 0; n < a.length; n++) {
            sum = ints.op(Op.IADD, sum, ints.op(Op.IMUL, a[n], b[n]));
        }
        return ints.wrap(sum);
    }

    /** Extends a vector's components, or the four bytes that a scalar packs. */
    private static Value[] components(Ints to, int id, boolean signed) {
        Context context = to.context();
        Ints from = Ints.ofValue(context, id);
        Value[] values = context.values(id).clone();
        if (context.module().typeOf(id) instanceof IntType) {
            Ints bytes = new Ints(context, 8);
            values = Conversions.regroup(from, bytes, values);
            from = bytes;
        }
        for (int n = 0; n < values.length; n++) {
            values[n] = to.convert(from, values[n], signed);
        }
        return values;
    }

    /** Only this last addition saturates; an overflow before it is undefined. */
    private static void accumulate(Context context, SpirvInstruction in, Value product, boolean signed) {
        Ints ints = Ints.of(context, context.resultType(in));
        context.define(in, ints.saturatingAdd(context.scalar(in.operand(2)), product, signed));
    }
}
