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
    interface Sink {
        /** Announces the polygon whose quads follow, and a pixel near them. */
        void begin(Polygon polygon, int x, int y);

        /** Takes some quads, none of them empty, and may change them. */
        void add(Quads quads);
    }

    private static final int EDGES = 4;
    private static final int BITS = WindowVertex.SUBPIXEL_BITS;
    private static final int PIXEL = WindowVertex.PIXEL;

    /**
     * The longest side of a small triangle's box. With the quads around it that stays within 11 pixels, where an edge
     * function that counts whole pixels along one axis fits 16 bits.
     */
    private static final int SMALL = 8 * PIXEL;

    private final Sink sink;
    private final Quads quads = new Quads();
    private final int samples;
    private final int[] sampleX;
    private final int[] sampleY;
    private final int nearest;
    private final int farthest;

    /** An edge function is {@code at + perX * x + perY * y} of a fixed-point position, and negative outside. */
    private final long[] at = new long[EDGES];

    private final long[] perX = new long[EDGES];
    private final long[] perY = new long[EDGES];
    private Rectangle scissor = Rectangle.EMPTY;
    private boolean begun;

    ScanConverter(int samples, Sink sink) {
        this.sink = sink;
        this.samples = samples;
        this.sampleX = new int[samples];
        this.sampleY = new int[samples];
        for (int n = 0; n < samples; n++) {
            sampleX[n] = SampleLocations.x(samples, n) * PIXEL / 16;
            sampleY[n] = SampleLocations.y(samples, n) * PIXEL / 16;
        }
        this.nearest = samples == 1 ? PIXEL / 2 : 0;
        this.farthest = samples == 1 ? PIXEL / 2 : PIXEL - 1;
    }

    /** Sets the pixels that may be covered, which are at most {@link #BLOCK} rows. */
    void within(Rectangle pixels) {
        scissor = pixels;
    }

    @Override
    public void accept(Polygon polygon) {
        int minX = Polygon.least(polygon.x);
        int maxX = Polygon.greatest(polygon.x);
        int minY = Polygon.least(polygon.y);
        int maxY = Polygon.greatest(polygon.y);
        int left = Math.max(scissor.left(), firstPixel(minX));
        int right = Math.min(scissor.right(), endPixel(maxX));
        int top = Math.max(scissor.top(), firstPixel(minY));
        int bottom = Math.min(scissor.bottom(), endPixel(maxY));
        if (left >= right || top >= bottom) {
            return;
        }
        begun = false;
        if (samples == 1 && polygon.sources == 3 && Math.max(maxX - minX, maxY - minY) <= SMALL) {
            scanSmall(polygon, left, top, right, bottom);
            hand(polygon);
        } else {
            scanBlocks(polygon, left, top, right, bottom);
        }
    }

    /** Returns the first pixel with a sample at or after a fixed-point position. */
    private int firstPixel(int position) {
        return (position - farthest + PIXEL - 1) >> BITS;
    }

    /** Returns the first pixel with no sample at or before a fixed-point position. */
    private int endPixel(int position) {
        return ((position - nearest) >> BITS) + 1;
    }

    private void hand(Polygon polygon) {
        if (quads.count > 0) {
            if (!begun) {
                begun = true;
                sink.begin(polygon, quads.x[0], quads.y[0]);
            }
            sink.add(quads);
        }
    }

    /** Holds an edge function at all four pixels of a quad in one long, and does not branch on what they cover. */
    private void scanSmall(Polygon polygon, int left, int top, int right, int bottom) {
        int[] xs = polygon.x;
        int[] ys = polygon.y;
        int firstX = left & ~1;
        int firstY = top & ~1;
        long rowA = packedEdge(xs[0], ys[0], xs[1], ys[1], firstX, firstY);
        long rowB = packedEdge(xs[1], ys[1], xs[2], ys[2], firstX, firstY);
        long rowC = packedEdge(xs[2], ys[2], xs[0], ys[0], firstX, firstY);
        long quad = 2 * Coverage.FIRST_SAMPLES;
        long acrossA = (ys[0] - ys[1]) * quad;
        long acrossB = (ys[1] - ys[2]) * quad;
        long downA = (xs[1] - xs[0]) * quad;
        long downB = (xs[2] - xs[1]) * quad;
        long firstColumn = ~(Coverage.LEFT * (left & 1));
        long rows = Coverage.FIRST_SAMPLES & ~(Coverage.TOP * (top & 1));
        int count = 0;
        for (int y = firstY; y < bottom; y += 2) {
            rows &= Coverage.TOP | (y + 1 - bottom) >> 31;
            long wanted = rows & firstColumn;
            long a = rowA;
            long b = rowB;
            long c = rowC;
            for (int x = firstX; x < right; x += 2) {
                long coverage = (a & b & c) >>> 15 & wanted & (Coverage.LEFT | (x + 1 - right) >> 31);
                quads.x[count] = x;
                quads.y[count] = y;
                quads.coverage[count] = coverage;
                count += (int) (-coverage >>> 63);
                wanted = rows;
                a += acrossA;
                b += acrossB;
                c -= acrossA + acrossB;
            }
            rows = Coverage.FIRST_SAMPLES;
            rowA += downA;
            rowB += downB;
            rowC -= downA + downB;
        }
        quads.count = count;
    }

    /** Returns an edge function at a quad's centres, without its subpixel bits, and offset so that bit 15 says inside. */
    private static long packedEdge(int fromX, int fromY, int toX, int toY, int x, int y) {
        int alongX = toX - fromX;
        int alongY = toY - fromY;
        // Negative just for a left or a top edge.
        int notOwned = ~(2 * alongY - (~alongX >>> 31)) >>> 31;
        int value = alongX * (y * PIXEL + PIXEL / 2 - fromY) - alongY * (x * PIXEL + PIXEL / 2 - fromX) - notOwned;
        return ((value >> BITS) + 0x8000L) * Coverage.FIRST_SAMPLES
                - alongY * (Coverage.FIRST_SAMPLES & ~Coverage.LEFT)
                + alongX * (Coverage.FIRST_SAMPLES & ~Coverage.TOP);
    }

    private void scanBlocks(Polygon polygon, int left, int top, int right, int bottom) {
        for (int n = 0; n < EDGES; n++) {
            long alongX = (long) polygon.x[(n + 1) % EDGES] - polygon.x[n];
            long alongY = (long) polygon.y[(n + 1) % EDGES] - polygon.y[n];
            boolean owned = alongY < 0 || (alongY == 0 && alongX >= 0);
            perX[n] = -alongY;
            perY[n] = alongX;
            at[n] = alongY * polygon.x[n] - alongX * polygon.y[n] - (owned ? 0 : 1);
        }
        if (right - left <= BLOCK) {
            block(polygon, left, top, right, bottom);
            return;
        }
        for (int x = left & -BLOCK; x < right; x += BLOCK) {
            block(polygon, Math.max(x, left), top, Math.min(x + BLOCK, right), bottom);
        }
    }

    private void block(Polygon polygon, int left, int top, int right, int bottom) {
        int crossing = 0;
        for (int n = 0; n < EDGES; n++) {
            long corner = at[n] + (perX[n] * left + perY[n] * top) * PIXEL;
            long across = perX[n] * (right - left) * PIXEL;
            long down = perY[n] * (bottom - top) * PIXEL;
            if (corner + Math.max(across, 0) + Math.max(down, 0) < 0) {
                return;
            }
            crossing |= (int) ((corner + Math.min(across, 0) + Math.min(down, 0)) >>> 63) << n;
        }
        cover(left, top, right, bottom);
        for (int rest = crossing; rest != 0; rest &= rest - 1) {
            cut(Integer.numberOfTrailingZeros(rest));
        }
        hand(polygon);
    }

    /** Lists the quads of a rectangle. */
    private void cover(int left, int top, int right, int bottom) {
        long full = Coverage.full(samples);
        int count = 0;
        for (int y = top & ~1; y < bottom; y += 2) {
            long rows = full & (y < top ? ~Coverage.TOP : -1) & (y + 1 == bottom ? Coverage.TOP : -1);
            int first = count;
            for (int x = left & ~1; x < right; x += 2) {
                quads.x[count] = x;
                quads.y[count] = y;
                quads.coverage[count++] = rows;
            }
            quads.coverage[first] &= ~(Coverage.LEFT * (left & 1));
            quads.coverage[count - 1] &= (right & 1) == 0 ? -1 : Coverage.LEFT;
        }
        quads.count = count;
    }

    /** Takes away the samples outside one edge, and the quads that are then empty. */
    private void cut(int edge) {
        long across = perX[edge] * PIXEL;
        long down = perY[edge] * PIXEL;
        int count = 0;
        for (int n = 0; n < quads.count; n++) {
            int x = quads.x[n];
            int y = quads.y[n];
            long corner = at[edge] + across * x + down * y;
            long coverage = quads.coverage[n];
            for (int sample = 0; sample < samples; sample++) {
                long value = corner + perX[edge] * sampleX[sample] + perY[edge] * sampleY[sample];
                long outside = value >>> 63
                        | (value + across) >>> 63 << 16
                        | (value + down) >>> 63 << 32
                        | (value + across + down) >>> 63 << 48;
                coverage &= ~(outside << sample);
            }
            quads.x[count] = x;
            quads.y[count] = y;
            quads.coverage[count] = coverage;
            count += (int) ((coverage | -coverage) >>> 63);
        }
        quads.count = count;
    }
}
