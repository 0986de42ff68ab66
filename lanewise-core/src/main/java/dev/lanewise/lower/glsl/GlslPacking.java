package dev.lanewise.lower.glsl;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.number.Conversions;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;

/** GLSL.std.450: packing vectors of floats into a word, and back. */
final class GlslPacking {
    private GlslPacking() {}

    static void lower(Context context, SpirvInstruction in, Glsl function) {
        switch (function) {
            case PACK_SNORM_4X8 -> pack(context, in, 8, Shape.Numeric.SIGNED);
            case PACK_UNORM_4X8 -> pack(context, in, 8, Shape.Numeric.UNSIGNED);
            case PACK_SNORM_2X16 -> pack(context, in, 16, Shape.Numeric.SIGNED);
            case PACK_UNORM_2X16 -> pack(context, in, 16, Shape.Numeric.UNSIGNED);
            case PACK_HALF_2X16 -> pack(context, in, 16, Shape.Numeric.FLOAT);
            case UNPACK_SNORM_4X8 -> unpack(context, in, 8, Shape.Numeric.SIGNED);
            case UNPACK_UNORM_4X8 -> unpack(context, in, 8, Shape.Numeric.UNSIGNED);
            case UNPACK_SNORM_2X16 -> unpack(context, in, 16, Shape.Numeric.SIGNED);
            case UNPACK_UNORM_2X16 -> unpack(context, in, 16, Shape.Numeric.UNSIGNED);
            default -> unpack(context, in, 16, Shape.Numeric.FLOAT);
        }
    }

    private static void pack(Context context, SpirvInstruction in, int bits, Shape.Numeric numeric) {
        Floats floats = Floats.ofValue(context, in.operand(Glsl.FIRST));
        Ints field = new Ints(context, bits);
        Value[] values = floats.open(in.operand(Glsl.FIRST));
        for (int n = 0; n < values.length; n++) {
            if (numeric == Shape.Numeric.FLOAT) {
                values[n] = Floats.of(context, 16).close(values[n]);
            } else {
                Constant least = floats.constant(numeric == Shape.Numeric.SIGNED ? -1 : 0);
                Value clamped = GlslFunctions.clamp(floats, values[n], least, floats.constant(1));
                Value scaled = context.op(Op.FROUND_EVEN, context.op(Op.FMUL, clamped, scale(bits, numeric)));
                values[n] = field.wrap(context.op(Op.F_TO_I_S, scaled));
            }
        }
        context.define(in, Conversions.regroup(field, new Ints(context, 32), values));
    }

    private static void unpack(Context context, SpirvInstruction in, int bits, Shape.Numeric numeric) {
        Ints field = new Ints(context, bits);
        Value[] values = Conversions.regroup(new Ints(context, 32), field, context.scalar(in.operand(Glsl.FIRST)));
        for (int n = 0; n < values.length; n++) {
            if (numeric == Shape.Numeric.FLOAT) {
                values[n] = Floats.of(context, 16).open(values[n]);
            } else {
                boolean signed = numeric == Shape.Numeric.SIGNED;
                Value whole = context.op(Op.I_TO_F_S, signed ? field.signed(values[n]) : values[n]);
                Value ratio = context.op(Op.FDIV, whole, scale(bits, numeric));
                values[n] = signed ? context.op(Op.FMAX, ratio, Constant.f32(-1)) : ratio;
            }
        }
        context.define(in, values);
    }

    private static Constant scale(int bits, Shape.Numeric numeric) {
        return Constant.f32((float) Ints.mask(numeric == Shape.Numeric.SIGNED ? bits - 1 : bits));
    }
}
