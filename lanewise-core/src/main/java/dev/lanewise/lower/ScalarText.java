package dev.lanewise.lower;

import dev.lanewise.ir.Minifloat;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.number.Ints;
import java.math.BigInteger;
import java.util.Locale;

/** Converts between a scalar's bits and its text. */
public final class ScalarText {
    private ScalarText() {}

    public static String format(Shape.Scalar type, long bits) {
        return switch (type.numeric()) {
            case BOOL -> Boolean.toString(bits != 0);
            case SIGNED -> Long.toString(Ints.signExtend(bits, type.bits()));
            case UNSIGNED -> Long.toUnsignedString(bits & Ints.mask(type.bits()));
            case FLOAT, BFLOAT16, E4M3, E5M2 ->
                type.bits() == 64 ? Double.toString(real(type, bits)) : Float.toString((float) real(type, bits));
        };
    }

    /** Returns the float of this type that has these bits. */
    public static double real(Shape.Scalar type, long bits) {
        Minifloat format = type.numeric().minifloat();
        return format != null ? format.decode(bits) : real(type.bits(), bits);
    }

    /** Returns the float of this width that has these bits. */
    public static double real(int width, long bits) {
        return switch (width) {
            case 16 -> Float.float16ToFloat((short) bits);
            case 32 -> Float.intBitsToFloat((int) bits);
            default -> Double.longBitsToDouble(bits);
        };
    }

    /** Returns the bits that a text stands for, or throws a {@link NumberFormatException}. */
    static long parse(Shape.Scalar type, String written) {
        String text = written.strip().toLowerCase(Locale.ROOT);
        return switch (type.numeric()) {
            case BOOL ->
                switch (text) {
                    case "true", "1" -> 1;
                    case "false", "0" -> 0;
                    default -> throw new NumberFormatException(text);
                };
            case SIGNED, UNSIGNED -> integer(type, text);
            case FLOAT, BFLOAT16, E4M3, E5M2 -> floating(type, text);
        };
    }

    /** Returns what a user may write, for messages. */
    static String describe(Shape.Scalar type) {
        return switch (type.numeric()) {
            case BOOL -> "true or false";
            case SIGNED -> "a signed " + type.bits() + "-bit integer";
            case UNSIGNED -> "an unsigned " + type.bits() + "-bit integer";
            case FLOAT, BFLOAT16, E4M3, E5M2 -> "a " + type.bits() + "-bit float";
        };
    }

    /** Hexadecimal gives the bits themselves, so it may set the sign. */
    private static long integer(Shape.Scalar type, String text) {
        String digits = text.endsWith("u") ? text.substring(0, text.length() - 1) : text;
        boolean hexadecimal = digits.startsWith("0x");
        BigInteger value = hexadecimal ? new BigInteger(digits.substring(2), 16) : new BigInteger(digits);
        boolean signed = type.numeric() == Shape.Numeric.SIGNED && !hexadecimal;
        if (signed ? value.bitLength() >= type.bits() : value.signum() < 0 || value.bitLength() > type.bits()) {
            throw new NumberFormatException(text);
        }
        return value.longValue();
    }

    private static long floating(Shape.Scalar type, String text) {
        String spelt = switch (text) {
            case "nan" -> "NaN";
            case "inf", "+inf", "infinity" -> "Infinity";
            case "-inf", "-infinity" -> "-Infinity";
            default -> text;
        };
        Minifloat format = type.numeric().minifloat();
        if (format != null) {
            return format.encode(Double.parseDouble(spelt));
        }
        if (type.bits() == 32) {
            return Float.floatToRawIntBits(Float.parseFloat(spelt));
        }
        long bits = Double.doubleToRawLongBits(Double.parseDouble(spelt));
        return type.bits() == 64 ? bits : Op.D_TO_HALF.apply(bits, 0, 0);
    }
}
