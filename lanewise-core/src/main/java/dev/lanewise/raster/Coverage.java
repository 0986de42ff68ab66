package dev.lanewise.raster;

/** The covered samples of a quad as a {@code long}: 16 bits for each of its four pixels, in row order. */
final class Coverage {
    /** Sample 0 of every pixel. */
    static final long FIRST_SAMPLES = 0x0001_0001_0001_0001L;

    static final long LEFT = 0x0000_FFFF_0000_FFFFL;
    static final long TOP = 0x0000_0000_FFFF_FFFFL;

    private Coverage() {}

    static long full(int samples) {
        return FIRST_SAMPLES * ((1 << samples) - 1);
    }

    /** Returns the sample mask of one pixel. */
    static int of(long coverage, int pixel) {
        return (int) (coverage >>> (16 * pixel)) & 0xFFFF;
    }

    /** Returns four bits that say which pixels have a covered sample. */
    static int pixels(long coverage) {
        long low = 0x7FFF * FIRST_SAMPLES;
        long any = ((((coverage & low) + low) | coverage) >>> 15) & FIRST_SAMPLES;
        return (int) (any | any >>> 15 | any >>> 30 | any >>> 45) & 0xF;
    }

    /** Returns every sample of the pixels that four bits name. */
    static long spread(int pixels) {
        long bits = pixels;
        return ((bits | bits << 15 | bits << 30 | bits << 45) & FIRST_SAMPLES) * 0xFFFF;
    }
}
