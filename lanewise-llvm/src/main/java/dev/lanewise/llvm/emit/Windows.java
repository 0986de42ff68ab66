package dev.lanewise.llvm.emit;

import dev.lanewise.backend.FrameLayout;
import dev.lanewise.llvm.analysis.Stride;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Covers what one vector accesses with runs of consecutive elements, one for each group of its lanes.
 *
 * @param group the lanes that share a window
 * @param length the elements in a window: a power of two
 * @param starts where each window starts, from the index of its group's first lane
 * @param places for each member of the access and each lane, its element in the windows laid end to end
 */
record Windows(Stride stride, int group, int length, int[] starts, int[][] places) {
    /** The most registers that the windows of one vector may fill. */
    private static final int MOST_REGISTERS = 8;

    /**
     * Returns the cheapest windows, or null if going lane by lane is as cheap.
     *
     * @param offsets the members' distances from the index that has this stride
     * @param unit the bytes in an element
     */
    static @Nullable Windows cheapest(Stride stride, int mostGroup, int[] offsets, int unit) {
        int width = stride.deltas().length;
        Windows best = null;
        int least = 2 * width * offsets.length;
        for (int group = Math.min(stride.group(), mostGroup); group >= 1; group /= 2) {
            Windows windows = of(stride, group, offsets, unit);
            if (windows != null) {
                int registers = Math.ceilDiv(windows.count() * windows.length * unit, 4 * width);
                int cost = 3 * windows.count() + registers * (1 + offsets.length);
                if (registers <= MOST_REGISTERS && cost < least) {
                    best = windows;
                    least = cost;
                }
            }
        }
        return best;
    }

    private static @Nullable Windows of(Stride stride, int group, int[] offsets, int unit) {
        int width = stride.deltas().length;
        int[] starts = new int[width / group];
        long span = 1;
        for (int window = 0; window < starts.length; window++) {
            long low = Long.MAX_VALUE;
            long high = Long.MIN_VALUE;
            for (int lane = window * group; lane < (window + 1) * group; lane++) {
                for (int offset : offsets) {
                    low = Math.min(low, (long) stride.distance(lane, group) + offset);
                    high = Math.max(high, (long) stride.distance(lane, group) + offset);
                }
            }
            starts[window] = (int) low;
            span = Math.max(span, high - low + 1);
        }
        long length = Long.highestOneBit(2 * span - 1);
        if (length * unit > FrameLayout.PADDING) {
            return null;
        }
        int[][] places = new int[offsets.length][width];
        for (int member = 0; member < offsets.length; member++) {
            for (int lane = 0; lane < width; lane++) {
                int window = lane / group;
                places[member][lane] =
                        window * (int) length + stride.distance(lane, group) + offsets[member] - starts[window];
            }
        }
        return new Windows(stride, group, (int) length, starts, places);
    }

    int count() {
        return starts.length;
    }

    /**
     * Returns, for each element of the windows, {@code member * width + lane} of what is stored there, or -1. Where lanes
     * store to one element the highest wins, which depends on the mask; so then this returns null.
     */
    int @Nullable [] sources() {
        int[] sources = new int[count() * length];
        Arrays.fill(sources, -1);
        for (int member = 0; member < places.length; member++) {
            for (int lane = 0; lane < places[member].length; lane++) {
                if (sources[places[member][lane]] >= 0) {
                    return null;
                }
                sources[places[member][lane]] = member * places[member].length + lane;
            }
        }
        return sources;
    }
}
