package dev.lanewise.raster;

/** {@code VkFrontFace}. */
public enum FrontFace {
    COUNTER_CLOCKWISE,
    CLOCKWISE
}
