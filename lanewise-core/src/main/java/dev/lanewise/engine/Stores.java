package dev.lanewise.engine;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The actions that write memory. Where lanes write the same place, the highest wins. */
final class Stores {
    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(int[].class);

    private Stores() {}

    static Action action(Address address, int width, int value) {
        return width == 4 && address.handle() < 0 ? new Scatter(address, value) : new LaneByLane(address, width, value);
    }

    private record Scatter(Address address, int value) implements Action {
        @Override
        public void run(Frame frame) {
            View view = address.view(frame);
            int offset = address.offset(frame);
            Pattern pattern = address.pattern(frame, view);
            int[] values = frame.ints(value, 1);
            long[] writers =
                    view.owner() == View.Owner.INVOCATION ? frame.active : frame.batch.withoutHelpers(frame.active);
            if (pattern == null || !pattern.within(offset, view)) {
                checked(view, offset, frame.ints(address.perLane(), 0), values, writers);
                return;
            }
            int start = view.base() + offset * view.scale();
            int run = Math.min(64, pattern.run());
            int[] offsets = pattern.offsets();
            for (int word = 0; word < writers.length; word++) {
                if (writers[word] == -1 && run >= Loads.SHORTEST_RUN) {
                    for (int lane = word << 6; lane < (word + 1) << 6; lane += run) {
                        System.arraycopy(values, lane, view.words(), start + offsets[lane], run);
                    }
                } else if (writers[word] == -1) {
                    scatterAll(view.words(), start, offsets, values, word << 6);
                } else if (writers[word] != 0) {
                    scatter(view.words(), start, offsets, values, word << 6, writers[word]);
                }
            }
        }

        private static void scatterAll(int[] words, int start, int[] offsets, int[] values, int first) {
            for (int lane = first; lane < first + 64; lane++) {
                words[start + offsets[lane]] = values[lane];
            }
        }

        private static void scatter(int[] words, int start, int[] offsets, int[] values, int first, long bits) {
            for (long rest = bits; rest != 0; rest &= rest - 1) {
                int lane = first + Long.numberOfTrailingZeros(rest);
                words[start + offsets[lane]] = values[lane];
            }
        }

        private static void checked(View view, int offset, int[] indices, int[] values, long[] writers) {
            int[] words = view.words();
            int[] laneOffsets = view.laneOffsets();
            int base = view.base();
            int limit = view.limit();
            int scale = view.scale();
            for (int word = 0; word < writers.length; word++) {
                for (long rest = writers[word]; rest != 0; rest &= rest - 1) {
                    int lane = (word << 6) + Long.numberOfTrailingZeros(rest);
                    int index = indices[lane] + offset;
                    if (Integer.compareUnsigned(index, limit) < 0) {
                        words[base + index * scale + laneOffsets[lane]] = values[lane];
                    }
                }
            }
        }
    }

    /** For parts of words, whose other parts another thread may be writing, and for a memory per lane. */
    private record LaneByLane(Address address, int width, int value) implements Action {
        @Override
        public void run(Frame frame) {
            int[] indices = frame.ints(address.perLane(), 0);
            int[] values = frame.ints(value, 1);
            int[] handles = frame.ints(address.handle(), 2);
            int offset = address.offset(frame);
            long[] writers = frame.batch.withoutHelpers(frame.active);
            for (int lane = Masks.next(writers, 0); lane >= 0; lane = Masks.next(writers, lane + 1)) {
                View view = frame.batch.view(handles[lane]);
                long at = (long) (indices[lane] + offset) * width;
                if (at >= 0 && at + width <= view.bytes()) {
                    write(view, view.place((int) (at >> 2), lane), 8 * (int) (at & 3), values[lane]);
                }
            }
        }

        private void write(View view, int place, int shift, int bits) {
            int[] words = view.words();
            int mask = (int) ((1L << (8 * width)) - 1) << shift;
            int part = (bits << shift) & mask;
            if (width == 4 || view.owner() != View.Owner.DEVICE) {
                words[place] = (words[place] & ~mask) | part;
                return;
            }
            int old = words[place];
            for (int seen; (seen = (int) WORDS.compareAndExchange(words, place, old, (old & ~mask) | part)) != old; ) {
                old = seen;
            }
        }
    }
}
