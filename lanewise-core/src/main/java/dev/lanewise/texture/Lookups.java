package dev.lanewise.texture;

import dev.lanewise.engine.Masks;

/**
 * The working arrays of the image operation that a thread is carrying out, with an element per lane. A program draws
 * thousands of times a second, so they are kept from one to the next. Only lanes from {@link #from} to {@link #to} count.
 */
final class Lookups {
    private static final ThreadLocal<Lookups> OF_THREAD = ThreadLocal.withInitial(() -> new Lookups(0));

    /** Copies of the operands, since a quad's lanes may be served apart, and results may take the place of operands. */
    final float[][] coordinates;

    final float[] lambdas;

    /** How many samples anisotropic filtering takes, and the span of s and t that they lie along. */
    final int[] taps;

    final float[][] spans;
    final float[][] centres;
    final float[][] sums;

    /** Red, green, blue and alpha before the swizzle. */
    final float[][] texels;

    final int[] words;
    final BatchFiltering filtering;

    int from;
    int to;

    private Lookups(int lanes) {
        coordinates = new float[3][lanes];
        lambdas = new float[lanes];
        taps = new int[lanes];
        spans = new float[2][lanes];
        centres = new float[2][lanes];
        sums = new float[4][lanes];
        texels = new float[4][lanes];
        words = new int[lanes];
        filtering = new BatchFiltering(lanes);
    }

    static Lookups ofThread(int lanes) {
        Lookups lookups = OF_THREAD.get();
        if (lookups.words.length < lanes) {
            lookups = new Lookups(lanes);
            OF_THREAD.set(lookups);
        }
        return lookups;
    }

    /** Narrows the lanes that count to those from the first to the last of a mask that has some. */
    void span(long[] lanes) {
        int word = lanes.length - 1;
        while (lanes[word] == 0) {
            word--;
        }
        from = Masks.next(lanes, 0);
        to = 64 * word + 64 - Long.numberOfLeadingZeros(lanes[word]);
    }
}
