package dev.lanewise.raster;

/** {@code VkBlendFactor}. */
public enum BlendFactor {
    ZERO,
    ONE,
    SRC_COLOR,
    ONE_MINUS_SRC_COLOR,
    DST_COLOR,
    ONE_MINUS_DST_COLOR,
    SRC_ALPHA,
    ONE_MINUS_SRC_ALPHA,
    DST_ALPHA,
    ONE_MINUS_DST_ALPHA,
    CONSTANT_COLOR,
    ONE_MINUS_CONSTANT_COLOR,
    CONSTANT_ALPHA,
    ONE_MINUS_CONSTANT_ALPHA,
    SRC_ALPHA_SATURATE,
    SRC1_COLOR,
    ONE_MINUS_SRC1_COLOR,
    SRC1_ALPHA,
    ONE_MINUS_SRC1_ALPHA;

    /** Returns whether the factor is one minus the one before it. */
    boolean isComplement() {
        return this != SRC_ALPHA_SATURATE && (ordinal() & 1) == (ordinal() < SRC1_COLOR.ordinal() ? 1 : 0);
    }

    boolean isConstant() {
        return compareTo(CONSTANT_COLOR) >= 0 && compareTo(ONE_MINUS_CONSTANT_ALPHA) <= 0;
    }

    boolean readsDestination() {
        return switch (this) {
            case DST_COLOR, ONE_MINUS_DST_COLOR, DST_ALPHA, ONE_MINUS_DST_ALPHA, SRC_ALPHA_SATURATE -> true;
            default -> false;
        };
    }
}
