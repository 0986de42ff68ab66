package dev.lanewise.engine;

/** Sets of lanes, and boolean values, as bits: lane {@code n} is bit {@code n % 64} of word {@code n / 64}. */
public final class Masks {
    private Masks() {}

    public static long[] of(int lanes) {
        return new long[(lanes + 63) >> 6];
    }

    public static boolean get(long[] mask, int lane) {
        return (mask[lane >> 6] & (1L << lane)) != 0;
    }

    public static void set(long[] mask, int lane, boolean on) {
        mask[lane >> 6] = on ? mask[lane >> 6] | (1L << lane) : mask[lane >> 6] & ~(1L << lane);
    }

    /** Returns the first lane of the mask at or after {@code from}, or -1. */
    public static int next(long[] mask, int from) {
        long keep = -1L << from;
        for (int word = from >> 6; word < mask.length; word++, keep = -1) {
            long bits = mask[word] & keep;
            if (bits != 0) {
                return (word << 6) + Long.numberOfTrailingZeros(bits);
            }
        }
        return -1;
    }

    public static boolean any(long[] mask) {
        for (long bits : mask) {
            if (bits != 0) {
                return true;
            }
        }
        return false;
    }

    public static int count(long[] mask) {
        int count = 0;
        for (long bits : mask) {
            count += Long.bitCount(bits);
        }
        return count;
    }
}
