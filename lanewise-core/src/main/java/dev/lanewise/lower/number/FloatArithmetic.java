package dev.lanewise.lower.number;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvInstruction;

/** The core arithmetic on floats. Separate multiplications and additions are never fused. */
public final class FloatArithmetic {
    private FloatArithmetic() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpFNegate,
                    SpvOpFAdd,
                    SpvOpFSub,
                    SpvOpFMul,
                    SpvOpFDiv,
                    SpvOpFRem,
                    SpvOpFMod,
                    SpvOpVectorTimesScalar,
                    SpvOpMatrixTimesScalar,
                    SpvOpQuantizeToF16 -> componentwise(context, in);
            case SpvOpFmaKHR -> fused(context, in, 0);
            case SpvOpFDot2MixAcc32VALVE, SpvOpFDot2MixAcc16VALVE, SpvOpFDot4MixAcc32VALVE -> mixedDot(context, in);
            case SpvOpDot -> {
                Floats floats = Floats.of(context, in, context.resultType(in));
                context.define(in, floats.close(floats.dot(floats.open(in.operand(0)), floats.open(in.operand(1)))));
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    /** The vectors may be narrower than the accumulator, and each have an encoding of its own. */
    private static void mixedDot(Context context, SpirvInstruction in) {
        Floats floats = Floats.of(context, in, context.resultType(in));
        Value[] a = Floats.ofValue(context, in.operand(0)).open(in.operand(0));
        Value[] b = Floats.ofValue(context, in.operand(1)).open(in.operand(1));
        Value sum = floats.add(floats.dot(a, b), floats.open(context.scalar(in.operand(2))));
        context.define(in, floats.close(sum));
    }

    private static void componentwise(Context context, SpirvInstruction in) {
        Floats floats = Floats.of(context, in, context.resultType(in));
        Value[] a = floats.open(in.operand(0));
        Value[] b = floats.open(in.operand(in.count() - 1));
        for (int n = 0; n < a.length; n++) {
            a[n] = floats.close(scalar(floats, in.opcode(), a[n], b[b.length == 1 ? 0 : n]));
        }
        context.define(in, a);
    }

    private static Value scalar(Floats floats, int opcode, Value a, Value b) {
        return switch (opcode) {
            case SpvOpFNegate -> floats.op(Op.FNEG, a);
            case SpvOpFAdd -> floats.add(a, b);
            case SpvOpFSub -> floats.sub(a, b);
            case SpvOpFDiv -> floats.op(Op.FDIV, a, b);
            case SpvOpFRem -> floats.op(Op.FREM, a, b);
            case SpvOpFMod -> floats.sub(a, floats.mul(b, floats.op(Op.FFLOOR, floats.op(Op.FDIV, a, b))));
            case SpvOpQuantizeToF16 -> floats.zeroBelow(floats.op(Op.FROUND_HALF, a), 0x1p-14);
            default -> floats.mul(a, b);
        };
    }

    /** Lowers a multiply-add that rounds once, whose operands start at {@code first}. */
    public static void fused(Context context, SpirvInstruction in, int first) {
        Floats floats = Floats.of(context, in, context.resultType(in));
        Value[] a = floats.open(in.operand(first));
        Value[] b = floats.open(in.operand(first + 1));
        Value[] c = floats.open(in.operand(first + 2));
        for (int n = 0; n < a.length; n++) {
            a[n] = floats.bits() == 16 && !floats.truncate() && in.opcode() == SpvOpFmaKHR
                    ? floats.finish(fusedHalf(context, a[n], b[n], c[n]))
                    : floats.close(floats.fma(a[n], b[n], c[n]));
        }
        context.define(in, a);
    }

    /** Single precision would round twice; a double holds every sum that lies near the middle of two halves. */
    private static Value fusedHalf(Context context, Value a, Value b, Value c) {
        Value product = context.op(Op.F_TO_D, context.op(Op.FMUL, a, b));
        return context.op(Op.D_TO_HALF, context.op(Op.DADD, product, context.op(Op.F_TO_D, c)));
    }
}
