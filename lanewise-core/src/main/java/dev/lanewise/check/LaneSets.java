package dev.lanewise.check;

import java.util.Arrays;

/** Work on the lanes of a mask. */
public final class LaneSets {
    private LaneSets() {}

    /** Returns how many lanes from {@code first} up to {@code end} are on. */
    public static int count(long[] mask, int first, int end) {
        int count = 0;
        for (int word = first >> 6; word < mask.length && word << 6 < end; word++) {
            long bits = word << 6 < first ? mask[word] & -1L << first : mask[word];
            count += Long.bitCount(end - (word << 6) < 64 ? bits & ~(-1L << end) : bits);
        }
        return count;
    }

    public static void or(long[] target, long[] added) {
        for (int word = 0; word < target.length; word++) {
            target[word] |= added[word];
        }
    }

    public static long[] and(long[] a, long[] b, long[] result) {
        for (int word = 0; word < result.length; word++) {
            result[word] = a[word] & b[word];
        }
        return result;
    }

    public static long[] andNot(long[] a, long[] b, long[] result) {
        for (int word = 0; word < result.length; word++) {
            result[word] = a[word] & ~b[word];
        }
        return result;
    }

    public static void fill(int[] target, long[] lanes, int value) {
        for (int word = 0; word < lanes.length; word++) {
            if (lanes[word] == -1) {
                Arrays.fill(target, word << 6, (word + 1) << 6, value);
                continue;
            }
            for (long rest = lanes[word]; rest != 0; rest &= rest - 1) {
                target[(word << 6) + Long.numberOfTrailingZeros(rest)] = value;
            }
        }
    }

    public static void copy(int[] source, int[] target, long[] lanes) {
        for (int word = 0; word < lanes.length; word++) {
            if (lanes[word] == -1) {
                System.arraycopy(source, word << 6, target, word << 6, 64);
                continue;
            }
            for (long rest = lanes[word]; rest != 0; rest &= rest - 1) {
                int lane = (word << 6) + Long.numberOfTrailingZeros(rest);
                target[lane] = source[lane];
            }
        }
    }
}
