package dev.lanewise.raster;

/** The core values of {@code VkBlendOp}. */
public enum BlendOp {
    ADD,
    SUBTRACT,
    REVERSE_SUBTRACT,
    MIN,
    MAX
}
