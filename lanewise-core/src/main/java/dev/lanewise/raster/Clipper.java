package dev.lanewise.raster;

/** Cuts a line or a triangle down to the part inside the clip volume. One for each thread. */
final class Clipper {
    /** Each plane can add a corner to a convex polygon; rounding can add more, and past this many it is dropped. */
    static final int MAX_CORNERS = 32;

    private static final int W = 3;
    private static final int SECOND = 4;
    private static final int THIRD = 5;
    private static final int DISTANCES = 6;
    private static final int WORDS = DISTANCES + Primitives.Layout.MAX_DISTANCES;

    /** The planes are the four sides, the near and the far plane, and then the clip distances. */
    private static final int NEAR = 4;

    private static final int FAR = 5;

    private final Projection projection;
    private double[] points = new double[MAX_CORNERS * WORDS];
    private double[] next = new double[MAX_CORNERS * WORDS];
    private double reach;

    Clipper(Projection projection) {
        this.projection = projection;
    }

    /** Writes the corners of what is left of a primitive, and returns how many there are. */
    int clip(Primitives primitives, int primitive, int viewport, WindowVertex[] corners) {
        int count = primitives.corners();
        int distances = primitives.layout().clipDistances();
        boolean closed = count == 3;
        reach = closed ? projection.guard() : 1;
        for (int n = 0; n < count; n++) {
            load(primitives, primitives.vertex(primitive, n), n);
        }
        for (int plane = 0; plane < DISTANCES + distances && count > 0; plane++) {
            if (projection.clipsDepth() || (plane != NEAR && plane != FAR)) {
                count = cut(plane, count, closed);
            }
        }
        for (int n = 0; n < count; n++) {
            int at = n * WORDS;
            if (!(points[at + W] > 0)) {
                // Inside the sides only the eye itself has no positive w, and what touches it is seen edge on.
                return 0;
            }
            WindowVertex corner = corners[n];
            projection.place(viewport, points[at], points[at + 1], points[at + 2], points[at + W], corner);
            corner.second = points[at + SECOND] * corner.inverseW;
            corner.third = points[at + THIRD] * corner.inverseW;
        }
        return count < primitives.corners() ? 0 : count;
    }

    private void load(Primitives primitives, int vertex, int place) {
        int at = place * WORDS;
        for (int word = 0; word <= W; word++) {
            points[at + word] = primitives.value(vertex, word);
        }
        points[at + 2] = projection.z(points[at + 2], points[at + W]);
        points[at + SECOND] = place == 1 ? 1 : 0;
        points[at + THIRD] = place == 2 ? 1 : 0;
        for (int n = 0; n < primitives.layout().clipDistances(); n++) {
            float distance = primitives.value(vertex, Primitives.DISTANCES + n);
            points[at + DISTANCES + n] = Math.clamp(distance, -Float.MAX_VALUE, Float.MAX_VALUE);
        }
    }

    private int cut(int plane, int count, boolean closed) {
        int kept = 0;
        for (int n = 0; n < count; n++) {
            if (kept + 2 > MAX_CORNERS) {
                return 0;
            }
            int from = n * WORDS;
            int to = (n + 1) % count * WORDS;
            boolean inside = distance(plane, from) >= 0;
            if (inside) {
                System.arraycopy(points, from, next, WORDS * kept++, WORDS);
            }
            if ((closed || n + 1 < count) && inside != (distance(plane, to) >= 0)) {
                // Always from the inside, so that two triangles agree on where their shared edge ends.
                intersect(plane, inside ? from : to, inside ? to : from, WORDS * kept++);
            }
        }
        double[] previous = points;
        points = next;
        next = previous;
        return kept;
    }

    private void intersect(int plane, int inside, int outside, int at) {
        double near = distance(plane, inside);
        double far = -distance(plane, outside);
        // Stepping from the nearer end keeps the precision where the other is huge.
        int from = near <= far ? inside : outside;
        int to = near <= far ? outside : inside;
        double step = Math.min(near, far) / (near + far);
        for (int word = 0; word < WORDS; word++) {
            next[at + word] = points[from + word] + step * (points[to + word] - points[from + word]);
        }
        if (plane < NEAR) {
            next[at + plane / 2] = (plane % 2 == 0 ? -reach : reach) * next[at + W];
        } else if (plane <= FAR) {
            next[at + 2] = plane == NEAR ? 0 : next[at + W];
        }
    }

    private double distance(int plane, int at) {
        if (plane < NEAR) {
            double along = points[at + plane / 2];
            return reach * points[at + W] + (plane % 2 == 0 ? along : -along);
        }
        if (plane <= FAR) {
            return plane == NEAR ? points[at + 2] : points[at + W] - points[at + 2];
        }
        return points[at + plane];
    }
}
