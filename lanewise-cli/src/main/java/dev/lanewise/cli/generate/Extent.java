package dev.lanewise.cli.generate;

import dev.lanewise.ir.Dim3;
import java.util.function.IntUnaryOperator;

/**
 * How much work a run has.
 *
 * @param items how many invocations along each axis have something to do
 * @param ragged whether that leaves part of the last workgroups idle
 */
record Extent(Dim3 groups, Dim3 items, boolean ragged) {
    /** Loops and strides get at least this, however small the dispatch. */
    private static final int LEAST_COUNT = 16;

    static Extent whole(Dim3 groups, Dim3 workgroup) {
        return new Extent(
                groups,
                map(axis -> (int) Math.min(Integer.MAX_VALUE, (long) groups.get(axis) * workgroup.get(axis))),
                false);
    }

    /** Returns the fewest workgroups that have these invocations. */
    static Extent covering(Dim3 items, Dim3 workgroup) {
        Extent whole = whole(map(axis -> Math.ceilDiv(items.get(axis), workgroup.get(axis))), workgroup);
        return new Extent(whole.groups, items, !items.equals(whole.items));
    }

    static Dim3 map(IntUnaryOperator ofAxis) {
        return new Dim3(ofAxis.applyAsInt(0), ofAxis.applyAsInt(1), ofAxis.applyAsInt(2));
    }

    /** Returns the same dispatch with an odd number of each last workgroup's invocations idle, about a third. */
    Extent roughened(Dim3 workgroup) {
        return new Extent(
                groups,
                map(axis ->
                        Math.max(1, items.get(axis) - (workgroup.get(axis) == 1 ? 0 : workgroup.get(axis) / 3 | 1))),
                true);
    }

    /** Returns a count that belongs to no one axis. */
    int count() {
        int longest = Math.max(items.x(), Math.max(items.y(), items.z()));
        return Math.max(longest, ragged ? LEAST_COUNT - 3 : LEAST_COUNT);
    }
}
