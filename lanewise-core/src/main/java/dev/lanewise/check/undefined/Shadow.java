package dev.lanewise.check.undefined;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * What is undefined of a value, as values of the instrumented program.
 *
 * @param number says {@linkplain UndefinedOrigins where it comes from}; 0 where all of the value is defined
 * @param mask the undefined bits, an {@code I64} for a 64-bit value; null where it is all of them or none
 */
record Shadow(Value number, @Nullable Value mask) {
    static final Shadow DEFINED = new Shadow(Constant.ZERO, null);

    static Shadow whole(Value number) {
        return new Shadow(number, null);
    }

    /** Returns the shadow that has this number where some bit of the mask is set. */
    static Shadow partial(Builder out, Value number, Value mask) {
        Value any = out.op(mask.type() == Type.I64 ? Op.LNE : Op.INE, mask, new Constant(mask.type(), 0));
        return new Shadow(out.select(any, number, Constant.ZERO), mask);
    }

    static Type maskType(Type type) {
        return type.width() == 8 ? Type.I64 : Type.I32;
    }

    /** Returns the number of a value that is undefined where either of two is. */
    static Value either(Builder out, Value a, Value b) {
        if (a.equals(Constant.ZERO) || a.equals(b)) {
            return b;
        }
        return b.equals(Constant.ZERO) ? a : out.op(Op.IMAX_S, a, b);
    }

    /** Returns whether the value is known to be defined before the run. */
    boolean isDefined() {
        return number.equals(Constant.ZERO);
    }

    Value undefined(Builder out) {
        return out.op(Op.INE, number, Constant.ZERO);
    }

    /** Returns the undefined bits of a value of this type. */
    Value bits(Builder out, Type type) {
        Type bits = maskType(type);
        return mask != null ? mask : out.select(undefined(out), new Constant(bits, -1), new Constant(bits, 0));
    }
}
