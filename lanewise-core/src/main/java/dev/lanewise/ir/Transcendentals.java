package dev.lanewise.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Defines the transcendental functions as plain arithmetic, so that they vectorise, and so that both tiers and a folded
 * constant have the same bits.
 * The polynomials are Taylor series, cut where the error is below a unit in the last place.
 */
public final class Transcendentals {
    /** Adding this rounds a float below 2^22 to an integer, and leaves that integer in the low bits. */
    private static final float ROUNDER = 0x1.8p23f;

    private static final double LN_2 = 0.6931471805599453;
    private static final double LOG2_E = 1 / LN_2;
    private static final float INFINITY = Float.POSITIVE_INFINITY;

    private final Builder out;

    private Transcendentals(Builder out) {
        this.out = out;
    }

    /** Returns the operation's value, or null if it is not one of these functions. */
    public static @Nullable Value expand(Builder out, Op op, List<Value> operands) {
        Value x = operands.get(0);
        Transcendentals math = new Transcendentals(out);
        return switch (op) {
            case FSIN -> math.sine(x, false);
            case FCOS -> math.sine(x, true);
            case FTAN -> out.op(Op.FDIV, math.sine(x, false), math.sine(x, true));
            case FEXP -> math.exp(x);
            case FEXP2 -> math.exp2(x);
            case FLOG -> math.logarithm(x, LN_2);
            case FLOG2 -> math.logarithm(x, 1);
            case FPOW -> math.pow(x, operands.get(1));
            case FTANH -> math.tanh(x);
            case FSINH -> math.hyperbolic(x, true);
            case FCOSH -> math.hyperbolic(x, false);
            case FATAN -> math.angle(x, k(1));
            case FATAN2 -> math.angle(x, operands.get(1));
            case FASIN -> math.angle(x, math.otherSide(x));
            case FACOS -> math.angle(math.otherSide(x), x);
            case FASINH -> math.asinh(x);
            case FACOSH -> math.acosh(x);
            case FATANH -> math.atanh(x);
            default -> null;
        };
    }

    /** Returns a function's bits for constant operands, which the builder folds. */
    static long evaluate(Op op, long a, long b) {
        List<Value> operands = List.of(new Constant(Type.F32, a), new Constant(Type.F32, b));
        if (expand(new Builder(), op, operands) instanceof Constant result) {
            return result.bits();
        }
        throw new IllegalArgumentException(op + " is no float operation");
    }

    /** Returns ln(1 + x), corrected for the rounding of that sum. */
    private Value log1p(Value x) {
        Value sum = add(x, k(1));
        Value lost = out.op(Op.FDIV, out.op(Op.FSUB, x, add(sum, k(-1))), sum);
        Value finite = out.op(Op.BAND, out.op(Op.FLT, k(0), sum), out.op(Op.FLT, sum, k(INFINITY)));
        return add(logarithm(sum, LN_2), out.select(finite, lost, k(0)));
    }

    /** Returns ln(1 + x) for a moderate size, and ln(2 * size) where squaring it could overflow. */
    private Value logOfSumOrTwice(Value x, Value size) {
        Value large = out.op(Op.FLT, k(0x1p13), size);
        return add(log1p(out.select(large, add(size, k(-1)), x)), out.select(large, k(LN_2), k(0)));
    }

    private Value asinh(Value x) {
        Value size = out.op(Op.FABS, x);
        Value excess = out.op(Op.FDIV, mul(x, x), add(out.op(Op.FSQRT, fma(x, x, k(1))), k(1)));
        return floating(out.op(Op.IOR, bits(logOfSumOrTwice(add(size, excess), size)), signOf(x)));
    }

    private Value acosh(Value x) {
        Value above = add(x, k(-1));
        Value result = logOfSumOrTwice(add(above, out.op(Op.FSQRT, mul(above, add(x, k(1))))), x);
        return out.select(out.op(Op.FLT, x, k(1)), k(Float.NaN), result);
    }

    private Value atanh(Value x) {
        Value size = out.op(Op.FABS, x);
        Value ratio = out.op(Op.FDIV, add(size, size), out.op(Op.FSUB, k(1), size));
        return floating(out.op(Op.IOR, bits(mul(log1p(ratio), k(0.5))), signOf(x)));
    }

    /** Subtracts the nearest zero of the function, which leaves a sine on [-pi/2, pi/2] and a sign. */
    private Value sine(Value x, boolean cosine) {
        Value shifted = cosine ? add(fma(x, k(1 / Math.PI), k(0.5)), k(ROUNDER)) : fma(x, k(1 / Math.PI), k(ROUNDER));
        Value turns = add(shifted, k(-ROUNDER));
        Value zero = cosine ? add(turns, k(-0.5)) : turns;
        float high = (float) Math.PI;
        Value r = fma(zero, k(high - Math.PI), fma(zero, k(-high), x));
        Value square = mul(r, r);
        Value series = polynomial(
                square, 1, -1 / 6.0, 1 / 120.0, -1 / 5040.0, 1 / 362880.0, -1 / 39916800.0, 1 / 6227020800.0);
        Value result = bits(mul(r, series));
        Value sign = out.op(
                Op.IAND,
                out.op(Op.IXOR, result, out.op(Op.ISHL, bits(shifted), Constant.i32(31))),
                Constant.i32(Integer.MIN_VALUE));
        // Far from zero the reduction fails. Vulkan promises nothing there, but a sine stays within one, or is NaN.
        Value size = out.op(Op.IMIN_S, out.op(Op.IAND, result, Constant.i32(Integer.MAX_VALUE)), bits(k(1)));
        return fma(x, k(0), floating(out.op(Op.IOR, size, sign)));
    }

    private Value exp(Value x) {
        Value bounded = clamp(x, -105, 90);
        Value shifted = fma(bounded, k(LOG2_E), k(ROUNDER));
        Value whole = add(shifted, k(-ROUNDER));
        float high = (float) LN_2;
        return scale(series(fma(whole, k(high - LN_2), fma(whole, k(-high), bounded)), 1), shifted);
    }

    private Value exp2(Value x) {
        Value bounded = clamp(x, -152, 130);
        Value shifted = add(bounded, k(ROUNDER));
        return scale(series(out.op(Op.FSUB, bounded, add(shifted, k(-ROUNDER))), LN_2), shifted);
    }

    /** Returns e to the power of {@code factor * r}, for an exponent within ln(2)/2 of zero. */
    private Value series(Value r, double factor) {
        double[] terms = new double[8];
        terms[0] = 1;
        for (int n = 1; n < terms.length; n++) {
            terms[n] = terms[n - 1] * factor / n;
        }
        return polynomial(r, terms);
    }

    /** Multiplies by two to the integer that {@code shifted} holds, in two steps so that it overflows as it should. */
    private Value scale(Value value, Value shifted) {
        Value exponent = out.op(Op.ISUB, bits(shifted), Constant.i32(Float.floatToRawIntBits(ROUNDER) - 254));
        Value half = out.op(Op.ISHR_S, exponent, Constant.i32(1));
        Value rest = out.op(Op.ISUB, exponent, half);
        return mul(mul(value, powerOfTwo(half)), powerOfTwo(rest));
    }

    private Value powerOfTwo(Value biased) {
        return floating(out.op(Op.ISHL, biased, Constant.i32(23)));
    }

    /** Returns {@code factor * log2(x)}, from x's exponent and a series for its mantissa in [sqrt(1/2), sqrt(2)). */
    private Value logarithm(Value x, double factor) {
        Value tiny = out.op(Op.FLT, x, k(Float.MIN_NORMAL));
        Value normal = bits(out.select(tiny, mul(x, k(0x1p24)), x));
        Value exponent = out.op(Op.ISHR_S, out.op(Op.ISUB, normal, bits(k(Math.sqrt(0.5)))), Constant.i32(23));
        Value mantissa = floating(out.op(Op.ISUB, normal, out.op(Op.ISHL, exponent, Constant.i32(23))));
        Value s = out.op(Op.FDIV, add(mantissa, k(-1)), add(mantissa, k(1)));
        double c = 2 * LOG2_E * factor;
        Value fraction = mul(s, polynomial(mul(s, s), c, c / 3, c / 5, c / 7, c / 9));
        Value whole = add(out.op(Op.I_TO_F_S, exponent), out.select(tiny, k(-24), k(0)));
        Value finite = out.select(out.op(Op.FLT, x, k(INFINITY)), fma(whole, k(factor), fraction), x);
        Value notPositive = out.select(out.op(Op.FEQ, x, k(0)), k(-INFINITY), k(Float.NaN));
        return out.select(out.op(Op.FLT, k(0), x), finite, notPositive);
    }

    private Value pow(Value x, Value y) {
        Value general = out.select(out.op(Op.FEQ, y, k(0)), k(1), exp2(mul(y, logarithm(x, 1))));
        return out.select(out.op(Op.FEQ, y, k(2)), mul(x, x), general);
    }

    private Value tanh(Value x) {
        Value size = out.op(Op.FABS, x);
        Value large = out.op(Op.FSUB, k(1), out.op(Op.FDIV, k(2), add(exp(add(size, size)), k(1))));
        Value small =
                mul(size, polynomial(mul(x, x), 1, -1 / 3.0, 2 / 15.0, -17 / 315.0, 62 / 2835.0, -1382 / 155925.0));
        return floating(out.op(Op.IOR, bits(out.select(out.op(Op.FLT, size, k(0.35)), small, large)), signOf(x)));
    }

    private Value hyperbolic(Value x, boolean sine) {
        Value size = out.op(Op.FABS, x);
        Value power = exp(size);
        Value large = fma(power, k(0.5), out.op(Op.FDIV, k(sine ? -0.5 : 0.5), power));
        if (!sine) {
            return large;
        }
        Value small = mul(size, polynomial(mul(x, x), 1, 1 / 6.0, 1 / 120.0, 1 / 5040.0, 1 / 362880.0));
        return floating(out.op(Op.IOR, bits(out.select(out.op(Op.FLT, size, k(0.75)), small, large)), signOf(x)));
    }

    /** Returns the angle of the point (x, y), from a series for slopes within tan(pi/8) of zero. */
    private Value angle(Value y, Value x) {
        Value rise = out.op(Op.FABS, y);
        Value run = out.op(Op.FABS, x);
        Value steep = out.op(Op.FLT, run, rise);
        Value quotient = out.op(Op.FDIV, out.select(steep, run, rise), out.select(steep, rise, run));
        // Two zeros or two infinities have no quotient.
        Value slope =
                out.select(out.op(Op.FEQ, rise, run), out.select(out.op(Op.FEQ, run, k(0)), k(0), k(1)), quotient);
        Value turned = out.op(Op.FLT, k(Math.sqrt(2) - 1), slope);
        Value t = out.select(turned, out.op(Op.FDIV, add(slope, k(-1)), add(slope, k(1))), slope);
        double[] terms = new double[9];
        for (int n = 0; n < terms.length; n++) {
            terms[n] = (n % 2 == 0 ? 1.0 : -1.0) / (2 * n + 1);
        }
        Value octant = fma(t, polynomial(mul(t, t), terms), out.select(turned, k(Math.PI / 4), k(0)));
        Value quadrant = out.select(steep, out.op(Op.FSUB, k(Math.PI / 2), octant), octant);
        Value behind = out.op(Op.ILT_S, bits(x), Constant.ZERO);
        Value size = out.select(behind, out.op(Op.FSUB, k(Math.PI), quadrant), quadrant);
        return floating(out.op(Op.IOR, bits(size), signOf(y)));
    }

    /** Returns the cosine that goes with a sine, or the reverse. */
    private Value otherSide(Value x) {
        return out.op(Op.FSQRT, mul(out.op(Op.FSUB, k(1), x), add(x, k(1))));
    }

    /** Unlike a minimum and a maximum, this keeps a NaN. */
    private Value clamp(Value x, float low, float high) {
        Value raised = out.select(out.op(Op.FLT, x, k(low)), k(low), x);
        return out.select(out.op(Op.FLT, k(high), x), k(high), raised);
    }

    private Value polynomial(Value x, double... ascending) {
        Value sum = k(ascending[ascending.length - 1]);
        for (int n = ascending.length - 2; n >= 0; n--) {
            sum = fma(sum, x, k(ascending[n]));
        }
        return sum;
    }

    private Value signOf(Value x) {
        return out.op(Op.IAND, bits(x), Constant.i32(Integer.MIN_VALUE));
    }

    private Value add(Value a, Value b) {
        return out.op(Op.FADD, a, b);
    }

    private Value mul(Value a, Value b) {
        return out.op(Op.FMUL, a, b);
    }

    private Value fma(Value a, Value b, Value c) {
        return out.op(Op.FFMA, a, b, c);
    }

    private Value bits(Value x) {
        return out.op(Op.F_TO_BITS, x);
    }

    private Value floating(Value bits) {
        return out.op(Op.BITS_TO_F, bits);
    }

    private static Constant k(double value) {
        return Constant.f32((float) value);
    }
}
