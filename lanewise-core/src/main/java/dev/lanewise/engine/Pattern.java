package dev.lanewise.engine;

/** The per-lane part of an index that is the same in every batch, studied once. */
final class Pattern {
    private final int[] offsets;
    private final int[] laneOffsets;
    private final int lowest;
    private final int highest;

    /** The length, a power of two, of the aligned runs of lanes whose words are consecutive. */
    private final int run;

    Pattern(int[] indices, long[] populated, View view) {
        this.offsets = new int[indices.length];
        this.laneOffsets = view.laneOffsets();
        int low = Integer.MAX_VALUE;
        int high = Integer.MIN_VALUE;
        int breaks = Integer.highestOneBit(indices.length);
        int source = Masks.next(populated, 0);
        for (int lane = 0; lane < indices.length; lane++) {
            // An empty lane repeats a neighbour, so that reading all lanes is as safe as reading the real ones.
            source = Masks.get(populated, lane) ? lane : source;
            int index = indices[source];
            offsets[lane] = index * view.scale() + laneOffsets[source];
            low = Math.min(low, index);
            high = Math.max(high, index);
            breaks |= lane > 0 && offsets[lane] != offsets[lane - 1] + 1 ? lane : 0;
        }
        this.lowest = low;
        this.highest = high;
        this.run = Integer.lowestOneBit(breaks);
    }

    boolean fits(View view) {
        return view.laneOffsets() == laneOffsets;
    }

    /** Returns whether every lane, on or off, is in bounds. */
    boolean within(int uniform, View view) {
        return (long) uniform + lowest >= 0 && (long) uniform + highest < view.limit();
    }

    /** Returns each lane's distance in the memory's array from where the uniform part alone leads. */
    int[] offsets() {
        return offsets;
    }

    int run() {
        return run;
    }
}
