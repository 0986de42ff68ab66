package dev.lanewise.raster;

/**
 * A vertex in framebuffer space. Clipping makes new ones, so each says how it weighs its primitive's own vertices.
 * Mutable, to be reused.
 */
final class WindowVertex {
    /** Positions are fixed-point numbers with this many fractional bits. */
    static final int SUBPIXEL_BITS = 8;

    static final int PIXEL = 1 << SUBPIXEL_BITS;

    int x;
    int y;
    double depth;
    double inverseW;

    /** The weight of the primitive's second vertex, divided by w. */
    double second;

    /** The weight of the primitive's third vertex, divided by w. */
    double third;
}
