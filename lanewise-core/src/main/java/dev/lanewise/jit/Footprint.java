package dev.lanewise.jit;

import dev.lanewise.engine.Masks;
import dev.lanewise.engine.Pattern;
import dev.lanewise.engine.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link Pattern} cut into the CPU's vectors: the form that moves them, and how far each reaches. */
final class Footprint {
    private static final int MOST_WINDOWS = 4;

    final Form form;

    /** Per lane, the offset that the kernel adds to a word: for a gather the lane's own, else its vector's. */
    final int[] table;

    /** Where each window starts, from its vector's offset. */
    final int[] starts;

    private final Pattern pattern;
    private final int width;

    /** Per vector, the lowest and highest index of its lanes, and the lowest and highest offset that is touched. */
    private final int[] extents;

    /** The same for each 64 lanes. */
    private final int[] wordExtents;

    /** The extremes of the offsets at which any vector starts to touch memory. */
    private int lowest = Integer.MAX_VALUE;

    private int highest = Integer.MIN_VALUE;

    private @Nullable Form matched;

    private Footprint(Pattern pattern, int width) {
        this.pattern = pattern;
        this.width = width;
        int[] offsets = pattern.offsets();
        int[] bases = new int[offsets.length];
        int[] relative = relative(bases);
        List<Integer> found = new ArrayList<>();
        this.form = relative == null ? new Form.Gather() : form(relative, found);
        this.table = form instanceof Form.Gather ? offsets : bases;
        this.starts = new int[Math.max(1, found.size())];
        Arrays.setAll(starts, n -> n < found.size() ? found.get(n) : 0);
        this.extents = extents(width);
        this.wordExtents = extents(64);
    }

    /** Returns a pattern's footprint, worked out once. */
    static Footprint of(Pattern pattern) {
        if (pattern.note() instanceof Footprint known) {
            return known;
        }
        Footprint footprint = new Footprint(pattern, VectorModule.LANES);
        pattern.note(footprint);
        return footprint;
    }

    /** Returns each lane's distance from its vector's base if all vectors agree on it, and fills in the bases. */
    private int @Nullable [] relative(int[] bases) {
        int[] offsets = pattern.offsets();
        long[] populated = pattern.populated();
        int[] relative = new int[width];
        boolean[] known = new boolean[width];
        int anchor = Masks.next(populated, 0) % width;
        for (int first = 0; first < offsets.length; first += width) {
            bases[first] = offsets[first + anchor];
            for (int lane = 0; lane < width; lane++) {
                if (Masks.get(populated, first + lane)) {
                    int distance = offsets[first + lane] - bases[first];
                    if ((known[lane] && relative[lane] != distance) || Math.abs((long) distance) > 1 << 29) {
                        return null;
                    }
                    known[lane] = true;
                    relative[lane] = distance;
                }
            }
        }
        // Lanes that are never populated follow their neighbours, in whichever way keeps the form simple.
        boolean same = true;
        for (int distance : relative) {
            same &= distance == 0;
        }
        for (int lane = 1; lane < width && !same; lane++) {
            relative[lane] = known[lane] ? relative[lane] : relative[lane - 1] + 1;
        }
        return relative;
    }

    private Form form(int[] relative, List<Integer> starts) {
        boolean same = true;
        for (int distance : relative) {
            same &= distance == 0;
        }
        if (same) {
            return new Form.Broadcast();
        }
        List<Integer> inPlace = new ArrayList<>();
        List<Form.Window> unmoved = windows(relative, true, inPlace);
        List<Form.Window> moved = windows(relative, false, starts);
        if (unmoved.size() <= Math.min(MOST_WINDOWS, 2 * moved.size())) {
            starts.clear();
            starts.addAll(inPlace);
            return new Form.Windows(unmoved);
        }
        if (moved.size() <= Math.min(MOST_WINDOWS, width / 2)) {
            return new Form.Windows(moved);
        }
        starts.clear();
        return new Form.Gather();
    }

    /** Covers the lanes' words with windows: ones that put each word {@code inPlace}, or else as few as possible. */
    private List<Form.Window> windows(int[] relative, boolean inPlace, List<Integer> starts) {
        List<Form.Window> windows = new ArrayList<>();
        for (int left = (1 << width) - 1; left != 0; left &= ~windows.getLast().lanes()) {
            int start = Integer.MAX_VALUE;
            for (int lane = 0; lane < width; lane++) {
                start = (left >> lane & 1) != 0 ? Math.min(start, relative[lane] - (inPlace ? lane : 0)) : start;
            }
            int lanes = 0;
            List<Integer> positions = new ArrayList<>();
            for (int lane = 0; lane < width; lane++) {
                int position = relative[lane] - start;
                boolean inside = (left >> lane & 1) != 0 && (inPlace ? position == lane : position < width);
                lanes |= inside ? 1 << lane : 0;
                positions.add(inside ? position : 0);
            }
            starts.add(start);
            windows.add(new Form.Window(lanes, inPlace ? List.of() : positions));
        }
        return windows;
    }

    private int[] extents(int lanes) {
        int[] found = new int[4 * table.length / lanes];
        for (int first = 0, at = 0; first < table.length; first += lanes, at += 4) {
            found[at] = found[at + 2] = Integer.MAX_VALUE;
            found[at + 1] = found[at + 3] = Integer.MIN_VALUE;
            for (int lane = first; lane < first + lanes; lane++) {
                found[at] = Math.min(found[at], pattern.indices()[lane]);
                found[at + 1] = Math.max(found[at + 1], pattern.indices()[lane]);
                int offset = form instanceof Form.Gather
                        ? table[lane]
                        : table[lane & -width] + starts[(lane & (width - 1)) % starts.length];
                found[at + 2] = Math.min(found[at + 2], offset);
                found[at + 3] = Math.max(found[at + 3], offset);
            }
            lowest = Math.min(lowest, found[at + 2]);
            highest = Math.max(highest, found[at + 3]);
        }
        return found;
    }

    /** Returns whether a kernel made for a form can move this pattern. */
    @SuppressWarnings("ReferenceEquality") // Spares comparing the same two forms on every call.
    boolean has(Form wanted) {
        if (wanted != matched && wanted.equals(form)) {
            matched = wanted;
        }
        return wanted == matched;
    }

    /**
     * Returns whether, for every uniform part from {@code least} to {@code most}, each active lane is in bounds and each
     * vector with an active lane stays inside the array.
     */
    boolean allows(long least, long most, View view, long[] active) {
        long below = view.base() + least * view.scale();
        long above = view.base() + most * view.scale() + width - view.words().length;
        if (pattern.within((int) least, view)
                && pattern.within((int) most, view)
                && below + lowest >= 0
                && above + highest <= 0) {
            return true;
        }
        for (int word = 0, at = 0; word < active.length; word++, at += 4) {
            boolean whole = least + wordExtents[at] >= 0
                    && most + wordExtents[at + 1] < view.limit()
                    && below + wordExtents[at + 2] >= 0
                    && above + wordExtents[at + 3] <= 0;
            if (!whole && active[word] != 0 && !allowsWord(word, active[word], least, most, view)) {
                return false;
            }
        }
        return true;
    }

    private boolean allowsWord(int word, long active, long least, long most, View view) {
        long below = view.base() + least * view.scale();
        long above = view.base() + most * view.scale() + width - view.words().length;
        int[] indices = pattern.indices();
        for (int first = word << 6, at = 4 * first / width; first < (word + 1) << 6; first += width, at += 4) {
            int bits = (int) (active >>> first) & ((1 << width) - 1);
            if (bits != 0 && (below + extents[at + 2] < 0 || above + extents[at + 3] > 0)) {
                return false;
            }
            boolean whole = least + extents[at] >= 0 && most + extents[at + 1] < view.limit();
            for (int rest = whole ? 0 : bits; rest != 0; rest &= rest - 1) {
                int index = indices[first + Integer.numberOfTrailingZeros(rest)];
                if (least + index < 0 || most + index >= view.limit()) {
                    return false;
                }
            }
        }
        return true;
    }
}
