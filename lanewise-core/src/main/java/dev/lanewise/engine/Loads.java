package dev.lanewise.engine;

import dev.lanewise.ir.Type;

/** The actions that read memory. */
final class Loads {
    /** Shorter runs of consecutive words are quicker to copy one by one. */
    static final int SHORTEST_RUN = 16;

    private Loads() {}

    static Action action(Address address, Type type, int result) {
        if (result < 0) {
            return new Uniform(address, result);
        }
        if (address.handle() >= 0) {
            return new Scattered(address, type, result);
        }
        return type == Type.F32 ? new Floats(address, result) : new Ints(address, result);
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

    /** Reads one memory in all lanes. Each type of register has its own loops, as a cast afterwards would be as slow again. */
    private interface Gather extends Action {
        Address address();

        int result();

        @Override
        default void run(Frame frame) {
            Address address = address();
            View view = address.view(frame);
            int offset = address.offset(frame);
            Pattern pattern = address.pattern(frame, view);
            Object d = frame.vectors[result()];
            int[] spans = frame.spans();
            int start = view.base() + offset * view.scale();
            for (int n = 0, end = frame.spanEnd(); n < end; n += 2) {
                if (pattern == null || !pattern.within(offset, view)) {
                    checked(view, offset, frame.ints(address.perLane(), 0), d, spans[n], spans[n + 1]);
                } else if (pattern.run() < shortestRun()) {
                    gather(view.words(), start, pattern.offsets(), d, spans[n], spans[n + 1]);
                } else {
                    for (int lane = spans[n], next; lane < spans[n + 1]; lane = next) {
                        next = Math.min(spans[n + 1], (lane | (pattern.run() - 1)) + 1);
                        copy(view.words(), start + pattern.offsets()[lane], d, lane, next);
                    }
                }
            }
        }

        /** Returns from what length on {@link #copy} is quicker than {@link #gather}. */
        int shortestRun();

        void copy(int[] words, int start, Object register, int from, int to);

        void gather(int[] words, int start, int[] offsets, Object register, int from, int to);

        void checked(View view, int offset, int[] indices, Object register, int from, int to);
    }

    private record Ints(Address address, int result) implements Gather {
        @Override
        public int shortestRun() {
            return SHORTEST_RUN;
        }

        @Override
        public void copy(int[] words, int start, Object register, int from, int to) {
            System.arraycopy(words, start, register, from, to - from);
        }

        @Override
        public void gather(int[] words, int start, int[] offsets, Object register, int from, int to) {
            int[] d = (int[]) register;
            for (int lane = from; lane < to; lane++) {
                d[lane] = words[start + offsets[lane]];
            }
        }

        @Override
        public void checked(View view, int offset, int[] indices, Object register, int from, int to) {
            int[] d = (int[]) register;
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

    private record Floats(Address address, int result) implements Gather {
        @Override
        public int shortestRun() {
            return 4 * SHORTEST_RUN;
        }

        @Override
        public void copy(int[] words, int start, Object register, int from, int to) {
            float[] d = (float[]) register;
            int shift = start - from;
            for (int lane = from; lane < to; lane++) {
                d[lane] = Float.intBitsToFloat(words[lane + shift]);
            }
        }

        @Override
        public void gather(int[] words, int start, int[] offsets, Object register, int from, int to) {
            float[] d = (float[]) register;
            for (int lane = from; lane < to; lane++) {
                d[lane] = Float.intBitsToFloat(words[start + offsets[lane]]);
            }
        }

        @Override
        public void checked(View view, int offset, int[] indices, Object register, int from, int to) {
            float[] d = (float[]) register;
            int[] words = view.words();
            int[] laneOffsets = view.laneOffsets();
            int base = view.base();
            int limit = view.limit();
            int scale = view.scale();
            for (int lane = from; lane < to; lane++) {
                int index = indices[lane] + offset;
                d[lane] = index >= 0 && index < limit
                        ? Float.intBitsToFloat(words[base + index * scale + laneOffsets[lane]])
                        : 0;
            }
        }
    }

    /** Each lane may name another memory. */
    private record Scattered(Address address, Type type, int result) implements Action {
        @Override
        public void run(Frame frame) {
            int[] handles = frame.ints(address.handle(), 1);
            int[] indices = frame.ints(address.perLane(), 0);
            int offset = address.offset(frame);
            for (int lane = Masks.next(frame.active, 0); lane >= 0; lane = Masks.next(frame.active, lane + 1)) {
                View view = frame.batch.view(handles[lane]);
                int place = view.place(indices[lane] + offset, lane);
                Lanes.set(type, frame.vectors[result], lane, place < 0 ? 0 : view.words()[place]);
            }
        }
    }
}
