package dev.lanewise.texture;

import dev.lanewise.engine.Masks;
import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Sampler.AddressMode;
import java.util.Arrays;

/**
 * {@link Footprint} for many lanes at once. Each step is a loop that is small enough for HotSpot to vectorise. Every
 * lane gets texels that exist, whatever its coordinates; those that need a border or another face are only marked.
 */
final class BatchFootprints {
    /** By axis: the texels on either side, and the weight of the second. */
    final int[][] low;

    final int[][] high;
    final float[][] fractions;

    /** 0.5 in the lanes that filter linearly, and 0 in the others. */
    final float[] halves;

    /** The lanes that are left to {@link Filtering}. */
    final long[] marked;

    private final int[] levels;
    private final int[][] sizes;
    private final int[] starts;
    private final int[] rows;
    private final float[] scaled;
    private int from;
    private int to;

    BatchFootprints(int lanes) {
        low = new int[3][lanes];
        high = new int[3][lanes];
        fractions = new float[3][lanes];
        halves = new float[lanes];
        marked = Masks.of(lanes);
        levels = new int[lanes];
        sizes = new int[3][lanes];
        starts = new int[lanes];
        rows = new int[lanes];
        scaled = new float[lanes];
    }

    void begin(int firstLane, int endLane) {
        from = firstLane;
        to = endLane;
        Arrays.fill(marked, 0);
    }

    /** Puts every lane in one level. */
    void useLevel(Surface surface, int number) {
        Surface.Level level = surface.level(number);
        Arrays.fill(levels, from, to, number);
        Arrays.fill(sizes[0], from, to, level.width());
        Arrays.fill(sizes[1], from, to, level.height());
        Arrays.fill(sizes[2], from, to, level.slices());
        Arrays.fill(starts, from, to, level.start());
    }

    /** Puts each lane in its own level, or {@code further} levels on where there are that many. */
    void useLevels(Surface surface, int[] numbers, int further) {
        int[] widths = sizes[0];
        int[] heights = sizes[1];
        int[] depths = sizes[2];
        int last = surface.levels() - 1;
        for (int lane = from; lane < to; lane++) {
            int number = Math.min(numbers[lane] + further, last);
            Surface.Level level = surface.level(number);
            levels[lane] = number;
            widths[lane] = level.width();
            heights[lane] = level.height();
            depths[lane] = level.slices();
            starts[lane] = level.start();
        }
    }

    /** Finds the texels along each axis. The coordinates of a cube are already on their faces. */
    void cover(Dim dim, Filtering filtering, float[][] coordinates, int[] offsets, boolean linear) {
        Sampler.Addressing addressing = filtering.sampler.addressing();
        Surface.Level first = filtering.surface.level(0);
        for (int axis = 0; axis < dim.extents(); axis++) {
            AddressMode mode = addressing.mode(axis);
            int size = axis == 0 ? first.width() : axis == 1 ? first.height() : first.slices();
            scale(coordinates[axis], sizes[axis], addressing.unnormalized());
            floor(low[axis]);
            if (linear) {
                weigh(low[axis], fractions[axis]);
            }
            mode = dim == Dim.CUBE ? AddressMode.CLAMP_TO_BORDER : mode;
            if (linear) {
                wrap(low[axis], offsets[axis] + 1, sizes[axis], mode, size, high[axis]);
            }
            wrap(low[axis], offsets[axis], sizes[axis], mode, size, low[axis]);
        }
    }

    private void scale(float[] coordinates, int[] size, boolean unnormalized) {
        float[] u = scaled;
        float[] half = halves;
        if (unnormalized) {
            System.arraycopy(coordinates, from, u, from, to - from);
        } else {
            for (int lane = from, end = to; lane < end; lane++) {
                u[lane] = coordinates[lane] * size[lane];
            }
        }
        for (int lane = from, end = to; lane < end; lane++) {
            u[lane] = Math.min(Math.max(u[lane] - half[lane], -Footprint.FARTHEST), Footprint.FARTHEST);
        }
    }

    /** Marks the lanes whose value is infinite or NaN. */
    void markNotFinite(float[] values) {
        float greatest = 0;
        for (int lane = from, end = to; lane < end; lane++) {
            greatest = Math.max(greatest, Math.abs(values[lane]));
        }
        for (int lane = from; !Float.isFinite(greatest) && lane < to; lane++) {
            marked[lane >> 6] |= Float.isFinite(values[lane]) ? 0 : 1L << lane;
        }
    }

    private void floor(int[] whole) {
        float[] u = scaled;
        for (int lane = from, end = to; lane < end; lane++) {
            whole[lane] = (int) Math.floor(u[lane]);
        }
    }

    private void weigh(int[] whole, float[] fraction) {
        float[] u = scaled;
        float[] half = halves;
        for (int lane = from, end = to; lane < end; lane++) {
            fraction[lane] = (u[lane] - whole[lane]) * 2 * half[lane];
        }
    }

    private void wrap(int[] whole, int offset, int[] size, AddressMode mode, int firstSize, int[] wrapped) {
        if (mode == AddressMode.CLAMP_TO_EDGE) {
            clamp(whole, offset, size, wrapped);
        } else if (mode == AddressMode.REPEAT && Integer.bitCount(firstSize) == 1) {
            mask(whole, offset, size, wrapped);
        } else {
            wrapEach(whole, offset, size, mode, wrapped);
        }
    }

    private void clamp(int[] whole, int offset, int[] size, int[] wrapped) {
        for (int lane = from, end = to; lane < end; lane++) {
            wrapped[lane] = Math.min(Math.max(whole[lane] + offset, 0), size[lane] - 1);
        }
    }

    private void mask(int[] whole, int offset, int[] size, int[] wrapped) {
        for (int lane = from, end = to; lane < end; lane++) {
            wrapped[lane] = (whole[lane] + offset) & (size[lane] - 1);
        }
    }

    private void wrapEach(int[] whole, int offset, int[] size, AddressMode mode, int[] wrapped) {
        for (int lane = from, end = to; lane < end; lane++) {
            int i = Footprint.wrap(whole[lane] + offset, size[lane], mode);
            if (i < 0) {
                Masks.set(marked, lane, true);
                i = 0;
            }
            wrapped[lane] = i;
        }
    }

    /** Finds the addresses of the texels (i, j, k). */
    void addresses(Surface surface, int[] i, int[] j, int[] k, int[] addresses) {
        if (surface.format().compression() != null) {
            for (int lane = from; lane < to; lane++) {
                addresses[lane] = surface.level(levels[lane]).address(i[lane], j[lane], k[lane]);
            }
            return;
        }
        findRows(j, k);
        findColumns(i, surface.level(0).step(), addresses);
    }

    private void findRows(int[] j, int[] k) {
        int[] widths = sizes[0];
        int[] heights = sizes[1];
        int[] first = rows;
        for (int lane = from, end = to; lane < end; lane++) {
            first[lane] = (k[lane] * heights[lane] + j[lane]) * widths[lane];
        }
    }

    private void findColumns(int[] i, int step, int[] addresses) {
        int[] first = rows;
        int[] start = starts;
        for (int lane = from, end = to; lane < end; lane++) {
            addresses[lane] = start[lane] + (first[lane] + i[lane]) * step;
        }
    }
}
