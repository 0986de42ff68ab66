package dev.lanewise.image;

/** The unsigned floats of 10 and 11 bits, and the three 9-bit mantissas that share an exponent. */
public final class SmallFloats {
    private static final int BIAS = 15;
    private static final int EXPONENT_BITS = 5;
    private static final int SHARED_MANTISSA = 9;
    private static final double SHARED_MAX = 511 * 128;

    private SmallFloats() {}

    /** These floats are half floats without the sign and the low bits of the mantissa. */
    static float fromUnsigned(int raw, int bits) {
        return Float.float16ToFloat((short) (raw << (15 - bits)));
    }

    /** Negative values become zero, and finite ones stay finite. */
    static int toUnsigned(double value, int bits) {
        int mantissa = bits - EXPONENT_BITS;
        int infinity = 31 << mantissa;
        if (Double.isNaN(value)) {
            return infinity | (1 << (mantissa - 1));
        }
        if (value <= 0 || Double.isInfinite(value)) {
            return value > 0 ? infinity : 0;
        }
        int exponent = Math.clamp(Math.getExponent(value), 1 - BIAS, BIAS + 1);
        // The implicit one, or a carry out of the mantissa, adds to the exponent field.
        double steps = Math.rint(Math.scalb(value, mantissa - exponent));
        return (int) Math.min(((exponent + BIAS - 1) << mantissa) + steps, infinity - 1);
    }

    public static float fromShared(int mantissa, int word) {
        return Math.scalb((float) mantissa, (word >>> 27) - BIAS - SHARED_MANTISSA);
    }

    public static int toShared(float red, float green, float blue) {
        double r = sharedRange(red);
        double g = sharedRange(green);
        double b = sharedRange(blue);
        double largest = Math.max(r, Math.max(g, b));
        int exponent = Math.max(-BIAS - 1, Math.getExponent(largest)) + BIAS + 1;
        if (mantissa(largest, exponent) == 1 << SHARED_MANTISSA) {
            exponent++;
        }
        return mantissa(r, exponent) | mantissa(g, exponent) << 9 | mantissa(b, exponent) << 18 | exponent << 27;
    }

    private static double sharedRange(float value) {
        return value > 0 ? Math.min(value, SHARED_MAX) : 0;
    }

    private static int mantissa(double value, int exponent) {
        return (int) (Math.scalb(value, BIAS + SHARED_MANTISSA - exponent) + 0.5);
    }
}
