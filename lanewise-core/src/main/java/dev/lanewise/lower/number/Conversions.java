package dev.lanewise.lower.number;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Minifloat;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.CooperativeMatrixType;
import dev.lanewise.spirv.SpirvType.PointerType;
import dev.lanewise.spirv.SpirvType.VectorType;

/** Conversions between numbers, and casts of bits. */
public final class Conversions {
    private Conversions() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpConvertFToU,
                    SpvOpConvertFToS,
                    SpvOpConvertSToF,
                    SpvOpConvertUToF,
                    SpvOpUConvert,
                    SpvOpSConvert,
                    SpvOpFConvert,
                    SpvOpConvertPtrToU,
                    SpvOpConvertUToPtr -> {
                Value[] values = context.values(in.operand(0)).clone();
                for (int n = 0; n < values.length; n++) {
                    values[n] = convert(context, in, values[n]);
                }
                context.define(in, values);
            }
            case SpvOpBitcast -> bitcast(context, in, in.operand(0));
            default -> {
                return false;
            }
        }
        return true;
    }

    private static Value convert(Context context, SpirvInstruction in, Value value) {
        SpirvType from = context.module().typeOf(in.operand(0));
        SpirvType to = context.resultType(in);
        int opcode = in.opcode();
        return switch (opcode) {
            case SpvOpUConvert, SpvOpSConvert ->
                Ints.of(context, to).convert(Ints.of(context, from), value, opcode == SpvOpSConvert);
            case SpvOpConvertPtrToU -> Ints.of(context, to).convert(new Ints(context, 64), value, false);
            case SpvOpConvertUToPtr -> new Ints(context, 64).convert(Ints.of(context, from), value, false);
            case SpvOpConvertFToU, SpvOpConvertFToS ->
                toInteger(Ints.of(context, to), Floats.of(context, from).open(value), opcode == SpvOpConvertFToS);
            case SpvOpConvertSToF, SpvOpConvertUToF ->
                toFloat(in, Floats.of(context, to), Ints.of(context, from), value, opcode == SpvOpConvertSToF);
            default ->
                resize(in, Floats.of(context, to), Floats.of(context, from).open(value));
        };
    }

    private static Value toInteger(Ints to, Value value, boolean signed) {
        Context context = to.context();
        if (to.bits() == 64) {
            Value wide = value.type() == Type.F64 ? value : context.op(Op.F_TO_D, value);
            return context.op(signed ? Op.D_TO_L_S : Op.D_TO_L_U, wide);
        }
        Op op = value.type() == Type.F64 ? (signed ? Op.D_TO_I_S : Op.D_TO_I_U) : (signed ? Op.F_TO_I_S : Op.F_TO_I_U);
        return to.wrap(context.op(op, value));
    }

    private static Value toFloat(SpirvInstruction in, Floats to, Ints from, Value held, boolean signed) {
        Context context = to.context();
        Value value = signed ? from.signed(held) : held;
        if (to.truncate() && from.bits() >= 32) {
            value = Rounding.truncatedInteger(from, value, signed, to.bits() == 64 ? 53 : 24);
        }
        if (to.bits() == 64) {
            Value wide = from.bits() == 64 ? value : context.op(signed ? Op.I_TO_L_S : Op.I_TO_L_U, value);
            return context.op(signed || from.bits() < 64 ? Op.L_TO_D_S : Op.L_TO_D_U, wide);
        }
        Op op = from.bits() == 64
                ? (signed ? Op.L_TO_F_S : Op.L_TO_F_U)
                : (signed || from.bits() < 32 ? Op.I_TO_F_S : Op.I_TO_F_U);
        return to.minifloat() != null ? resize(in, to, context.op(op, value)) : to.close(context.op(op, value));
    }

    private static Value resize(SpirvInstruction in, Floats to, Value value) {
        Context context = to.context();
        if (to.bits() >= 8 * value.type().width()) {
            return to.finish(to.type() == value.type() ? value : context.op(Op.F_TO_D, value));
        }
        int usual = to.truncate() ? SpvFPRoundingModeRTZ : SpvFPRoundingModeRTE;
        int mode = context.module().decorationValue(in.resultId(), SpvDecorationFPRoundingMode, usual);
        Minifloat format = to.minifloat();
        if (format != null) {
            boolean saturate =
                    context.module().decorated(in.resultId(), SpvDecorationSaturatedToLargestFloat8NormalConversionEXT);
            return new Minifloats(context, format).narrow(value, mode, saturate);
        }
        return to.finish(Rounding.narrow(context, value, to.bits(), mode));
    }

    /** Defines the result as the bits of an operand. The first component has the lowest bits. */
    public static void bitcast(Context context, SpirvInstruction in, int operand) {
        if (context.resultType(in) instanceof PointerType pointer
                && pointer.storageClass() != SpvStorageClassPhysicalStorageBuffer) {
            context.define(in, context.values(operand));
            return;
        }
        Ints from = bitsOf(context, context.layouts().ofValue(operand));
        TypeLayout layout = context.layouts().of(in.typeId());
        Value[] source = context.values(operand).clone();
        for (int n = 0; n < source.length; n++) {
            source[n] = toBits(context, source[n]);
        }
        Value[] result = regroup(from, bitsOf(context, layout), source);
        for (int n = 0; n < result.length; n++) {
            result[n] = fromBits(context, result[n], layout.cells().get(n).type());
        }
        context.define(in, result);
    }

    public static Value toBits(Context context, Value value) {
        return value.type() == Type.F32
                ? context.op(Op.F_TO_BITS, value)
                : value.type() == Type.F64 ? context.op(Op.D_TO_BITS, value) : value;
    }

    public static Value fromBits(Context context, Value bits, Type type) {
        return type == Type.F32
                ? context.op(Op.BITS_TO_F, bits)
                : type == Type.F64 ? context.op(Op.BITS_TO_D, bits) : bits;
    }

    /** Returns integers as wide as a scalar, or as a vector's components. */
    public static Ints bitsOf(Context context, TypeLayout layout) {
        TypeLayout scalar = layout.type() instanceof VectorType || layout.type() instanceof CooperativeMatrixType
                ? layout.element()
                : layout;
        if (!(scalar.shape() instanceof Shape.Scalar shape) || shape.numeric() == Shape.Numeric.BOOL) {
            throw context.invalid("needs a number or a vector of numbers");
        }
        return new Ints(context, shape.bits());
    }

    /** Cuts integers into narrower ones, or joins them into wider ones. */
    public static Value[] regroup(Ints from, Ints to, Value... source) {
        Context context = from.context();
        if (from.bits() == to.bits()) {
            return source;
        }
        Ints words = new Ints(context, 32);
        if (Math.max(from.bits(), to.bits()) == 64 && Math.min(from.bits(), to.bits()) < 32) {
            return regroup(words, to, regroup(from, words, source));
        }
        Value[] result = new Value[source.length * from.bits() / to.bits()];
        for (int n = 0; n < result.length; n++) {
            int first = n * to.bits() / from.bits();
            if (from.bits() == 64) {
                result[n] = context.op(n % 2 == 0 ? Op.LLOW : Op.LHIGH, source[first]);
            } else if (to.bits() == 64) {
                result[n] = context.op(Op.LPACK, source[first], source[first + 1]);
            } else if (to.bits() < from.bits()) {
                result[n] = to.wrap(context.op(Op.ISHR_U, source[first], Constant.i32(n * to.bits() % from.bits())));
            } else {
                result[n] = source[first];
                for (int k = 1; k < to.bits() / from.bits(); k++) {
                    Value moved = context.op(Op.ISHL, source[first + k], Constant.i32(k * from.bits()));
                    result[n] = context.op(Op.IOR, result[n], moved);
                }
            }
        }
        return result;
    }
}
