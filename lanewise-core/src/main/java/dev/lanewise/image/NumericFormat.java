package dev.lanewise.image;

/** How the bits of a component stand for a number, with the conversions of Vulkan's "Fundamentals" chapter. */
public enum NumericFormat {
    UNORM,
    SNORM,
    USCALED,
    SSCALED,
    UINT,
    SINT,
    UFLOAT,
    SFLOAT,
    /** The colour components of an sRGB format. Its alpha is {@link #UNORM}. */
    SRGB;

    /** Returns whether shaders see integers rather than floats. */
    public boolean isInteger() {
        return this == UINT || this == SINT;
    }

    public boolean isSigned() {
        return this == SNORM || this == SSCALED || this == SINT || this == SFLOAT;
    }

    /** Returns whether values lie within [0, 1], or [-1, 1] where signed. */
    public boolean isNormalized() {
        return this == UNORM || this == SNORM || this == SRGB;
    }

    /** Returns the number that the low {@code bits} of {@code raw} stand for. The rest of {@code raw} is zero. */
    public double decode(long raw, int bits) {
        return switch (this) {
            case UNORM -> raw / (double) mask(bits);
            case SNORM -> Math.max(integer(raw, bits) / (double) mask(bits - 1), -1);
            case USCALED, UINT -> raw >= 0 ? (double) raw : 0x1p64 + (double) raw;
            case SSCALED, SINT -> (double) integer(raw, bits);
            case UFLOAT -> SmallFloats.fromUnsigned((int) raw, bits);
            case SFLOAT -> decodeFloat(raw, bits);
            case SRGB -> Srgb.toLinear((int) raw);
        };
    }

    /** Returns the bits of the nearest number that the format has. Fixed-point formats store NaN as zero. */
    public long encode(double value, int bits) {
        return switch (this) {
            case UNORM -> (long) Math.rint(Math.clamp(value, 0, 1) * (double) mask(bits));
            case SNORM -> (long) Math.rint(Math.clamp(value, -1, 1) * (double) mask(bits - 1)) & mask(bits);
            case USCALED, UINT -> saturate((long) Math.rint(Math.max(value, 0)), bits);
            case SSCALED, SINT -> saturate((long) Math.rint(value), bits);
            case UFLOAT -> SmallFloats.toUnsigned(value, bits);
            case SFLOAT -> encodeFloat(value, bits);
            case SRGB -> Srgb.encode(value);
        };
    }

    /** Returns raw bits as an integer: sign-extended where the format is signed. */
    public long integer(long raw, int bits) {
        return isSigned() ? raw << (64 - bits) >> (64 - bits) : raw;
    }

    /** Returns the bits of the nearest integer that fits. Where the format is unsigned, so is {@code value}. */
    public long saturate(long value, int bits) {
        if (isSigned()) {
            return Math.clamp(value, ~mask(bits - 1), mask(bits - 1)) & mask(bits);
        }
        return Long.compareUnsigned(value, mask(bits)) > 0 ? mask(bits) : value;
    }

    static long mask(int bits) {
        return -1L >>> (64 - bits);
    }

    private static double decodeFloat(long raw, int bits) {
        if (bits == 64) {
            return Double.longBitsToDouble(raw);
        }
        return bits == 32 ? Float.intBitsToFloat((int) raw) : Float.float16ToFloat((short) raw);
    }

    private static long encodeFloat(double value, int bits) {
        if (bits == 64) {
            return Double.doubleToRawLongBits(value);
        }
        return mask(bits) & (bits == 32 ? Float.floatToRawIntBits((float) value) : Float.floatToFloat16((float) value));
    }
}
