package dev.lanewise.raster;

/** The quads that one polygon covers in one block of pixels. Mutable, to be reused. */
final class Quads {
    /** A block that is not aligned has one more column and row of quads, and a place is written before it is counted. */
    private static final int CAPACITY = (ScanConverter.BLOCK / 2 + 1) * (ScanConverter.BLOCK / 2 + 1) + 1;

    /** Each quad's upper left pixel. */
    final int[] x = new int[CAPACITY];

    final int[] y = new int[CAPACITY];

    /** The {@link Coverage} of each. */
    final long[] coverage = new long[CAPACITY];

    int count;
}
