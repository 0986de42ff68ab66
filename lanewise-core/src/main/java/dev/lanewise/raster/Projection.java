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
    private int[] positions = new int[0];
    private double[] depths = new double[0];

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
            positions = new int[2 * count];
            depths = new double[2 * count];
        }
    }

    /** Classifies some vertices, and places them in viewport 0. Threads may take different vertices at once. */
    void project(Primitives primitives, int from, int end) {
        WindowVertex scratch = new WindowVertex();
        for (int vertex = from; vertex < end; vertex++) {
            double x = primitives.value(vertex, 0);
            double y = primitives.value(vertex, 1);
            double w = primitives.value(vertex, 3);
            double z = z(primitives.value(vertex, 2), w);
            codes[vertex] = classify(x, y, z, w) | classifyDistances(primitives, vertex);
            place(0, x, y, z, w, scratch);
            positions[2 * vertex] = scratch.x;
            positions[2 * vertex + 1] = scratch.y;
            depths[2 * vertex] = scratch.depth;
            depths[2 * vertex + 1] = scratch.inverseW;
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
        return positions[2 * vertex];
    }

    int y(int vertex) {
        return positions[2 * vertex + 1];
    }

    /** Fills in a corner from a vertex that needs no clipping, and is its primitive's first, second or third. */
    void load(int vertex, int place, WindowVertex into) {
        into.x = positions[2 * vertex];
        into.y = positions[2 * vertex + 1];
        into.depth = depths[2 * vertex];
        into.inverseW = depths[2 * vertex + 1];
        into.second = place == 1 ? into.inverseW : 0;
        into.third = place == 2 ? into.inverseW : 0;
    }

    /** Applies the perspective division and the viewport transform. */
    void place(int viewportIndex, double x, double y, double z, double w, WindowVertex into) {
        Viewport viewport = viewports.get(viewportIndex);
        double inverse = 1 / w;
        into.x = snap(viewport.x() + 0.5 * viewport.width() * (x * inverse + 1));
        into.y = snap(viewport.y() + 0.5 * viewport.height() * (y * inverse + 1));
        into.depth = viewport.minDepth() + ((double) viewport.maxDepth() - viewport.minDepth()) * (z * inverse);
        into.inverseW = inverse;
    }

    private static int snap(double pixels) {
        int limit = 2 * GUARD_BAND * WindowVertex.PIXEL;
        return Math.max(-limit, Math.min(limit, (int) Math.rint(pixels * WindowVertex.PIXEL)));
    }
}
