package dev.lanewise.engine;

import dev.lanewise.memory.Storage;

/** The actions that write memory. Where lanes write the same place, the highest wins. */
final class Stores {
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
            frame.batch.hasEffects |= view.owner() == View.Owner.DEVICE;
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
                        view.storage().writeWords(start + offsets[lane], values, lane, run);
                    }
                } else if (writers[word] == -1) {
                    scatterAll(view.storage(), start, offsets, values, word << 6);
                } else if (writers[word] != 0) {
                    scatter(view.storage(), start, offsets, values, word << 6, writers[word]);
                }
            }
        }

        private static void scatterAll(Storage storage, int start, int[] offsets, int[] values, int first) {
            for (int lane = first; lane < first + 64; lane++) {
                storage.setWord(start + offsets[lane], values[lane]);
            }
        }

        private static void scatter(Storage storage, int start, int[] offsets, int[] values, int first, long bits) {
            for (long rest = bits; rest != 0; rest &= rest - 1) {
                int lane = first + Long.numberOfTrailingZeros(rest);
                storage.setWord(start + offsets[lane], values[lane]);
            }
        }

        private static void checked(View view, int offset, int[] indices, int[] values, long[] writers) {
            Storage storage = view.storage();
            int[] laneOffsets = view.laneOffsets();
            int base = view.base();
            int limit = view.limit();
            int scale = view.scale();
            for (int word = 0; word < writers.length; word++) {
                for (long rest = writers[word]; rest != 0; rest &= rest - 1) {
                    int lane = (word << 6) + Long.numberOfTrailingZeros(rest);
                    int index = indices[lane] + offset;
                    if (Integer.compareUnsigned(index, limit) < 0) {
                        storage.setWord(base + index * scale + laneOffsets[lane], values[lane]);
                    }
                }
            }
        }
    }

    /** For parts of words, and for a memory per lane. */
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
                frame.batch.hasEffects |= view.owner() == View.Owner.DEVICE;
                long at = (long) (indices[lane] + offset) * width;
                if (at >= 0 && at + width <= view.bytes()) {
                    view.storage().set(4 * view.place((int) (at >> 2), lane) + (int) (at & 3), width, values[lane]);
                }
            }
        }
    }
}
