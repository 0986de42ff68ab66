package dev.lanewise.raster;

/**
 * A convex figure to scan: a triangle, the rectangle of a line or the square of a point. Its corners are fixed-point
 * and run clockwise on the screen. Mutable, to be reused.
 */
final class Polygon {
    /** A triangle repeats its last corner. */
    final int[] x = new int[4];

    final int[] y = new int[4];

    /** How many of {@link #a}, {@link #b} and {@link #c} the values are interpolated between. */
    int sources;

    WindowVertex a = new WindowVertex();
    WindowVertex b = a;
    WindowVertex c = a;
    int primitive;
    int viewport;
    int layer;
    boolean frontFacing;
    double depthBias;
    float pointSize;

    void corner(int n, int cornerX, int cornerY) {
        x[n] = cornerX;
        y[n] = cornerY;
    }

    static int least(int[] values) {
        return Math.min(Math.min(values[0], values[1]), Math.min(values[2], values[3]));
    }

    static int greatest(int[] values) {
        return Math.max(Math.max(values[0], values[1]), Math.max(values[2], values[3]));
    }
}
