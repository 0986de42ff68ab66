package dev.lanewise.raster;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sorts primitives into bins, each a band of rows. A bin is drawn by one thread and in the primitives' order, so every
 * pixel sees that order, and which quads share a subgroup does not depend on the number of threads.
 */
final class Bins {
    static final int ROWS = ScanConverter.BLOCK;

    /** Primitives to a call. HotSpot optimises a method that is called often much sooner than one long loop. */
    private static final int STEP = 64;

    private final RasterizationState state;
    private final Projection projection;
    private final Viewports viewports;
    private final int[] @Nullable [] primitives;
    private final int[] counts;
    private @Nullable Setup setup;
    private int left;
    private int top;
    private int right;
    private int bottom;
    private long area;

    Bins(RasterizationState state, Projection projection, Viewports viewports) {
        this.state = state;
        this.projection = projection;
        this.viewports = viewports;
        int count = Math.ceilDiv(Math.max(viewports.bounds().bottom(), 0), ROWS);
        this.primitives = new int[count][];
        this.counts = new int[count];
    }

    /** Sorts primitives whose vertices have been projected, in place of those before. */
    void sort(Primitives source) {
        Arrays.fill(counts, 0);
        left = Integer.MAX_VALUE;
        top = Integer.MAX_VALUE;
        right = 0;
        bottom = 0;
        area = 0;
        boolean triangles = state.polygonMode() == PolygonMode.FILL && source.corners() == 3;
        for (int first = 0; first < source.count(); first += STEP) {
            sort(source, triangles, first, Math.min(first + STEP, source.count()));
        }
    }

    private void sort(Primitives source, boolean triangles, int first, int end) {
        boolean oneViewport = source.layout().viewportIndex() == null;
        for (int primitive = first; primitive < end; primitive++) {
            int a = source.vertex(primitive, 0);
            int b = source.vertex(primitive, 1);
            int c = source.vertex(primitive, 2);
            int codes = projection.codes(a, b, c);
            if (codes != 0 && projection.rejects(a, b, c)) {
                continue;
            }
            if (triangles
                    && (codes & Setup.clipCodes(3)) == 0
                    && (oneViewport || projection.viewportOf(source, primitive) == 0)) {
                triangle(primitive, a, b, c);
            } else {
                setup = setup != null ? setup : new Setup(state, projection, 0, this::enter);
                setup.add(source, primitive, 0);
            }
        }
    }

    private void triangle(int primitive, int a, int b, int c) {
        int ax = projection.x(a);
        int ay = projection.y(a);
        int bx = projection.x(b);
        int by = projection.y(b);
        int cx = projection.x(c);
        int cy = projection.y(c);
        if (state.cullMode() != CullMode.NONE) {
            long twiceArea = (long) (bx - ax) * (cy - ay) - (long) (cx - ax) * (by - ay);
            if (state.cullMode().culls(state.frontFace() == FrontFace.CLOCKWISE ? twiceArea > 0 : twiceArea < 0)) {
                return;
            }
        }
        enter(
                primitive,
                viewports.scissor(0),
                Math.min(ax, Math.min(bx, cx)),
                Math.min(ay, Math.min(by, cy)),
                Math.max(ax, Math.max(bx, cx)),
                Math.max(ay, Math.max(by, cy)));
    }

    /** Returns the bins that some primitive may touch. */
    int[] busy() {
        int[] busy = new int[counts.length];
        int found = 0;
        for (int bin = 0; bin < counts.length; bin++) {
            if (counts[bin] > 0) {
                busy[found++] = bin;
            }
        }
        return Arrays.copyOf(busy, found);
    }

    /** Returns a rectangle around every pixel that may be covered. */
    Rectangle bounds() {
        return area == 0 ? Rectangle.EMPTY : new Rectangle(left, top, right, bottom);
    }

    /** Returns about how many lanes the primitives will take, with one sample to a pixel. */
    long area() {
        return area;
    }

    /** Returns how many primitives may touch a bin. */
    int size(int bin) {
        return counts[bin];
    }

    /** Returns an array that starts with the primitives of a bin that has some. */
    int[] primitives(int bin) {
        return Objects.requireNonNull(primitives[bin]);
    }

    /** Returns the pixels of a bin that may be covered through a viewport. */
    Rectangle pixels(int bin, int viewport) {
        return viewports
                .scissor(viewport)
                .intersection(new Rectangle(0, bin * ROWS, Integer.MAX_VALUE, (bin + 1) * ROWS));
    }

    private void enter(Polygon polygon) {
        enter(
                polygon.primitive,
                viewports.scissor(polygon.viewport),
                Polygon.least(polygon.x),
                Polygon.least(polygon.y),
                Polygon.greatest(polygon.x),
                Polygon.greatest(polygon.y));
    }

    /** Takes a box in fixed point. A sample on its right or lower side is never covered. */
    private void enter(int primitive, Rectangle scissor, int minX, int minY, int maxX, int maxY) {
        int firstX = Math.max(minX >> WindowVertex.SUBPIXEL_BITS, scissor.left());
        int firstY = Math.max(minY >> WindowVertex.SUBPIXEL_BITS, scissor.top());
        int endX = Math.min(((maxX - 1) >> WindowVertex.SUBPIXEL_BITS) + 1, scissor.right());
        int endY = Math.min(((maxY - 1) >> WindowVertex.SUBPIXEL_BITS) + 1, scissor.bottom());
        if (firstX >= endX || firstY >= endY) {
            return;
        }
        left = Math.min(left, firstX);
        top = Math.min(top, firstY);
        right = Math.max(right, endX);
        bottom = Math.max(bottom, endY);
        area += (long) (endX - firstX + 1) * (endY - firstY + 1);
        add(firstY / ROWS, primitive);
        for (int bin = firstY / ROWS + 1; bin * ROWS < endY; bin++) {
            add(bin, primitive);
        }
    }

    private void add(int bin, int primitive) {
        int count = counts[bin];
        int[] list = primitives[bin];
        if (list == null || count == list.length) {
            list = list == null ? new int[8] : Arrays.copyOf(list, 2 * count);
            primitives[bin] = list;
        }
        if (count == 0 || list[count - 1] != primitive) {
            list[count] = primitive;
            counts[bin] = count + 1;
        }
    }
}
