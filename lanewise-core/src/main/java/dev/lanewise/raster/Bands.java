package dev.lanewise.raster;

import java.util.Arrays;

/**
 * Sorts primitives into bands of rows. A band is drawn by one thread and in the primitives' order, so every pixel sees
 * that order, and which quads share a subgroup does not depend on the number of threads.
 */
final class Bands {
    static final int ROWS = Scanner.BLOCK;

    private final Projection projection;
    private final Rectangle scissor;
    private final boolean filled;
    private final Setup setup;
    private final int[][] primitives;
    private final int[] counts;

    Bands(RasterizationState state, Projection projection, Rectangle scissor) {
        this.projection = projection;
        this.scissor = scissor;
        this.filled = state.polygonMode() == PolygonMode.FILL;
        this.setup = new Setup(state, projection, 0, this::enter);
        int count = Math.ceilDiv(Math.max(scissor.bottom(), 0), ROWS);
        this.primitives = new int[count][0];
        this.counts = new int[count];
    }

    /** Projects and sorts the primitives. Called once. */
    void sort(Primitives source) {
        projection.project(source);

        boolean triangles = filled && source.corners() == 3;
        for (int primitive = 0; primitive < source.count(); primitive++) {
            int a = source.vertex(primitive, 0);
            int b = source.vertex(primitive, 1);
            int c = source.vertex(primitive, 2);
            if (projection.rejects(a, b, c)) {
                continue;
            }
            if (triangles && (projection.codes(a, b, c) & Setup.clipCodes(3)) == 0) {
                int top = Math.min(projection.y(a), Math.min(projection.y(b), projection.y(c)));
                int bottom = Math.max(projection.y(a), Math.max(projection.y(b), projection.y(c)));
                enter(primitive, top, bottom);
            } else {
                setup.add(source, primitive);
            }
        }
    }

    /** Returns the bands that some primitive may touch. */
    int[] busy() {
        int[] busy = new int[counts.length];
        int found = 0;
        for (int band = 0; band < counts.length; band++) {
            if (counts[band] > 0) {
                busy[found++] = band;
            }
        }
        return Arrays.copyOf(busy, found);
    }

    /** Returns how many primitives may touch a band. */
    int size(int band) {
        return counts[band];
    }

    int primitive(int band, int place) {
        return primitives[band][place];
    }

    Rectangle pixels(int band) {
        return scissor.intersection(new Rectangle(0, band * ROWS, scissor.right(), (band + 1) * ROWS));
    }

    private void enter(Outline outline) {
        enter(outline.primitive, Outline.least(outline.y), Outline.greatest(outline.y));
    }

    private void enter(int primitive, int top, int bottom) {
        // A sample on the lowest edge is never covered.
        int last = Math.min((bottom - 1) >> Corner.SUBPIXEL_BITS, scissor.bottom() - 1);
        int first = Math.max(top >> Corner.SUBPIXEL_BITS, scissor.top());
        for (int band = first / ROWS; first <= last && band <= last / ROWS; band++) {
            int count = counts[band];
            if (count > 0 && primitives[band][count - 1] == primitive) {
                continue;
            }
            if (count == primitives[band].length) {
                primitives[band] = Arrays.copyOf(primitives[band], Math.max(16, 2 * count));
            }
            primitives[band][count] = primitive;
            counts[band]++;
        }
    }
}
