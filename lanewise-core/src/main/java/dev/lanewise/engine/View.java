package dev.lanewise.engine;

import dev.lanewise.memory.Storage;

/**
 * A memory as one batch sees it. Word {@code index} of a lane is {@code words[base + index * scale + laneOffsets[lane]]},
 * for an index below {@code limit}. The array has {@link Storage#PADDING} spare words at both ends, and word 0 is zero.
 *
 * @param bytes the size; the last word may be partly outside it
 * @param owner who else can touch it
 */
public record View(int[] words, int base, int limit, int scale, int[] laneOffsets, int bytes, Owner owner) {
    /** Who can touch a memory. */
    public enum Owner {
        INVOCATION,
        /** Only the thread that runs the batch. */
        WORKGROUP,
        DEVICE
    }

    /** Returns the place in {@link #words} of a lane's word, or -1 if it is out of bounds. */
    public int place(int index, int lane) {
        return index >= 0 && index < limit ? base + index * scale + laneOffsets[lane] : -1;
    }
}
