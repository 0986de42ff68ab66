package dev.lanewise.jit;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Division;

/** The operations that the Vector API lacks, spelt in those that it has. Each gives the bits of {@link Op#apply}, but for a NaN's. */
final class Expansion {
    private final Builder out;

    Expansion(Builder out) {
        this.out = out;
    }

    /** Returns about how many vector operations a kernel needs for an operation, or 0 if it cannot do it. */
    static int weight(Op op) {
        return switch (op) {
            case FMIN, FMAX -> 3;
            case IMULHI_U, I_TO_F_U, F_TO_I_U, FROUND_EVEN -> 7;
            case FFLOOR, FCEIL, FTRUNC, HALF_TO_F, FROUND_HALF -> 11;
            case F_TO_HALF -> 18;
            case IDIV_S, IDIV_U, IREM_S, IREM_U -> 44;
            default -> VectorOps.has(op) ? 1 : 0;
        };
    }

    Value apply(Op op, Value[] operands) {
        Value x = operands[0];
        return switch (op) {
            case FMIN -> extreme(x, operands[1], true);
            case FMAX -> extreme(x, operands[1], false);
            case FROUND_EVEN -> withSignOf(x, nearest(abs(x)));
            case FTRUNC -> withSignOf(x, stepped(abs(x), nearest(abs(x)), -1));
            case FFLOOR -> stepped(x, withSignOf(x, nearest(abs(x))), -1);
            case FCEIL -> withSignOf(x, stepped(x, withSignOf(x, nearest(abs(x))), 1));
            case I_TO_F_U ->
                out.op(
                        Op.FFMA,
                        out.op(Op.I_TO_F_S, shift(Op.ISHR_U, x, 16)),
                        Constant.f32(0x1p16f),
                        out.op(Op.I_TO_F_S, and(x, 0xFFFF)));
            case F_TO_I_U -> unsigned(x);
            case IDIV_S, IDIV_U, IREM_S, IREM_U -> Division.of(out, op, x, operands[1], this::quotient);
            case HALF_TO_F -> fromHalf(x);
            case FROUND_HALF -> withSignOf(x, roundedToHalf(abs(x)));
            case F_TO_HALF -> toHalf(x);
            default -> out.op(op, operands);
        };
    }

    /** Against a constant that is a number, one comparison also deals with a NaN. */
    private Value extreme(Value x, Value y, boolean least) {
        if (y instanceof Constant constant && !Float.isNaN(Float.intBitsToFloat(constant.asInt()))) {
            return out.select(least ? out.op(Op.FLE, x, y) : out.op(Op.FLE, y, x), x, y);
        }
        return out.select(
                out.op(Op.BOR, least ? out.op(Op.FLT, y, x) : out.op(Op.FLT, x, y), out.op(Op.FNE, x, x)), y, x);
    }

    /** From 2^23 a float has no fraction, so adding that rounds it off. */
    private Value nearest(Value size) {
        Constant whole = Constant.f32(0x1p23f);
        return out.select(out.op(Op.FLT, size, whole), out.op(Op.FSUB, out.op(Op.FADD, size, whole), whole), size);
    }

    /** Moves a rounded value one step in a direction if rounding went the other way. */
    private Value stepped(Value x, Value rounded, int direction) {
        Value overshot = direction < 0 ? out.op(Op.FLT, x, rounded) : out.op(Op.FLT, rounded, x);
        return out.select(overshot, out.op(Op.FADD, rounded, Constant.f32((float) direction)), rounded);
    }

    private Value unsigned(Value x) {
        Constant half = Constant.f32(0x1p31f);
        Value upper = out.op(Op.FLE, half, x);
        Value signed = out.op(Op.F_TO_I_S, out.select(upper, out.op(Op.FSUB, x, half), x));
        return out.select(
                upper,
                out.op(Op.IOR, signed, Constant.i32(Integer.MIN_VALUE)),
                out.op(Op.IMAX_S, signed, Constant.ZERO));
    }

    /** A float reciprocal that errs low, one Newton step in integers, and then the quotient is at most two short. */
    private Value quotient(Value dividend, Value divisor) {
        Value estimate =
                unsigned(out.op(Op.FDIV, Constant.f32(0x1.fffff8p31f), apply(Op.I_TO_F_U, new Value[] {divisor})));
        Value error = out.op(Op.ISUB, Constant.ZERO, out.op(Op.IMUL, estimate, divisor));
        Value quotient = out.op(Op.IMULHI_U, dividend, out.op(Op.IADD, estimate, out.op(Op.IMULHI_U, estimate, error)));
        for (int step = 0; step < 2; step++) {
            Value rest = out.op(Op.ISUB, dividend, out.op(Op.IMUL, quotient, divisor));
            quotient =
                    out.select(out.op(Op.ILE_U, divisor, rest), out.op(Op.IADD, quotient, Constant.i32(1)), quotient);
        }
        return quotient;
    }

    private Value fromHalf(Value half) {
        Value size = and(half, 0x7FFF);
        Value bias = out.select(
                out.op(Op.ILT_S, size, Constant.i32(0x7C00)), Constant.i32(112 << 23), Constant.i32(224 << 23));
        Value normal = out.op(Op.IADD, shift(Op.ISHL, size, 13), bias);
        Value tiny = bits(out.op(Op.FMUL, out.op(Op.I_TO_F_S, size), Constant.f32(0x1p-24f)));
        Value chosen = out.select(out.op(Op.ILT_S, size, Constant.i32(0x400)), tiny, normal);
        return out.op(Op.BITS_TO_F, out.op(Op.IOR, chosen, shift(Op.ISHL, and(half, 0x8000), 16)));
    }

    /** Adds and subtracts a power of two whose last place is a half float's last place at this size. */
    private Value roundedToHalf(Value size) {
        Value exponent = out.op(Op.IMAX_S, and(bits(size), 0x7F80_0000), bits(Constant.f32(0x1p-14f)));
        Value step = out.op(Op.BITS_TO_F, out.op(Op.IADD, exponent, Constant.i32(13 << 23)));
        Value rounded = out.op(Op.FSUB, out.op(Op.FADD, size, step), step);
        return out.select(out.op(Op.FLE, Constant.f32(65520f), size), Constant.f32(Float.POSITIVE_INFINITY), rounded);
    }

    private Value toHalf(Value x) {
        Value size = abs(x);
        Value odd = and(shift(Op.ISHR_U, bits(size), 13), 1);
        Value rebased = out.op(Op.IADD, out.op(Op.IADD, bits(size), Constant.i32(0xFFF - (112 << 23))), odd);
        Value normal = out.op(Op.IMIN_S, shift(Op.ISHR_U, rebased, 13), Constant.i32(0x7C00));
        Constant half = Constant.f32(0.5f);
        Value tiny = out.op(Op.ISUB, bits(out.op(Op.FADD, size, half)), bits(half));
        Value number = out.select(out.op(Op.FLT, size, Constant.f32(0x1p-14f)), tiny, normal);
        Value chosen = out.select(
                out.op(Op.FNE, x, x),
                out.op(Op.IOR, and(shift(Op.ISHR_U, bits(x), 13), 0x3FF), Constant.i32(0x7E00)),
                number);
        return out.op(Op.IOR, chosen, and(shift(Op.ISHR_U, bits(x), 16), 0x8000));
    }

    private Value withSignOf(Value x, Value value) {
        return out.op(Op.BITS_TO_F, out.op(Op.IOR, bits(value), and(bits(x), Integer.MIN_VALUE)));
    }

    private Value abs(Value x) {
        return out.op(Op.FABS, x);
    }

    private Value bits(Value x) {
        return out.op(Op.F_TO_BITS, x);
    }

    private Value and(Value x, int mask) {
        return out.op(Op.IAND, x, Constant.i32(mask));
    }

    private Value shift(Op op, Value x, int count) {
        return out.op(op, x, Constant.i32(count));
    }
}
