package dev.lanewise.ir;

/** The floats of machine learning, which IEEE 754 does not define. Each is exactly a single-precision float. */
public enum Minifloat {
    /** The upper half of a single-precision float. */
    BFLOAT16(8, 7),
    /** Has no infinity: its highest exponent holds numbers too, and one NaN. */
    E4M3(4, 3),
    /** The upper half of a half float. */
    E5M2(5, 2);

    private final int exponentBits;
    private final int mantissaBits;

    Minifloat(int exponentBits, int mantissaBits) {
        this.exponentBits = exponentBits;
        this.mantissaBits = mantissaBits;
    }

    public int bits() {
        return 1 + exponentBits + mantissaBits;
    }

    public int mantissaBits() {
        return mantissaBits;
    }

    public int bias() {
        return (1 << (exponentBits - 1)) - 1;
    }

    public int signBit() {
        return 1 << (bits() - 1);
    }

    /** Returns the bits of the largest finite number. One more is what an overflow gives: infinity, or E4M3's NaN. */
    public int largest() {
        return this == E4M3 ? nan() - 1 : signBit() - (1 << mantissaBits) - 1;
    }

    public int nan() {
        return this == E4M3 ? signBit() - 1 : signBit() - (1 << (mantissaBits - 1));
    }

    /** Returns the number that the low bits stand for. */
    public double decode(long bits) {
        int magnitude = (int) bits & (signBit() - 1);
        double sign = (bits & signBit()) == 0 ? 1 : -1;
        if (magnitude > largest()) {
            return this != E4M3 && magnitude == largest() + 1 ? sign * Double.POSITIVE_INFINITY : Double.NaN;
        }
        int exponent = Math.max(1, magnitude >> mantissaBits);
        return sign
                * Math.scalb((double) (magnitude - ((exponent - 1) << mantissaBits)), exponent - bias() - mantissaBits);
    }

    /** Returns the bits of the nearest number, the even one of two. */
    public int encode(double value) {
        if (Double.isNaN(value)) {
            return nan();
        }
        int exponent = Math.clamp(Math.getExponent(value), 1 - bias(), bias() + 2);
        // The implicit one, or a carry out of the mantissa, adds to the exponent field.
        double steps = Math.rint(Math.scalb(Math.abs(value), mantissaBits - exponent));
        int magnitude = (int) Math.min(((exponent + bias() - 1) << mantissaBits) + steps, largest() + 1);
        return Double.doubleToRawLongBits(value) < 0 ? signBit() | magnitude : magnitude;
    }

    public Shape.Scalar scalar() {
        return new Shape.Scalar(Shape.Numeric.valueOf(name()), bits());
    }
}
