package dev.lanewise.llvm.analysis;

import java.util.Arrays;

/**
 * How a value differs between the lanes of any one vector, on or off. The vector falls into aligned groups, and lane
 * {@code n} holds its group's <i>base</i> plus {@code deltas[n]}. Of a type other than {@code I32} it only says which
 * lanes are equal.
 *
 * @param group the lanes in a group: a power of two, and 1 where nothing is known
 * @param alignment how many low bits of every base are zero; with 32, the deltas are the value
 * @param certain false for a guess, which code must test before it relies on it
 */
public record Stride(int group, int[] deltas, int alignment, boolean certain) {
    static Stride uniform(int width, int group, int alignment) {
        return new Stride(group, new int[width], Math.min(32, alignment), true);
    }

    static Stride constant(int width, int value) {
        int[] deltas = new int[width];
        Arrays.fill(deltas, value);
        return new Stride(width, deltas, 32, true);
    }

    /** Returns the guess that lanes hold multiples of {@code step} in a row. */
    public static Stride guess(int width, int step) {
        int[] deltas = new int[width];
        for (int lane = 0; lane < width; lane++) {
            deltas[lane] = lane * step;
        }
        return new Stride(width, deltas, 0, false);
    }

    /** Returns what all the vectors of a pattern have in common. */
    static Stride of(int[] lanes, int width) {
        int group = width;
        int bases = 0;
        for (int lane = width; lane < lanes.length; lane++) {
            int base = lanes[lane] - lanes[lane % width];
            bases |= base;
            if (lane % width != 0 && base != lanes[lane - 1] - lanes[lane % width - 1]) {
                group = Math.min(group, Integer.lowestOneBit(lane % width));
            }
        }
        return new Stride(group, Arrays.copyOf(lanes, width), Integer.numberOfTrailingZeros(bases), true);
    }

    /** Returns a lane's distance from the first of a group of this size, which must be at most {@link #group}. */
    public int distance(int lane, int size) {
        return deltas[lane] - deltas[lane & -size];
    }

    /** Returns the size of the groups in which the bits from {@code shift} up are equal in all deltas. */
    int equalGroup(int shift) {
        int size = group;
        for (int lane = 1; lane < deltas.length && shift < 32; lane++) {
            if (deltas[lane] >> shift != deltas[lane - 1] >> shift) {
                size = Math.min(size, Integer.lowestOneBit(lane));
            }
        }
        return size;
    }

    /** Returns the size of the groups whose lanes are equal. */
    public int equalGroup() {
        return equalGroup(0);
    }

    /** Returns how many low bits are zero in every lane. */
    int trailingZeros() {
        int bits = 0;
        for (int delta : deltas) {
            bits |= delta;
        }
        return Math.min(alignment, Integer.numberOfTrailingZeros(bits));
    }

    Stride asGuess() {
        return new Stride(group, deltas, alignment, false);
    }

    /** Returns what holds of a value that is either this or the other. */
    Stride meet(Stride other) {
        int size = Math.min(group, other.group);
        int differences = 0;
        for (int lane = 0; lane < deltas.length; lane++) {
            int difference = deltas[lane] - other.deltas[lane];
            differences |= difference;
            if (lane > 0 && difference != deltas[lane - 1] - other.deltas[lane - 1]) {
                size = Math.min(size, Integer.lowestOneBit(lane));
            }
        }
        int zeros = Math.min(Math.min(alignment, other.alignment), Integer.numberOfTrailingZeros(differences));
        return new Stride(size, deltas, zeros, certain && other.certain);
    }

    /** Returns whether a result of {@link #meet} has lost nothing. */
    boolean isAsStrongAs(Stride before) {
        return group == before.group && alignment == before.alignment && certain == before.certain;
    }
}
