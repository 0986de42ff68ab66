package dev.lanewise.engine;

/** The actions that read memory. */
final class Loads {
    /** Shorter runs of consecutive words are quicker to copy one by one. */
    static final int SHORTEST_RUN = 16;

    private Loads() {}

    static Action action(Address address, int result) {
        if (result < 0) {
            return new Uniform(address, result);
        }
        return address.handle() < 0 ? new Gather(address, result) : new Scattered(address, result);
    }

    static Action size(int handle, int result) {
        if (result < 0) {
            return frame -> frame.scalars[~result] =
                    frame.batch.view((int) frame.scalar(handle)).bytes();
        }
        return frame -> {
            int[] handles = frame.ints(handle, 0);
            int[] d = (int[]) frame.vectors[result];
            for (int lane = Masks.next(frame.active, 0); lane >= 0; lane = Masks.next(frame.active, lane + 1)) {
                d[lane] = frame.batch.view(handles[lane]).bytes();
            }
        };
    }

    private record Uniform(Address address, int result) implements Action {
        @Override
        public void run(Frame frame) {
            View view = address.view(frame);
            int place = view.place(address.offset(frame) + (int) frame.scalar(address.perLane()), 0);
            frame.scalars[~result] = place < 0 ? 0 : view.words()[place];
        }
    }

    private record Gather(Address address, int result) implements Action {
        @Override
        public void run(Frame frame) {
            View view = address.view(frame);
            int offset = address.offset(frame);
            Pattern pattern = address.pattern(frame, view);
            int[] d = (int[]) frame.vectors[result];
            int[] spans = frame.spans();
            int start = view.base() + offset * view.scale();
            for (int n = 0, end = frame.spanEnd(); n < end; n += 2) {
                if (pattern == null || !pattern.within(offset, view)) {
                    checked(view, offset, frame.ints(address.perLane(), 0), d, spans[n], spans[n + 1]);
                } else if (pattern.run() >= SHORTEST_RUN) {
                    runs(view.words(), start, pattern, d, spans[n], spans[n + 1]);
                } else {
                    gather(view.words(), start, pattern.offsets(), d, spans[n], spans[n + 1]);
                }
            }
        }

        private static void runs(int[] words, int start, Pattern pattern, int[] d, int from, int to) {
            int[] offsets = pattern.offsets();
            for (int lane = from; lane < to; ) {
                int end = Math.min(to, (lane | (pattern.run() - 1)) + 1);
                System.arraycopy(words, start + offsets[lane], d, lane, end - lane);
                lane = end;
            }
        }

        private static void gather(int[] words, int start, int[] offsets, int[] d, int from, int to) {
            for (int lane = from; lane < to; lane++) {
                d[lane] = words[start + offsets[lane]];
            }
        }

        private static void checked(View view, int offset, int[] indices, int[] d, int from, int to) {
            int[] words = view.words();
            int[] laneOffsets = view.laneOffsets();
            int base = view.base();
            int limit = view.limit();
            int scale = view.scale();
            for (int lane = from; lane < to; lane++) {
                int index = indices[lane] + offset;
                d[lane] = index >= 0 && index < limit ? words[base + index * scale + laneOffsets[lane]] : 0;
            }
        }
    }

    /** Each lane may name another memory. */
    private record Scattered(Address address, int result) implements Action {
        @Override
        public void run(Frame frame) {
            int[] handles = frame.ints(address.handle(), 1);
            int[] indices = frame.ints(address.perLane(), 0);
            int offset = address.offset(frame);
            int[] d = (int[]) frame.vectors[result];
            for (int lane = Masks.next(frame.active, 0); lane >= 0; lane = Masks.next(frame.active, lane + 1)) {
                View view = frame.batch.view(handles[lane]);
                int place = view.place(indices[lane] + offset, lane);
                d[lane] = place < 0 ? 0 : view.words()[place];
            }
        }
    }
}
