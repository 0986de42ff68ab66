package dev.lanewise.raster;

/** The view volume and the viewport transform, and where they put the vertices of some {@link Primitives}. */
final class Projection {
    /** Triangles are clipped only this many pixels from the viewport's centre, which keeps edge functions in a long. */
    private static final int GUARD_BAND = 1 << 19;

    /** The codes for lying beyond the four sides of the view volume. */
    static final int SIDES = 0xF;

    static final int DEPTH_PLANES = 0x30;
    static final int CLIP_DISTANCES = 0xFF << 8;
    private static final int CULL_DISTANCES = 0xFF << 16;

    /** The code of a vertex that is outside the guard band or behind the eye. */
    static final int UNPROJECTABLE = 1 << 6;

    /** The code of a vertex with a NaN or an infinite position, whose primitives are dropped. */
    private static final int INVALID = 1 << 7;

    private final Viewports viewports;
    private final boolean clipsDepth;
    private final boolean negativeOneToOne;
    private final double guard;
    private int[] codes = new int[0];
    private int[] windowX = new int[0];
    private int[] windowY = new int[0];
    private double[] depths = new double[0];
    private double[] inverseW = new double[0];

    /** Where it can, it lets triangles reach past the viewport, to be cut to whole pixels when they are scanned. */
    Projection(Viewports viewports, RasterizationState state) {
        this.viewports = viewports;
        this.clipsDepth = state.depthClipEnable();
        this.negativeOneToOne = state.negativeOneToOne();
        this.guard = viewports.lieOnPixels() ? GUARD_BAND / viewports.longestSide() : 1;
    }

    /** Returns the z of a position as if the view volume started at z = 0. */
    double z(double z, double w) {
        return negativeOneToOne ? 0.5 * (z + w) : z;
    }

    /** Returns a primitive's viewport. One that does not exist leaves its place undefined, and is taken for 0. */
    int viewportOf(Primitives primitives, int primitive) {
        int index = primitives.flat(primitive, primitives.layout().viewportIndex());
        return index > 0 && index < viewports.count() ? index : 0;
    }

    boolean clipsDepth() {
        return clipsDepth;
    }

    /** Returns how far triangles may reach, in multiples of w. */
    double guard() {
        return guard;
    }

    /** Makes room for this many vertices. */
    void reserve(int count) {
        if (codes.length < count) {
            codes = new int[count];
            windowX = new int[count];
            windowY = new int[count];
            depths = new double[count];
            inverseW = new double[count];
        }
    }

    /** Classifies some vertices, and places them in viewport 0. Threads may take different vertices at once. */
    void project(Primitives primitives, int from, int end) {
        float[] w = primitives.vertices(3);
        Viewport viewport = viewports.get(0);
        classify(primitives.vertices(0), primitives.vertices(1), primitives.vertices(2), w, from, end);
        // HotSpot vectorises these loops only while each is short, and has no branch.
        invert(w, inverseW, from, end);
        snapAll(primitives.vertices(0), viewport.x(), viewport.width(), windowX, from, end);
        snapAll(primitives.vertices(1), viewport.y(), viewport.height(), windowY, from, end);
        placeDepths(primitives.vertices(2), w, viewport, from, end);
        boolean distances =
                primitives.layout().clipDistances() + primitives.layout().cullDistances() > 0;
        for (int vertex = from; distances && vertex < end; vertex++) {
            codes[vertex] |= classifyDistances(primitives, vertex);
        }
    }

    /** Most vertices are inside the view volume, which takes few comparisons to see. */
    private void classify(float[] xs, float[] ys, float[] zs, float[] ws, int from, int end) {
        for (int vertex = from; vertex < end; vertex++) {
            float w = ws[vertex];
            float z = zs[vertex];
            boolean inside =
                    Math.abs(xs[vertex]) < w && Math.abs(ys[vertex]) < w && z >= 0 && z <= w && w <= Float.MAX_VALUE;
            codes[vertex] = inside ? 0 : classify(xs[vertex], ys[vertex], z(z, w), w);
        }
    }

    private int classify(double x, double y, double z, double w) {
        int code = (x < -w ? 1 : 0) | (x > w ? 2 : 0) | (y < -w ? 4 : 0) | (y > w ? 8 : 0);
        if (clipsDepth) {
            code |= (z < 0 ? 0x10 : 0) | (z > w ? 0x20 : 0);
        }
        if (w <= 0 || Math.abs(x) > guard * w || Math.abs(y) > guard * w) {
            code |= UNPROJECTABLE;
        }
        return Double.isFinite(x + y + z + w) ? code : INVALID;
    }

    private static void invert(float[] w, double[] into, int from, int end) {
        for (int vertex = from; vertex < end; vertex++) {
            into[vertex] = 1 / (double) w[vertex];
        }
    }

    /** Leaves nonsense for a vertex that has to be clipped. */
    private void snapAll(float[] along, double start, double extent, int[] into, int from, int end) {
        double[] inverse = inverseW;
        for (int vertex = from; vertex < end; vertex++) {
            into[vertex] = snap(start, extent, along[vertex] * inverse[vertex]);
        }
    }

    private void placeDepths(float[] z, float[] w, Viewport viewport, int from, int end) {
        double[] inverse = inverseW;
        double[] into = depths;
        double least = viewport.minDepth();
        double range = viewport.maxDepth() - least;
        for (int vertex = from; vertex < end; vertex++) {
            into[vertex] = least + range * (z(z[vertex], w[vertex]) * inverse[vertex]);
        }
    }

    private static int classifyDistances(Primitives primitives, int vertex) {
        int clip = primitives.layout().clipDistances();
        int code = 0;
        for (int n = 0; n < clip + primitives.layout().cullDistances(); n++) {
            float distance = primitives.value(vertex, Primitives.DISTANCES + n);
            if (distance < 0) {
                code |= 1 << (n < clip ? 8 + n : 16 + n - clip);
            } else if (n < clip && Float.isNaN(distance)) {
                code |= INVALID;
            }
        }
        return code;
    }

    /** Returns whether nothing of a primitive with these vertices can be seen. */
    boolean rejects(int a, int b, int c) {
        int shared = codes[a] & codes[b] & codes[c];
        return (shared & (SIDES | DEPTH_PLANES | CLIP_DISTANCES | CULL_DISTANCES)) != 0
                || (codes(a, b, c) & INVALID) != 0;
    }

    /** Returns every code that one of the vertices has. */
    int codes(int a, int b, int c) {
        return codes[a] | codes[b] | codes[c];
    }

    /** Returns the fixed-point x in viewport 0 of a vertex that needs no clipping. */
    int x(int vertex) {
        return windowX[vertex];
    }

    int y(int vertex) {
        return windowY[vertex];
    }

    /** Fills in a corner from a vertex that needs no clipping, and is its primitive's first, second or third. */
    void load(int vertex, int place, WindowVertex into) {
        into.x = windowX[vertex];
        into.y = windowY[vertex];
        into.depth = depths[vertex];
        into.inverseW = inverseW[vertex];
        into.second = place == 1 ? into.inverseW : 0;
        into.third = place == 2 ? into.inverseW : 0;
    }

    /** Applies the perspective division and the viewport transform. */
    void place(int viewportIndex, double x, double y, double z, double w, WindowVertex into) {
        Viewport viewport = viewports.get(viewportIndex);
        double inverse = 1 / w;
        int limit = 2 * GUARD_BAND * WindowVertex.PIXEL;
        into.x = Math.clamp(snap(viewport.x(), viewport.width(), x * inverse), -limit, limit);
        into.y = Math.clamp(snap(viewport.y(), viewport.height(), y * inverse), -limit, limit);
        into.depth = viewport.minDepth() + ((double) viewport.maxDepth() - viewport.minDepth()) * (z * inverse);
        into.inverseW = inverse;
    }

    /** Returns the fixed-point position of a normalised device coordinate. */
    private static int snap(double start, double extent, double coordinate) {
        return (int) Math.rint((start + 0.5 * extent * (coordinate + 1)) * WindowVertex.PIXEL);
    }
}
