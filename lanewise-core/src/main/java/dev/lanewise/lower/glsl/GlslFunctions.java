package dev.lanewise.lower.glsl;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.number.Conversions;
import dev.lanewise.lower.number.FloatArithmetic;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;

/** GLSL.std.450: the functions that work on each component alone, and the way to the others. */
public final class GlslFunctions {
    private GlslFunctions() {}

    public static void lower(Context context, SpirvInstruction in, Glsl function) {
        switch (function) {
            case SABS, SSIGN, UMIN, SMIN, UMAX, SMAX, UCLAMP, SCLAMP, FIND_ILSB, FIND_SMSB, FIND_UMSB ->
                integers(context, in, function);
            case LENGTH, DISTANCE, CROSS, NORMALIZE, FACE_FORWARD, REFLECT, REFRACT, DETERMINANT, MATRIX_INVERSE ->
                GlslGeometry.lower(context, in, function);
            case MODF, MODF_STRUCT, FREXP, FREXP_STRUCT, LDEXP -> GlslExponents.lower(context, in, function);
            case PACK_SNORM_4X8,
                    PACK_UNORM_4X8,
                    PACK_SNORM_2X16,
                    PACK_UNORM_2X16,
                    PACK_HALF_2X16,
                    UNPACK_SNORM_2X16,
                    UNPACK_UNORM_2X16,
                    UNPACK_HALF_2X16,
                    UNPACK_SNORM_4X8,
                    UNPACK_UNORM_4X8 -> GlslPacking.lower(context, in, function);
            case PACK_DOUBLE_2X32, UNPACK_DOUBLE_2X32 -> Conversions.bitcast(context, in, in.operand(Glsl.FIRST));
            case FMA -> FloatArithmetic.fused(context, in, Glsl.FIRST);
            case IMIX, INTERPOLATE_AT_CENTROID, INTERPOLATE_AT_SAMPLE, INTERPOLATE_AT_OFFSET ->
                throw context.unsupported("GLSL.std.450's " + function + " here");
            default -> floats(context, in, function);
        }
    }

    /** Returns the id of an argument; the last one stands in for those that the function does not take. */
    static int argument(SpirvInstruction in, int n) {
        return in.operand(Math.clamp(in.count() - 1, Glsl.FIRST, Glsl.FIRST + n));
    }

    private static void floats(Context context, SpirvInstruction in, Glsl function) {
        Floats floats = Floats.of(context, in, context.resultType(in));
        Value[] x = floats.open(argument(in, 0));
        Value[] y = floats.open(argument(in, 1));
        Value[] z = floats.open(argument(in, 2));
        for (int n = 0; n < x.length; n++) {
            x[n] = floats.close(floating(floats, function, x[n], y[n], z[n]));
        }
        context.define(in, x);
    }

    private static Value floating(Floats floats, Glsl function, Value x, Value y, Value z) {
        Context context = floats.context();
        Constant zero = floats.constant(0);
        Constant one = floats.constant(1);
        return switch (function) {
            case FSIGN -> {
                Value negative = context.select(floats.op(Op.FLT, x, zero), floats.constant(-1), x);
                yield context.select(floats.op(Op.FLT, zero, x), one, negative);
            }
            case FRACT -> floats.sub(x, floats.op(Op.FFLOOR, x));
            case RADIANS -> floats.mul(x, floats.constant(Math.PI / 180));
            case DEGREES -> floats.mul(x, floats.constant(180 / Math.PI));
            case INVERSE_SQRT -> floats.op(Op.FDIV, one, floats.op(Op.FSQRT, x));
            case ATAN2 -> floats.op(Op.FATAN2, x, y);
            case POW -> floats.op(Op.FPOW, x, y);
            case FMIN, NMIN -> floats.op(Op.FMIN, x, y);
            case FMAX, NMAX -> floats.op(Op.FMAX, x, y);
            case FCLAMP, NCLAMP -> clamp(floats, x, y, z);
            case FMIX -> floats.mulAdd(y, z, floats.mul(x, floats.sub(one, z)));
            case STEP -> context.select(floats.op(Op.FLT, y, x), zero, one);
            case SMOOTH_STEP -> {
                Value t = clamp(floats, floats.op(Op.FDIV, floats.sub(z, x), floats.sub(y, x)), zero, one);
                yield floats.mul(floats.mul(t, t), floats.mulAdd(t, floats.constant(-2), floats.constant(3)));
            }
            default -> floats.op(unary(function), x);
        };
    }

    static Value clamp(Floats floats, Value x, Value least, Value most) {
        return floats.op(Op.FMIN, floats.op(Op.FMAX, x, least), most);
    }

    private static Op unary(Glsl function) {
        return switch (function) {
            case ROUND, ROUND_EVEN -> Op.FROUND_EVEN;
            case TRUNC -> Op.FTRUNC;
            case FABS -> Op.FABS;
            case FLOOR -> Op.FFLOOR;
            case CEIL -> Op.FCEIL;
            case SIN -> Op.FSIN;
            case COS -> Op.FCOS;
            case TAN -> Op.FTAN;
            case ASIN -> Op.FASIN;
            case ACOS -> Op.FACOS;
            case ATAN -> Op.FATAN;
            case SINH -> Op.FSINH;
            case COSH -> Op.FCOSH;
            case TANH -> Op.FTANH;
            case ASINH -> Op.FASINH;
            case ACOSH -> Op.FACOSH;
            case ATANH -> Op.FATANH;
            case EXP -> Op.FEXP;
            case LOG -> Op.FLOG;
            case EXP2 -> Op.FEXP2;
            case LOG2 -> Op.FLOG2;
            case SQRT -> Op.FSQRT;
            default -> throw new IllegalStateException(function + " is not a function of one float");
        };
    }

    private static void integers(Context context, SpirvInstruction in, Glsl function) {
        Ints ints = Ints.ofValue(context, argument(in, 0));
        Value[] x = context.values(argument(in, 0)).clone();
        Value[] y = context.values(argument(in, 1));
        Value[] z = context.values(argument(in, 2));
        for (int n = 0; n < x.length; n++) {
            x[n] = function == Glsl.FIND_ILSB || function == Glsl.FIND_SMSB || function == Glsl.FIND_UMSB
                    ? Ints.of(context, context.resultType(in))
                            .convert(new Ints(context, 32), find(ints, function, x[n]), true)
                    : integer(ints, function, x[n], y[n], z[n]);
        }
        context.define(in, x);
    }

    private static Value integer(Ints ints, Glsl function, Value x, Value y, Value z) {
        return switch (function) {
            case SABS -> ints.wrap(ints.op(Op.IABS, ints.signed(x)));
            case SSIGN -> integer(ints, Glsl.SCLAMP, x, ints.constant(-1), ints.constant(1));
            case UMIN -> ints.op(Op.IMIN_U, x, y);
            case UMAX -> ints.op(Op.IMAX_U, x, y);
            case SMIN -> ints.signedOp(Op.IMIN_S, x, y);
            case SMAX -> ints.signedOp(Op.IMAX_S, x, y);
            case UCLAMP -> ints.op(Op.IMIN_U, ints.op(Op.IMAX_U, x, y), z);
            default -> ints.signedOp(Op.IMIN_S, ints.signedOp(Op.IMAX_S, x, y), z);
        };
    }

    /** Returns a bit's place as a word, or -1. */
    private static Value find(Ints ints, Glsl function, Value x) {
        Context context = ints.context();
        if (function == Glsl.FIND_ILSB) {
            return context.select(
                    ints.op(Op.IEQ, x, ints.constant(0)), Constant.i32(-1), ints.op(Op.ITRAILING_ZEROS, x));
        }
        Value bits = x;
        if (function == Glsl.FIND_SMSB) {
            Value extended = ints.signed(x);
            bits = ints.op(Op.IXOR, extended, ints.op(Op.ISHR_S, extended, Constant.i32(ints.held() - 1)));
        }
        return context.op(Op.ISUB, Constant.i32(ints.held() - 1), ints.op(Op.ILEADING_ZEROS, bits));
    }
}
