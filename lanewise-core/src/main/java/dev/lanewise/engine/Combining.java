package dev.lanewise.engine;

import dev.lanewise.ir.Op;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;

/** The action for reductions and scans, in the order that {@link Subgroup.Combine} gives. It works in the result. */
record Combining(Subgroup.Combine combine, Type type, int value, int result) implements Action {
    @Override
    public void run(Frame frame) {
        long[] lanes = frame.batch.takingPart(frame.active, combine.quad());
        Object d = frame.vectors[result];
        int size = frame.batch.subgroupSize();
        int cluster = combine.cluster() <= 0 ? size : Math.min(Integer.highestOneBit(combine.cluster()), size);
        long neutral = combine.neutral().bits();
        Lanes.copy(type, frame.lanes(value, type, 0), d, frame.batch.lanes());
        for (int word = 0; word < lanes.length; word++) {
            Lanes.fillMasked(type, d, word, ~lanes[word], neutral);
        }
        long[] active = frame.active;
        for (int lane = Masks.next(active, 0); lane >= 0; lane = Masks.next(active, (lane | (cluster - 1)) + 1)) {
            int start = lane & -cluster;
            if (combine.span() == Subgroup.Span.ALL) {
                for (int half = cluster / 2; half > 0; half /= 2) {
                    fold(d, start, start, 1, start + half, half);
                }
                Lanes.fill(type, d, start, start + cluster, Lanes.get(type, d, start));
            } else {
                scan(d, start, cluster);
            }
            if (combine.span() == Subgroup.Span.EXCLUSIVE) {
                for (int at = start + cluster - 1; at >= start; at--) {
                    long before = at == start ? neutral : Lanes.get(type, d, at - 1);
                    Lanes.set(type, d, at, combine.op().apply(combine.identity().bits(), before, 0));
                }
            }
        }
    }

    private void scan(Object d, int start, int cluster) {
        if (combine.op() == Op.IADD && d instanceof int[] sums) {
            for (int lane = start + 1; lane < start + cluster; lane++) {
                sums[lane] += sums[lane - 1];
            }
            return;
        }
        for (int half = 1; half < cluster; half *= 2) {
            for (int upper = start + half; upper < start + cluster; upper += 2 * half) {
                fold(d, upper, upper - 1, 0, upper, half);
            }
        }
    }

    /** Sets {@code count} lanes from {@code to}: the operation on the lane at {@code a}, moving by {@code step}, and on those from {@code b}. */
    private void fold(Object d, int to, int a, int step, int b, int count) {
        Op op = combine.op();
        if (op == Op.FADD && d instanceof float[] floats) {
            for (int n = 0; n < count; n++) {
                floats[to + n] = floats[a + n * step] + floats[b + n];
            }
        } else if (op == Op.IADD && d instanceof int[] ints) {
            for (int n = 0; n < count; n++) {
                ints[to + n] = ints[a + n * step] + ints[b + n];
            }
        } else {
            for (int n = 0; n < count; n++) {
                Lanes.set(type, d, to + n, op.apply(Lanes.get(type, d, a + n * step), Lanes.get(type, d, b + n), 0));
            }
        }
    }
}
