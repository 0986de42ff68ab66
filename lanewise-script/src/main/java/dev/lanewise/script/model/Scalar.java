package dev.lanewise.script.model;

import dev.lanewise.image.NumericFormat;
import dev.lanewise.ir.Minifloat;
import dev.lanewise.ir.Shape;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The type of one number in a buffer. Values travel as their stored bits, zero-extended to a {@code long}. */
public enum Scalar {
    INT8(1, NumericFormat.SINT),
    INT16(2, NumericFormat.SINT),
    INT32(4, NumericFormat.SINT),
    INT64(8, NumericFormat.SINT),
    UINT8(1, NumericFormat.UINT),
    UINT16(2, NumericFormat.UINT),
    UINT32(4, NumericFormat.UINT),
    UINT64(8, NumericFormat.UINT),
    FLOAT16(2, NumericFormat.SFLOAT),
    FLOAT(4, NumericFormat.SFLOAT),
    DOUBLE(8, NumericFormat.SFLOAT),
    BFLOAT16(Minifloat.BFLOAT16),
    FLOAT8E4M3(Minifloat.E4M3),
    FLOAT8E5M2(Minifloat.E5M2);

    private final int bytes;
    private final NumericFormat numeric;
    private final @Nullable Minifloat minifloat;

    Scalar(int bytes, NumericFormat numeric) {
        this.bytes = bytes;
        this.numeric = numeric;
        this.minifloat = null;
    }

    Scalar(Minifloat minifloat) {
        this.bytes = minifloat.bits() / 8;
        this.numeric = NumericFormat.SFLOAT;
        this.minifloat = minifloat;
    }

    /** Returns the scalar as which scripts write a component: a float as itself, any other as its raw integer. */
    public static Scalar holding(NumericFormat numeric, int bits) {
        NumericFormat raw = numeric == NumericFormat.SFLOAT
                ? numeric
                : numeric.isSigned() ? NumericFormat.SINT : NumericFormat.UINT;
        for (Scalar scalar : values()) {
            if (scalar.numeric == raw && 8 * scalar.bytes >= bits) {
                return scalar;
            }
        }
        throw new IllegalArgumentException("no scalar has " + bits + " bits");
    }

    public int bytes() {
        return bytes;
    }

    public NumericFormat numeric() {
        return numeric;
    }

    /** Returns the type as a shader would declare it. */
    public Shape.Scalar shape() {
        if (minifloat != null) {
            return minifloat.scalar();
        }
        Shape.Numeric integer = numeric.isSigned() ? Shape.Numeric.SIGNED : Shape.Numeric.UNSIGNED;
        return new Shape.Scalar(isFloat() ? Shape.Numeric.FLOAT : integer, 8 * bytes);
    }

    public boolean isFloat() {
        return numeric == NumericFormat.SFLOAT;
    }

    /** Returns the bits of an integer, wrapped to this width. */
    public long wrap(long value) {
        return value & (-1L >>> (64 - 8 * bytes));
    }

    /** Returns the bits of a float. A half is rounded towards zero, as Amber does it. */
    public long encode(double value) {
        if (minifloat != null) {
            return minifloat.encode(value);
        }
        long bits = numeric.encode(value, 8 * bytes);
        return this == FLOAT16 && Math.abs(decode(bits)) > Math.abs((float) value) ? bits - 1 : bits;
    }

    public double decode(long bits) {
        return minifloat != null ? minifloat.decode(bits) : numeric.decode(bits, 8 * bytes);
    }

    /** Orders two integers. */
    public int compare(long left, long right) {
        return numeric.isSigned()
                ? Long.compare(numeric.integer(left, 8 * bytes), numeric.integer(right, 8 * bytes))
                : Long.compareUnsigned(left, right);
    }

    /** Returns a value as a script would write it. */
    public String show(long bits) {
        if (isFloat()) {
            return this == DOUBLE ? Double.toString(decode(bits)) : Float.toString((float) decode(bits));
        }
        return numeric.isSigned() ? Long.toString(numeric.integer(bits, 8 * bytes)) : Long.toUnsignedString(bits);
    }

    /** Returns the name in AmberScript. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
