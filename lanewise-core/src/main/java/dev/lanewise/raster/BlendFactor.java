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

    /** Returns the factor for one channel, where 3 is alpha. */
    float of(int channel, float[] source, float[] second, float[] stored, float[] constant) {
        return switch (this) {
            case ZERO -> 0;
            case ONE -> 1;
            case SRC_COLOR -> source[channel];
            case ONE_MINUS_SRC_COLOR -> 1 - source[channel];
            case DST_COLOR -> stored[channel];
            case ONE_MINUS_DST_COLOR -> 1 - stored[channel];
            case SRC_ALPHA -> source[3];
            case ONE_MINUS_SRC_ALPHA -> 1 - source[3];
            case DST_ALPHA -> stored[3];
            case ONE_MINUS_DST_ALPHA -> 1 - stored[3];
            case CONSTANT_COLOR -> constant[channel];
            case ONE_MINUS_CONSTANT_COLOR -> 1 - constant[channel];
            case CONSTANT_ALPHA -> constant[3];
            case ONE_MINUS_CONSTANT_ALPHA -> 1 - constant[3];
            case SRC_ALPHA_SATURATE -> channel == 3 ? 1 : Math.min(source[3], 1 - stored[3]);
            case SRC1_COLOR -> second[channel];
            case ONE_MINUS_SRC1_COLOR -> 1 - second[channel];
            case SRC1_ALPHA -> second[3];
            case ONE_MINUS_SRC1_ALPHA -> 1 - second[3];
        };
    }
}
