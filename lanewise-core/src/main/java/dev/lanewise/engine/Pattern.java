package dev.lanewise.engine;

import org.jspecify.annotations.Nullable;

/** The per-lane part of an index that is the same in every batch, studied once. Immutable but for a note of the JIT's. */
public final class Pattern {
    private final int[] indices;
    private final int[] offsets;
    private final long[] populated;
    private final int[] laneOffsets;
    private final int lowest;
    private final int highest;

    /** The length, a power of two, of the aligned runs of lanes whose words are consecutive. */
    private final int run;

    private @Nullable Object note;

    Pattern(int[] perLane, long[] populated, View view) {
        this.indices = perLane.clone();
        this.offsets = new int[indices.length];
        this.populated = populated;
        this.laneOffsets = view.laneOffsets();
        int low = Integer.MAX_VALUE;
        int high = Integer.MIN_VALUE;
        int breaks = Integer.highestOneBit(indices.length);
        int source = Masks.next(populated, 0);
        for (int lane = 0; lane < indices.length; lane++) {
            // An empty lane repeats a neighbour, so that reading all lanes is as safe as reading the real ones.
            source = Masks.get(populated, lane) ? lane : source;
            int index = indices[source];
            indices[lane] = index;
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
    public boolean within(int uniform, View view) {
        return (long) uniform + lowest >= 0 && (long) uniform + highest < view.limit();
    }

    /** Returns each lane's part of the index. */
    public int[] indices() {
        return indices;
    }

    /** Returns each lane's distance in the memory's array from where the uniform part alone leads. */
    public int[] offsets() {
        return offsets;
    }

    /** Returns the lanes that ever hold an invocation. */
    public long[] populated() {
        return populated;
    }

    int run() {
        return run;
    }

    /** Returns what the accelerator has worked out about this pattern. */
    public @Nullable Object note() {
        return note;
    }

    public void note(Object workedOut) {
        note = workedOut;
    }
}
