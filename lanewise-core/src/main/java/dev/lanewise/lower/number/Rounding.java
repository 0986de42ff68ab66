package dev.lanewise.lower.number;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;

/**
 * Rounding in other directions than to nearest. Each result is rounded to nearest first, and moved to its neighbour
 * where the error, computed exactly, shows that it went the wrong way.
 */
public final class Rounding {
    private static final Constant ZERO = Constant.f64(0);

    private Rounding() {}

    /** Rounds an {@code F32} or {@code F64} to fewer bits, in one of SPIR-V's rounding modes. A half comes as its bits. */
    static Value narrow(Context context, Value value, int bits, int mode) {
        Value nearest =
                context.op(bits == 32 ? Op.D_TO_F : value.type() == Type.F64 ? Op.D_TO_HALF : Op.F_TO_HALF, value);
        if (mode == SpvFPRoundingModeRTE) {
            return nearest;
        }
        Value exact = wide(context, value);
        Value got = context.op(Op.DABS, wide(context, bits == 16 ? context.op(Op.HALF_TO_F, nearest) : nearest));
        Value wanted = context.op(Op.DABS, exact);
        Value outwards = mode == SpvFPRoundingModeRTP
                ? context.op(Op.DLT, ZERO, exact)
                : mode == SpvFPRoundingModeRTN ? context.op(Op.DLT, exact, ZERO) : Constant.FALSE;
        Value up = context.select(context.op(Op.DLT, got, wanted), Constant.i32(1), Constant.ZERO);
        Value down = context.select(context.op(Op.DLT, wanted, got), Constant.i32(-1), Constant.ZERO);
        Value step = context.select(outwards, up, down);
        return bits == 16
                ? context.op(Op.IADD, nearest, step)
                : context.op(Op.BITS_TO_F, context.op(Op.IADD, context.op(Op.F_TO_BITS, nearest), step));
    }

    static Value truncatedSum(Context context, Value a, Value b) {
        Value x = wide(context, a);
        Value y = wide(context, b);
        Value sum = context.op(Op.DADD, x, y);
        Value result = truncated(context, sum, sumError(context, x, y, sum), finite(context, x, y));
        return a.type() == Type.F64 ? result : narrow(context, result, 32, SpvFPRoundingModeRTZ);
    }

    static Value truncatedProduct(Context context, Value a, Value b) {
        Value product = context.op(Op.DMUL, wide(context, a), wide(context, b));
        if (a.type() != Type.F64) {
            return narrow(context, product, 32, SpvFPRoundingModeRTZ);
        }
        // An error too small to represent still leaves its sign on the zero.
        Value excess = context.op(Op.DNEG, context.op(Op.DABS, product));
        Value error = context.op(Op.DFMA, context.op(Op.DABS, a), context.op(Op.DABS, b), excess);
        Value tooLarge = context.op(Op.LLT_S, context.op(Op.D_TO_BITS, error), Constant.i64(0));
        return shrunk(context, product, context.op(Op.BAND, tooLarge, finite(context, a, b)));
    }

    static Value truncatedFma(Context context, Value a, Value b, Value c) {
        Value product = context.op(Op.DMUL, wide(context, a), wide(context, b));
        if (a.type() != Type.F64) {
            return narrow(context, truncatedSum(context, product, wide(context, c)), 32, SpvFPRoundingModeRTZ);
        }
        // Boldo and Muller's error of a fused multiply-add.
        Value result = context.op(Op.DFMA, a, b, c);
        Value low = context.op(Op.DFMA, a, b, context.op(Op.DNEG, product));
        Value alpha = context.op(Op.DADD, c, low);
        Value beta = context.op(Op.DADD, product, alpha);
        Value gamma = context.op(Op.DADD, context.op(Op.DSUB, beta, result), sumError(context, product, alpha, beta));
        Value error = context.op(Op.DADD, gamma, sumError(context, c, low, alpha));
        return truncated(context, result, error, context.op(Op.BAND, finite(context, a, b), finite(context, c, c)));
    }

    /** Only a denormal or an overflow is inexact, and scaling it back shows which way it went. */
    public static Value truncatedLdexp(Floats floats, Value x, Value exponent) {
        Context context = floats.context();
        Value nearest = floats.op(Op.FLDEXP, x, exponent);
        Value back = floats.op(Op.FLDEXP, nearest, context.op(Op.ISUB, Constant.ZERO, exponent));
        Ints ints = new Ints(context, 8 * x.type().width());
        Value smaller = floats.op(Op.BITS_TO_F, ints.op(Op.ISUB, floats.op(Op.F_TO_BITS, nearest), ints.constant(1)));
        return context.select(floats.op(Op.FLT, floats.op(Op.FABS, x), floats.op(Op.FABS, back)), smaller, nearest);
    }

    /** Drops the bits of an integer's magnitude that a float of this precision cannot hold, so that it converts exactly. */
    static Value truncatedInteger(Ints ints, Value value, boolean signed, int precision) {
        Context context = ints.context();
        Value magnitude = signed ? ints.op(Op.IABS, value) : value;
        Value excess =
                context.op(Op.ISUB, Constant.i32(ints.held() - precision), ints.op(Op.ILEADING_ZEROS, magnitude));
        Value shift = context.op(Op.IMAX_S, excess, Constant.ZERO);
        Value kept = ints.op(Op.ISHL, ints.op(Op.ISHR_U, magnitude, shift), shift);
        return signed ? context.select(ints.negative(value), ints.op(Op.ISUB, ints.constant(0), kept), kept) : kept;
    }

    /** Knuth's two-sum: what the rounded sum lacks. */
    private static Value sumError(Context context, Value a, Value b, Value sum) {
        Value fromB = context.op(Op.DSUB, sum, a);
        Value fromA = context.op(Op.DSUB, sum, fromB);
        return context.op(Op.DADD, context.op(Op.DSUB, a, fromA), context.op(Op.DSUB, b, fromB));
    }

    /** Rounds {@code nearest + error} towards zero. Finite operands never give an infinity. */
    private static Value truncated(Context context, Value nearest, Value error, Value finiteOperands) {
        Value outward = context.select(context.op(Op.DLT, nearest, ZERO), context.op(Op.DNEG, error), error);
        Value overflow = context.op(Op.BAND, finiteOperands, context.op(Op.BNOT, finite(context, nearest, nearest)));
        Value inexact = context.op(Op.BAND, context.op(Op.DLT, outward, ZERO), context.op(Op.DNE, nearest, ZERO));
        return shrunk(context, nearest, context.op(Op.BOR, context.op(Op.BAND, inexact, finiteOperands), overflow));
    }

    private static Value shrunk(Context context, Value value, Value where) {
        Value next = context.op(Op.LSUB, context.op(Op.D_TO_BITS, value), Constant.i64(1));
        return context.select(where, context.op(Op.BITS_TO_D, next), value);
    }

    private static Value finite(Context context, Value a, Value b) {
        Floats doubles = new Floats(context, 64, null, false, false, false);
        return context.op(Op.BAND, doubles.finite(a), doubles.finite(b));
    }

    private static Value wide(Context context, Value value) {
        return value.type() == Type.F64 ? value : context.op(Op.F_TO_D, value);
    }
}
