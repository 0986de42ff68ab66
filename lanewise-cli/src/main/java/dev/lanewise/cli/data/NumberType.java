package dev.lanewise.cli.data;

import dev.lanewise.ir.Minifloat;
import dev.lanewise.ir.Shape;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The types of the numbers in a buffer. A number travels as its bits, zero-extended to a {@code long}. */
public enum NumberType {
    I8('i', 1),
    I16('i', 2),
    I32('i', 4),
    I64('i', 8),
    U8('u', 1),
    U16('u', 2),
    U32('u', 4),
    U64('u', 8),
    F16('f', 2),
    F32('f', 4),
    F64('f', 8),
    BF16(Minifloat.BFLOAT16),
    E4M3(Minifloat.E4M3),
    E5M2(Minifloat.E5M2);

    static final String NAMES = "i8, i16, i32, i64, u8, u16, u32, u64, f16, f32, f64, bf16, e4m3 and e5m2";

    /** Longer spellings are refused, as reading one takes quadratic time. */
    private static final int MAX_DIGITS = 1100;

    private final char kind;
    private final int bytes;
    private final @Nullable Minifloat minifloat;

    NumberType(char kind, int bytes) {
        this.kind = kind;
        this.bytes = bytes;
        this.minifloat = null;
    }

    NumberType(Minifloat minifloat) {
        this.kind = 'f';
        this.bytes = minifloat.bits() / 8;
        this.minifloat = minifloat;
    }

    /** Finds a type by a name such as {@code u32}. */
    static @Nullable NumberType named(String name) {
        for (NumberType type : values()) {
            if (type.name().equalsIgnoreCase(name)) {
                return type;
            }
        }
        return null;
    }

    public static NumberType of(Shape.Scalar scalar) {
        return switch (scalar.numeric()) {
            case BOOL -> U32;
            case SIGNED -> valueOf("I" + scalar.bits());
            case UNSIGNED -> valueOf("U" + scalar.bits());
            case FLOAT -> valueOf("F" + scalar.bits());
            case BFLOAT16 -> BF16;
            case E4M3 -> E4M3;
            case E5M2 -> E5M2;
        };
    }

    Shape.Scalar scalar() {
        if (minifloat != null) {
            return minifloat.scalar();
        }
        Shape.Numeric integer = kind == 'i' ? Shape.Numeric.SIGNED : Shape.Numeric.UNSIGNED;
        return new Shape.Scalar(isFloat() ? Shape.Numeric.FLOAT : integer, 8 * bytes);
    }

    /** Returns the type that a NumPy file gives these numbers. NumPy lacks the minifloats, which are all exact as an f32. */
    NumberType inNumPy() {
        return minifloat != null ? F32 : this;
    }

    /** Returns whether numbers of another type are this one's bits, as NumPy arrays of minifloats hold them. */
    boolean isSpeltBy(NumberType given) {
        return minifloat != null && given.kind == 'u' && given.bytes == bytes;
    }

    /** Returns the bits of a float's significand, the implicit one included. */
    int precision() {
        return minifloat != null ? minifloat.mantissaBits() + 1 : this == F16 ? 11 : this == F32 ? 24 : 53;
    }

    public int bytes() {
        return bytes;
    }

    /** Returns NumPy's letter for the type: i, u or f. */
    char kind() {
        return kind;
    }

    public boolean isFloat() {
        return kind == 'f';
    }

    /**
     * Reads a decimal or hexadecimal number, true, false, inf or nan.
     *
     * @throws NumberFormatException with a message for the user, if it is no number or this type cannot hold it
     */
    long parse(String text) {
        String word = text.toLowerCase(Locale.ROOT);
        int sign = word.startsWith("-") || word.startsWith("+") ? 1 : 0;
        String magnitude = word.substring(sign);
        boolean negative = word.startsWith("-");
        if (isFloat() && (magnitude.equals("inf") || magnitude.equals("infinity"))) {
            if (this == E4M3) {
                throw outOfRange(text);
            }
            return fromDouble(negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
        } else if (isFloat() && magnitude.equals("nan")) {
            return fromDouble(Double.NaN);
        } else if (word.equals("true") || word.equals("false")) {
            return fromCount(word.equals("true") ? 1 : 0);
        }
        BigDecimal value;
        try {
            if (magnitude.length() > MAX_DIGITS || magnitude.startsWith("-") || magnitude.startsWith("+")) {
                throw new NumberFormatException();
            }
            value = magnitude.startsWith("0x")
                    ? unsigned(Long.parseUnsignedLong(magnitude.substring(2), 16))
                    : new BigDecimal(magnitude);
        } catch (NumberFormatException _) {
            throw new NumberFormatException(quote(text) + " is not a number");
        }
        if (!isFloat()) {
            return whole(negative ? value.negate() : value, text);
        }
        double rounded = this == F32 ? value.floatValue() : value.doubleValue();
        return finite(negative ? -rounded : rounded, text);
    }

    /**
     * Converts a number of another type, rounding to nearest.
     *
     * @throws NumberFormatException as {@link #parse} does
     */
    long convert(NumberType from, long bits) {
        if (isSpeltBy(from)) {
            return bits;
        }
        double value = from.toDouble(bits);
        if (isFloat()) {
            long converted = fromDouble(value);
            if (Double.isFinite(toDouble(converted)) || Double.compare(value, toDouble(converted)) == 0) {
                return converted;
            }
        } else if (value == Math.rint(value)
                && value >= 0
                && value < Math.min(1L << 53, Math.scalb(1.0, valueBits()))) {
            return (long) value;
        }
        boolean exact = from.isFloat() && Double.isFinite(value) && !isFloat();
        return exact ? whole(new BigDecimal(value), from.format(bits)) : parse(from.format(bits));
    }

    private int valueBits() {
        return 8 * bytes - (kind == 'i' ? 1 : 0);
    }

    private long whole(BigDecimal value, String text) {
        // The exponent is looked at first: expanding 1e999999999 would not end.
        long digits = (long) value.precision() - value.scale();
        if (value.signum() == 0) {
            return 0;
        } else if (digits <= 0 || (digits <= 20 && value.stripTrailingZeros().scale() > 0)) {
            throw new NumberFormatException(quote(text) + " is not a whole number, as " + this + " needs");
        }
        BigInteger integer = digits > 20 ? null : value.toBigInteger();
        if (integer == null || integer.bitLength() > valueBits() || (kind == 'u' && integer.signum() < 0)) {
            throw outOfRange(text);
        }
        return truncate(integer.longValue());
    }

    private long finite(double value, String text) {
        long bits = fromDouble(value);
        if (!Double.isFinite(toDouble(bits))) {
            throw outOfRange(text);
        }
        return bits;
    }

    private NumberFormatException outOfRange(String text) {
        return new NumberFormatException(quote(text) + " is outside the range of " + this);
    }

    /** Returns a count as this type. Integers wrap round. */
    long fromCount(long count) {
        return isFloat() ? fromDouble((double) count) : truncate(count);
    }

    private long truncate(long bits) {
        return bits & (-1L >>> (64 - 8 * bytes));
    }

    /** For a float type only. */
    long fromDouble(double value) {
        if (minifloat != null) {
            return minifloat.encode(value);
        }
        return truncate(
                switch (this) {
                    case F16 -> Float.floatToFloat16(roundToOdd(value));
                    case F32 -> Float.floatToRawIntBits((float) value);
                    default -> Double.doubleToRawLongBits(value);
                });
    }

    /** Narrows so that rounding again, to a half, gives what rounding once would. */
    private static float roundToOdd(double value) {
        float near = (float) value;
        if (near == value || !Float.isFinite(near) || (Float.floatToRawIntBits(near) & 1) != 0) {
            return near;
        }
        return Math.nextAfter(near, value);
    }

    double toDouble(long bits) {
        if (minifloat != null) {
            return minifloat.decode(bits);
        }
        return switch (this) {
            case F16 -> Float.float16ToFloat((short) bits);
            case F32 -> Float.intBitsToFloat((int) bits);
            case F64 -> Double.longBitsToDouble(bits);
            case U64 -> bits >= 0 ? (double) bits : unsigned(bits).doubleValue();
            default -> (double) (kind == 'i' ? signed(bits) : bits);
        };
    }

    /** Returns the shortest spelling that reads back as the same number. */
    String format(long bits) {
        if (!isFloat()) {
            return kind == 'i' ? Long.toString(signed(bits)) : Long.toUnsignedString(bits);
        }
        double value = toDouble(bits);
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
        } else if ((this == F16 || this == BF16) && value != Math.rint(value)) {
            BigDecimal exact = new BigDecimal(value);
            int digits = 1;
            while (fromDouble(exact.round(new MathContext(digits)).doubleValue()) != bits) {
                digits++;
            }
            value = exact.round(new MathContext(digits)).doubleValue();
        }
        return (this == F32 || this == BF16 ? Float.toString((float) value) : Double.toString(value)).replace('E', 'e');
    }

    private long signed(long bits) {
        return bits << (64 - 8 * bytes) >> (64 - 8 * bytes);
    }

    private static BigDecimal unsigned(long bits) {
        return new BigDecimal(Long.toUnsignedString(bits));
    }

    /** Quotes users' text for a message, cutting what is long. */
    static String quote(String text) {
        return "'" + (text.length() > 40 ? text.substring(0, 40) + "..." : text) + "'";
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
