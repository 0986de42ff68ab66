package dev.lanewise.raster;

/** {@code VkStencilOp}. */
public enum StencilOp {
    KEEP,
    ZERO,
    REPLACE,
    INCREMENT_AND_CLAMP,
    DECREMENT_AND_CLAMP,
    INVERT,
    INCREMENT_AND_WRAP,
    DECREMENT_AND_WRAP;

    /** Returns the new 8-bit value. */
    int apply(int stored, int reference) {
        int value = switch (this) {
            case KEEP -> stored;
            case ZERO -> 0;
            case REPLACE -> reference;
            case INCREMENT_AND_CLAMP -> Math.min(stored + 1, 0xFF);
            case DECREMENT_AND_CLAMP -> Math.max(stored - 1, 0);
            case INVERT -> ~stored;
            case INCREMENT_AND_WRAP -> stored + 1;
            case DECREMENT_AND_WRAP -> stored - 1;
        };
        return value & 0xFF;
    }
}
