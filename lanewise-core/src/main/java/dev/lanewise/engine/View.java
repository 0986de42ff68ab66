package dev.lanewise.engine;

import dev.lanewise.memory.Storage;

/**
 * A memory as one batch sees it. Word {@code index} of a lane is word {@code base + index * scale + laneOffsets[lane]}
 * of the storage, for an index below {@code limit}. The words around those may be another's, or not mapped at all.
 *
 * @param bytes the size; the last word may be partly outside it
 * @param owner who else can touch it
 */
public record View(Storage storage, int base, int limit, int scale, int[] laneOffsets, int bytes, Owner owner) {
    /** Who can touch a memory. */
    public enum Owner {
        INVOCATION,
        /** Only the thread that runs the batch. */
        WORKGROUP,
        DEVICE
    }

    /** Returns the place in {@link #storage} of a lane's word, or -1 if it is out of bounds. */
    public int place(int index, int lane) {
        return index >= 0 && index < limit ? base + index * scale + laneOffsets[lane] : -1;
    }

    /** Returns a lane's word, or zero if it is out of bounds. */
    public int word(int index, int lane) {
        int place = place(index, lane);
        return place < 0 ? 0 : storage.word(place);
    }
}
