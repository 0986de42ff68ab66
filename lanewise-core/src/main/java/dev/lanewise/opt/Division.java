package dev.lanewise.opt;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import java.util.function.BinaryOperator;

/** Integer division as multiplication by a reciprocal, which vectorises. */
public final class Division {
    private Division() {}

    static boolean applies(Op op) {
        return op == Op.IDIV_U || op == Op.IREM_U || op == Op.IDIV_S || op == Op.IREM_S;
    }

    /** Works out an exact reciprocal once for all lanes, as Granlund and Montgomery do. */
    static Value byUniform(Builder out, Op op, Value dividend, Value divisor) {
        return of(out, op, dividend, divisor, (n, d) -> unsigned(out, n, d));
    }

    /** Spells any of the four divisions and remainders with an unsigned quotient, which may be anything for a zero divisor. */
    public static Value of(Builder out, Op op, Value dividend, Value divisor, BinaryOperator<Value> unsigned) {
        Value quotient;
        if (op == Op.IDIV_U || op == Op.IREM_U) {
            quotient = unsigned.apply(dividend, divisor);
        } else {
            Value size = unsigned.apply(out.op(Op.IABS, dividend), out.op(Op.IABS, divisor));
            Value sign = out.op(Op.ISHR_S, out.op(Op.IXOR, dividend, divisor), Constant.i32(31));
            quotient = out.op(Op.ISUB, out.op(Op.IXOR, size, sign), sign);
        }

        boolean remainder = op == Op.IREM_U || op == Op.IREM_S;
        Value result = remainder ? out.op(Op.ISUB, dividend, out.op(Op.IMUL, quotient, divisor)) : quotient;
        Value byZero = out.select(out.op(Op.IEQ, divisor, Constant.ZERO), Constant.i32(-1), Constant.ZERO);
        return out.op(Op.IOR, result, byZero);
    }

    private static Value unsigned(Builder out, Value dividend, Value divisor) {
        if (divisor instanceof Constant constant && Integer.bitCount(constant.asInt()) == 1) {
            return out.op(Op.IDIV_U, dividend, divisor);
        }
        Constant one = Constant.i32(1);
        Value log = out.op(Op.ISUB, Constant.i32(32), out.op(Op.ILEADING_ZEROS, out.op(Op.ISUB, divisor, one)));
        Value wide = out.op(Op.I_TO_L_U, divisor);
        Value excess = out.op(Op.LSUB, out.op(Op.LSHL, Constant.i64(1), log), wide);
        Value reciprocal = out.op(Op.LLOW, out.op(Op.LDIV_U, out.op(Op.LSHL, excess, Constant.i32(32)), wide));
        Value high = out.op(Op.IMULHI_U, dividend, out.op(Op.IADD, reciprocal, one));
        Value firstShift = out.op(Op.IMIN_U, log, one);
        Value halfway = out.op(Op.IADD, high, out.op(Op.ISHR_U, out.op(Op.ISUB, dividend, high), firstShift));
        return out.op(Op.ISHR_U, halfway, out.op(Op.ISUB, log, firstShift));
    }
}
