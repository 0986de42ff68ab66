package dev.lanewise.raster;

/** {@code VkPolygonMode}. */
public enum PolygonMode {
    FILL,
    LINE,
    POINT
}
