package dev.lanewise.engine;

import dev.lanewise.ir.Op;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;

/** The action for reductions and scans. Lanes are folded in ascending order, so float results are repeatable. */
record Combining(Subgroup.Combine combine, Type type, int value, int result) implements Action {
    @Override
    public void run(Frame frame) {
        long[] lanes = frame.batch.takingPart(frame.active, combine.quad());
        Object values = frame.lanes(value, type, 0);
        Object d = frame.vectors[result];
        int size = frame.batch.subgroupSize();
        int cluster = combine.cluster() <= 0 ? size : Math.min(Integer.highestOneBit(combine.cluster()), size);
        if (lanes != frame.active) {
            Lanes.fill(type, d, frame.batch.lanes(), 0);
        }
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, (lane | (cluster - 1)) + 1)) {
            int start = lane & -cluster;
            if (combine.span() != Subgroup.Span.ALL) {
                scan(values, d, lanes, lane, start + cluster);
            } else {
                long total = isFull(lanes, start, cluster)
                        ? whole(values, lanes, start, start + cluster)
                        : reduce(values, lanes, lane, start + cluster);
                Lanes.fill(type, d, start, start + cluster, total);
            }
        }
    }

    private static boolean isFull(long[] lanes, int start, int count) {
        if (count < 64) {
            return (~lanes[start >> 6] >>> start) << (64 - count) == 0;
        }
        return (lanes[start >> 6] & lanes[(start + count - 1) >> 6]) == -1;
    }

    /** Reduces a cluster in which every lane takes part; the commonest cases have loops of their own. */
    private long whole(Object values, long[] lanes, int from, int to) {
        if (combine.op() == Op.IADD && values instanceof int[] ints) {
            int sum = 0;
            for (int lane = from; lane < to; lane++) {
                sum += ints[lane];
            }
            return sum;
        }
        if (combine.op() == Op.FADD && values instanceof float[] floats) {
            float sum = floats[from];
            for (int lane = from + 1; lane < to; lane++) {
                sum += floats[lane];
            }
            return Float.floatToRawIntBits(sum);
        }
        if ((combine.op() == Op.FMAX || combine.op() == Op.FMIN) && values instanceof float[] floats) {
            float sign = combine.op() == Op.FMAX ? 1 : -1;
            float best = floats[from];
            for (int lane = from + 1; lane < to; lane++) {
                best = sign * best < sign * floats[lane] || Float.isNaN(best) ? floats[lane] : best;
            }
            return Float.floatToRawIntBits(best);
        }
        if (values instanceof int[] ints && combine.op() != Op.IMUL) {
            return integers(ints, from, to);
        }
        return reduce(values, lanes, from, to);
    }

    /** Reduces by a minimum, a maximum or a bitwise operation. */
    private long integers(int[] ints, int from, int to) {
        Op op = combine.op();
        boolean ordered = op == Op.IMIN_S || op == Op.IMIN_U || op == Op.IMAX_S || op == Op.IMAX_U;
        if (ordered) {
            // Each is a signed minimum, once the right bits are flipped.
            int flip = (op == Op.IMIN_U || op == Op.IMAX_U ? Integer.MIN_VALUE : 0)
                    ^ (op == Op.IMAX_S || op == Op.IMAX_U ? -1 : 0);
            int least = Integer.MAX_VALUE;
            for (int lane = from; lane < to; lane++) {
                least = Math.min(least, ints[lane] ^ flip);
            }
            return least ^ flip;
        }
        int any = 0;
        int all = -1;
        int odd = 0;

        for (int lane = from; lane < to; lane++) {
            any |= ints[lane];
            all &= ints[lane];
            odd ^= ints[lane];
        }
        return op == Op.IOR ? any : op == Op.IAND ? all : odd;
    }

    private long reduce(Object values, long[] lanes, int first, int end) {
        long total = Lanes.get(type, values, first);
        for (int lane = first + 1; lane < end; lane++) {
            if (Masks.get(lanes, lane)) {
                total = combine.op().apply(total, Lanes.get(type, values, lane), 0);
            }
        }
        return total;
    }

    private void scan(Object values, Object d, long[] lanes, int first, int end) {
        boolean inclusive = combine.span() == Subgroup.Span.INCLUSIVE;
        if (combine.op() == Op.IADD && values instanceof int[] ints && d instanceof int[] sums) {
            int sum = 0;
            for (int lane = first; lane < end; lane++) {
                int own = ints[lane] & -(int) ((lanes[lane >> 6] >>> lane) & 1);
                sums[lane] = inclusive ? sum + own : sum;
                sum += own;
            }
            return;
        }
        if (combine.op() == Op.FADD && values instanceof float[] floats && d instanceof float[] sums) {
            float sum = floats[first];
            sums[first] =
                    inclusive ? sum : Float.intBitsToFloat(combine.identity().asInt());
            for (int lane = first + 1; lane < end; lane++) {
                float after = Masks.get(lanes, lane) ? sum + floats[lane] : sum;
                sums[lane] = inclusive ? after : sum;
                sum = after;
            }
            return;
        }
        long total = combine.identity().bits();
        for (int lane = first; lane < end; lane++) {
            if (Masks.get(lanes, lane)) {
                long own = Lanes.get(type, values, lane);
                long after = lane == first ? own : combine.op().apply(total, own, 0);
                Lanes.set(type, d, lane, inclusive ? after : total);
                total = after;
            }
        }
    }
}
