package dev.lanewise.engine;

import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Type;
import dev.lanewise.memory.Storage;

/** The action for an atomic. Lanes take their turns in order. Helpers, and lanes out of bounds, change nothing and get zero. */
final class Atomics implements Action {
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
        frame.batch.hasEffects |= address.handle() >= 0 || address.view(frame).owner() == View.Owner.DEVICE;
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
        Storage storage = view.storage();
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
                    old = storage.word(place);
                    storage.setWord(place, old + values[lane]);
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
        int old = place < 0 ? 0 : view.storage().getAndAddWord(place, sum);
        for (int lane = 0; lane < results.length; lane++) {
            results[lane] = place < 0 || !Masks.get(lanes, lane) ? 0 : results[lane] + old;
        }
    }

    private long narrow(View view, int place, int shift, long operand, long expected) {
        Storage storage = view.storage();
        int mask = width == 4 ? -1 : 0xFFFF << shift;
        boolean shared = view.owner() == View.Owner.DEVICE;
        while (true) {
            int whole = shared ? storage.volatileWord(place) : storage.word(place);
            int old = (whole & mask) >>> shift;
            int changed = (whole & ~mask) | (((int) op.apply(width, old, operand, expected) << shift) & mask);
            if (!shared) {
                storage.setWord(place, changed);
                return old;
            }
            if (changed == whole || storage.compareAndSetWord(place, whole, changed)) {
                return old;
            }
        }
    }

    private long wide(View view, int place, long operand, long expected) {
        Storage storage = view.storage();
        if (view.scale() > 1) {
            int upper = place + view.scale();
            long old = Op.LPACK.apply(storage.word(place), storage.word(upper), 0);
            long changed = op.apply(width, old, operand, expected);
            storage.setWord(place, (int) changed);
            storage.setWord(upper, (int) (changed >> 32));
            return old;
        }
        long old;
        do {
            old = storage.volatileLong(place);
        } while (!storage.compareAndSetLong(place, old, op.apply(width, old, operand, expected)));
        return old;
    }
}
