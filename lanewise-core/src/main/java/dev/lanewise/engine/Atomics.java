package dev.lanewise.engine;

import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Type;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The action for an atomic. Lanes take their turns in order. Helpers, and lanes out of bounds, change nothing and get zero. */
final class Atomics implements Action {
    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(int[].class);

    private final AtomicOp op;
    private final int width;
    private final Type type;
    private final Address address;
    private final int value;
    private final int comparator;
    private final int result;

    Atomics(Operation.Atomic atomic, Address address, int[] operands, int result) {
        this.op = atomic.op();
        this.width = atomic.width();
        this.type = width == 8 ? Type.I64 : Type.I32;
        this.address = address;
        this.value = operands[2];
        this.comparator = operands[op == AtomicOp.COMPARE_EXCHANGE ? 3 : 2];
        this.result = result;
    }

    @Override
    public void run(Frame frame) {
        long[] lanes = frame.batch.withoutHelpers(frame.active);
        Object results = frame.vectors[result];
        if (lanes != frame.active) {
            Lanes.fill(type, results, frame.batch.lanes(), 0);
        }
        int offset = address.offset(frame);
        int[] indices = frame.ints(address.perLane(), 0);
        Object values = frame.lanes(value, type, 1);
        if (op == AtomicOp.ADD && width == 4 && address.handle() < 0) {
            View view = address.view(frame);
            if (view.owner() == View.Owner.WORKGROUP) {
                addLocally(view, offset, indices, (int[]) values, (int[]) results, lanes);
                return;
            }
            if (address.perLane() < 0 && view.owner() == View.Owner.DEVICE) {
                addOnce(view, view.place(indices[0] + offset, 0), (int[]) values, (int[]) results, lanes);
                return;
            }
        }
        Object comparators = frame.lanes(comparator, type, 2);
        int[] handles = frame.ints(address.handle(), 3);
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            View view = frame.batch.view(handles[lane]);
            long at = (long) (indices[lane] + offset) * Math.min(width, 4);
            long old = 0;
            if (at >= 0 && at + width <= view.bytes()) {
                int place = view.place((int) (at >> 2), lane);
                long operand = Lanes.get(type, values, lane);
                long expected = Lanes.get(type, comparators, lane);
                old = width == 8
                        ? wide(view, place, operand, expected)
                        : narrow(view, place, 8 * (int) (at & 3), operand, expected);
            }
            Lanes.set(type, results, lane, old);
        }
    }

    private static void addLocally(View view, int offset, int[] indices, int[] values, int[] results, long[] lanes) {
        int[] words = view.words();
        int[] laneOffsets = view.laneOffsets();
        int base = view.base();
        int limit = view.limit();
        for (int word = 0; word < lanes.length; word++) {
            for (long rest = lanes[word]; rest != 0; rest &= rest - 1) {
                int lane = (word << 6) + Long.numberOfTrailingZeros(rest);
                int index = indices[lane] + offset;
                int old = 0;
                if (Integer.compareUnsigned(index, limit) < 0) {
                    int place = base + index + laneOffsets[lane];
                    old = words[place];
                    words[place] = old + values[lane];
                }
                results[lane] = old;
            }
        }
    }

    /** All lanes add to one counter, so one atomic does for them all. */
    private static void addOnce(View view, int place, int[] values, int[] results, long[] lanes) {
        int sum = 0;
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            results[lane] = sum;
            sum += values[lane];
        }
        int old = place < 0 ? 0 : (int) WORDS.getAndAdd(view.words(), place, sum);
        for (int lane = 0; lane < results.length; lane++) {
            results[lane] = place < 0 || !Masks.get(lanes, lane) ? 0 : results[lane] + old;
        }
    }

    private long narrow(View view, int place, int shift, long operand, long expected) {
        int[] words = view.words();
        int mask = width == 4 ? -1 : 0xFFFF << shift;
        boolean shared = view.owner() == View.Owner.DEVICE;
        while (true) {
            int whole = shared ? (int) WORDS.getVolatile(words, place) : words[place];
            int old = (whole & mask) >>> shift;
            int changed = (whole & ~mask) | (((int) op.apply(width, old, operand, expected) << shift) & mask);
            if (!shared) {
                words[place] = changed;
                return old;
            }
            if (changed == whole || WORDS.compareAndSet(words, place, whole, changed)) {
                return old;
            }
        }
    }

    private long wide(View view, int place, long operand, long expected) {
        int[] words = view.words();
        int upper = place + view.scale();
        synchronized (words) {
            long old = Op.LPACK.apply(words[place], words[upper], 0);
            long changed = op.apply(width, old, operand, expected);
            words[place] = (int) changed;
            words[upper] = (int) (changed >> 32);
            return old;
        }
    }
}
