package dev.lanewise.raster;

import java.util.function.Consumer;

/**
 * Finds the quads that a polygon covers within a rectangle of pixels. Edge functions are exact, and a sample on an
 * edge belongs to the polygon only if that is a top or left edge, so polygons that share an edge never both have it.
 */
final class ScanConverter implements Consumer<Polygon> {
    /** Quads come in squares of this many pixels a side, so that a batch holds neighbours. */
    static final int BLOCK = 16;

    /** Takes the quads of one polygon after another. */
    interface Quads {
        /** Announces the polygon whose quads follow, and a pixel near them. */
        void begin(Polygon polygon, int x, int y);

        /** Takes the quad whose upper left pixel is given, with a {@link Coverage} that is not empty. */
        void add(int x, int y, long coverage);
    }

    private static final int EDGES = 4;

    private final Quads quads;
    private final int samples;
    private final int[] sampleX;
    private final int[] sampleY;
    private final int nearest;
    private final int farthest;

    /** An edge function is {@code at + perX * x + perY * y} of a fixed-point position, and negative outside. */
    private final long[] at = new long[EDGES];

    private final long[] perX = new long[EDGES];
    private final long[] perY = new long[EDGES];
    private Rectangle scissor = new Rectangle(0, 0, 0, 0);
    private boolean begun;

    ScanConverter(int samples, Quads quads) {
        this.quads = quads;
        this.samples = samples;
        this.sampleX = new int[samples];
        this.sampleY = new int[samples];
        for (int n = 0; n < samples; n++) {
            sampleX[n] = SampleLocations.x(samples, n) * WindowVertex.PIXEL / 16;
            sampleY[n] = SampleLocations.y(samples, n) * WindowVertex.PIXEL / 16;
        }
        this.nearest = samples == 1 ? WindowVertex.PIXEL / 2 : 0;
        this.farthest = samples == 1 ? WindowVertex.PIXEL / 2 : WindowVertex.PIXEL - 1;
    }

    /** Sets the pixels that may be covered. */
    void within(Rectangle pixels) {
        scissor = pixels;
    }

    @Override
    public void accept(Polygon polygon) {
        int left = Math.max(scissor.left(), firstPixel(Polygon.least(polygon.x)));
        int right = Math.min(scissor.right(), endPixel(Polygon.greatest(polygon.x)));
        int top = Math.max(scissor.top(), firstPixel(Polygon.least(polygon.y)));
        int bottom = Math.min(scissor.bottom(), endPixel(Polygon.greatest(polygon.y)));
        if (left >= right || top >= bottom) {
            return;
        }
        for (int n = 0; n < EDGES; n++) {
            long alongX = (long) polygon.x[(n + 1) % EDGES] - polygon.x[n];
            long alongY = (long) polygon.y[(n + 1) % EDGES] - polygon.y[n];
            boolean owned = alongY < 0 || (alongY == 0 && alongX >= 0);
            perX[n] = -alongY;
            perY[n] = alongX;
            at[n] = alongY * polygon.x[n] - alongX * polygon.y[n] - (owned ? 0 : 1);
        }
        begun = false;
        if (right - left <= BLOCK) {
            scan(polygon, left, top, right, bottom, false);
            return;
        }
        for (int x = left & -BLOCK; x < right; x += BLOCK) {
            block(polygon, Math.max(x, left), top, Math.min(x + BLOCK, right), bottom);
        }
    }

    /** Returns the first pixel with a sample at or after a fixed-point position. */
    int firstPixel(int position) {
        return (position - farthest + WindowVertex.PIXEL - 1) >> WindowVertex.SUBPIXEL_BITS;
    }

    /** Returns the first pixel with no sample at or before a fixed-point position. */
    int endPixel(int position) {
        return ((position - nearest) >> WindowVertex.SUBPIXEL_BITS) + 1;
    }

    private void block(Polygon polygon, int left, int top, int right, int bottom) {
        boolean whole = true;
        for (int n = 0; n < EDGES; n++) {
            long corner = at[n] + (perX[n] * left + perY[n] * top) * WindowVertex.PIXEL;
            long across = perX[n] * (right - left) * WindowVertex.PIXEL;
            long down = perY[n] * (bottom - top) * WindowVertex.PIXEL;
            if (corner + Math.max(across, 0) + Math.max(down, 0) < 0) {
                return;
            }
            whole &= corner + Math.min(across, 0) + Math.min(down, 0) >= 0;
        }
        scan(polygon, left, top, right, bottom, whole);
    }

    private void scan(Polygon polygon, int left, int top, int right, int bottom, boolean whole) {
        long full = Coverage.full(samples);
        for (int y = top & ~1; y < bottom; y += 2) {
            long rows = full & (y < top ? ~Coverage.TOP : -1) & (y + 1 == bottom ? Coverage.TOP : -1);
            for (int x = left & ~1; x < right; x += 2) {
                long coverage = rows & (x < left ? ~Coverage.LEFT : -1) & (x + 1 == right ? Coverage.LEFT : -1);
                if (!whole) {
                    coverage &= ~outside(x, y);
                }
                if (coverage != 0) {
                    if (!begun) {
                        begun = true;
                        quads.begin(polygon, x, y);
                    }
                    quads.add(x, y, coverage);
                }
            }
        }
    }

    private long outside(int x, int y) {
        long outside = 0;
        for (int sample = 0; sample < samples; sample++) {
            long atX = (long) x * WindowVertex.PIXEL + sampleX[sample];
            long atY = (long) y * WindowVertex.PIXEL + sampleY[sample];
            long upperLeft = 0;
            long upperRight = 0;
            long lowerLeft = 0;
            long lowerRight = 0;
            for (int n = 0; n < EDGES; n++) {
                long value = at[n] + perX[n] * atX + perY[n] * atY;
                long across = perX[n] * WindowVertex.PIXEL;
                long below = value + perY[n] * WindowVertex.PIXEL;
                upperLeft |= value;
                upperRight |= value + across;
                lowerLeft |= below;
                lowerRight |= below + across;
            }
            long signs = upperLeft >>> 63 | upperRight >>> 63 << 16 | lowerLeft >>> 63 << 32 | lowerRight >>> 63 << 48;
            outside |= signs << sample;
        }
        return outside;
    }
}
