package dev.lanewise.check.proof;

import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Dim3;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The cells of one variable that the lanes of a workgroup may touch, with nothing to order them. */
final class Footprint {
    /** One execution of an access, in the lanes that may make it. {@code address} is its index, or a texel's coordinates. */
    record Touch(MemoryAccess access, List<Lazy> address, long[] lanes) {}

    /** An entry is a cell, above a lane, above whether it writes. */
    private static final int CELL_SHIFT = 15;

    /** Texels are numbered as if rows, and slices, had this many bits. Those outside can only collide by mistake. */
    private static final int COORDINATE_BITS = 14;

    private static final long MOST_CELL = 1L << 46;

    private final Dim3 groups;
    private final Budget budget;
    private long @Nullable [] strides;
    private long[] entries = new long[256];
    private int size;

    private Footprint(Dim3 groups, Budget budget) {
        this.groups = groups;
        this.budget = budget;
    }

    /**
     * Returns whether no two invocations conflict in these accesses to one variable.
     *
     * @param shared whether each workgroup has its own copy of it
     */
    static boolean isRaceFree(List<Touch> touches, boolean shared, Dim3 groups, Budget budget) {
        MemoryAccess first = touches.getFirst().access();
        boolean writes = false;
        boolean atomic = shared;
        int unit = 4;
        for (Touch touch : touches) {
            MemoryAccess access = touch.access();
            writes |= access.writes();
            atomic &= access.atomic()
                    && access.width() == first.width()
                    && Scope.of(access.coherence().scope()) >= Scope.WORKGROUP;
            unit = access.isTexel() ? unit : Math.min(unit, access.width());
        }
        if (!writes || atomic) {
            return true;
        }
        Footprint footprint = new Footprint(groups, budget);
        for (Touch touch : touches) {
            if (!footprint.add(touch, unit)) {
                return false;
            }
        }
        Arrays.sort(footprint.entries, 0, footprint.size);
        return footprint.lanesAreApart() && (shared || footprint.workgroupsAreApart());
    }

    private boolean add(Touch touch, int unit) {
        MemoryAccess access = touch.access();
        long[] own = new long[3];
        long[] cells = new long[64 * touch.lanes().length];
        budget.spend(4L * cells.length);
        for (int n = 0; n < touch.address().size(); n++) {
            Affine part = touch.address().get(n).get();
            if (part == null) {
                return false;
            }
            long scale = access.isTexel() ? 1L << (n * COORDINATE_BITS) : Math.min(access.width(), 4) / unit;
            long least = part.reach(groups, false);
            long most = part.reach(groups, true);
            for (int lane = Masks.next(touch.lanes(), 0); lane >= 0; lane = Masks.next(touch.lanes(), lane + 1)) {
                cells[lane] += scale * part.offset(lane);
                if (part.offset(lane) + least < Integer.MIN_VALUE
                        || part.offset(lane) + most > Integer.MAX_VALUE
                        || Math.abs(cells[lane]) > MOST_CELL) {
                    return false;
                }
            }
            for (int axis = 0; axis < 3; axis++) {
                own[axis] += scale * part.stride(axis);
            }
        }
        if ((strides != null && !Arrays.equals(strides, own))
                || Arrays.stream(own).anyMatch(stride -> Math.abs(stride) > 1L << 40)) {
            return false;
        }
        strides = own;
        for (int lane = Masks.next(touch.lanes(), 0); lane >= 0; lane = Masks.next(touch.lanes(), lane + 1)) {
            for (int n = 0; n < Math.max(1, access.width() / unit); n++) {
                entries = size < entries.length ? entries : Arrays.copyOf(entries, 2 * size);
                entries[size++] = (cells[lane] + n) << CELL_SHIFT | (long) lane << 1 | (access.writes() ? 1 : 0);
            }
        }
        return true;
    }

    private boolean lanesAreApart() {
        for (int first = 0, end = 0; first < size; first = end) {
            long written = 0;
            while (end < size && entries[end] >> CELL_SHIFT == entries[first] >> CELL_SHIFT) {
                written |= entries[end++] & 1;
            }
            if (written != 0 && entries[first] >> 1 != entries[end - 1] >> 1) {
                return false;
            }
        }
        return true;
    }

    /** Each workgroup touches the same cells, shifted. So it tries every shift between two that is short enough to matter. */
    private boolean workgroupsAreApart() {
        long[] step = Objects.requireNonNull(strides);
        long[] touched = runs(0);
        long[] written = runs(1);
        long span = touched[touched.length - 1] - touched[0];
        long last = groups.x() - 1L;
        long along = Math.abs(step[0]);
        if (along == 0 && last > 0) {
            return false;
        }
        budget.spend(4L * groups.y() * groups.z());
        for (long z = 1L - groups.z(); z < groups.z(); z++) {
            for (long y = 1L - groups.y(); y < groups.y(); y++) {
                long base = z * step[2] + y * step[1];
                long from = last == 0 ? 0 : Math.max(-last, Math.floorDiv(-span - base, along));
                long to = last == 0 ? 0 : Math.min(last, Math.floorDiv(span - base, along));
                for (long x = from; x <= to; x++) {
                    if ((x | y | z) != 0
                            && Math.abs(base + x * along) < span
                            && overlap(written, touched, base + x * along)) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    /** Returns the starts and ends of the runs of cells whose entries have these bits. */
    private long[] runs(int bits) {
        long[] runs = new long[2 * size];
        int count = 0;
        for (int n = 0; n < size; n++) {
            long cell = entries[n] >> CELL_SHIFT;
            if ((entries[n] & bits) == bits) {
                if (count == 0 || cell > runs[count - 1]) {
                    runs[count] = cell;
                    count += 2;
                }
                runs[count - 1] = cell + 1;
            }
        }
        return Arrays.copyOf(runs, count);
    }

    private boolean overlap(long[] a, long[] b, long shift) {
        budget.spend((a.length + b.length) / 4 + 1);
        for (int i = 0, j = 0; i < a.length && j < b.length; ) {
            if (a[i + 1] + shift <= b[j]) {
                i += 2;
            } else if (b[j + 1] <= a[i] + shift) {
                j += 2;
            } else {
                return true;
            }
        }
        return false;
    }
}
