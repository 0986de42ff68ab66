package dev.lanewise.engine;

import dev.lanewise.ir.Type;
import dev.lanewise.memory.Storage;

/** The actions that read memory. */
final class Loads {
    /** Shorter runs of consecutive words are quicker to copy one by one. */
    static final int SHORTEST_RUN = 16;

    private Loads() {}

    static Action action(Address address, int width, Type type, int result) {
        if (width < 4) {
            return new Narrow(address, width, result);
        }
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
            frame.scalars[~result] = view.word(address.offset(frame) + (int) frame.scalar(address.perLane()), 0);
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
                } else if (pattern.run() < SHORTEST_RUN) {
                    gather(view.storage(), start, pattern.offsets(), d, spans[n], spans[n + 1]);
                } else {
                    for (int lane = spans[n], next; lane < spans[n + 1]; lane = next) {
                        next = Math.min(spans[n + 1], (lane | (pattern.run() - 1)) + 1);
                        copy(view.storage(), start + pattern.offsets()[lane], d, lane, next);
                    }
                }
            }
        }

        void copy(Storage storage, int start, Object register, int from, int to);

        void gather(Storage storage, int start, int[] offsets, Object register, int from, int to);

        void checked(View view, int offset, int[] indices, Object register, int from, int to);
    }

    private record Ints(Address address, int result) implements Gather {

        @Override
        public void copy(Storage storage, int start, Object register, int from, int to) {
            storage.readWords(start, (int[]) register, from, to - from);
        }

        @Override
        public void gather(Storage storage, int start, int[] offsets, Object register, int from, int to) {
            int[] d = (int[]) register;
            for (int lane = from; lane < to; lane++) {
                d[lane] = storage.word(start + offsets[lane]);
            }
        }

        @Override
        public void checked(View view, int offset, int[] indices, Object register, int from, int to) {
            int[] d = (int[]) register;
            Storage storage = view.storage();
            int[] laneOffsets = view.laneOffsets();
            int base = view.base();
            int limit = view.limit();
            int scale = view.scale();
            for (int lane = from; lane < to; lane++) {
                int index = indices[lane] + offset;
                d[lane] = index >= 0 && index < limit ? storage.word(base + index * scale + laneOffsets[lane]) : 0;
            }
        }
    }

    private record Floats(Address address, int result) implements Gather {

        @Override
        public void copy(Storage storage, int start, Object register, int from, int to) {
            storage.readWords(start, (float[]) register, from, to - from);
        }

        @Override
        public void gather(Storage storage, int start, int[] offsets, Object register, int from, int to) {
            float[] d = (float[]) register;
            for (int lane = from; lane < to; lane++) {
                d[lane] = Float.intBitsToFloat(storage.word(start + offsets[lane]));
            }
        }

        @Override
        public void checked(View view, int offset, int[] indices, Object register, int from, int to) {
            float[] d = (float[]) register;
            Storage storage = view.storage();
            int[] laneOffsets = view.laneOffsets();
            int base = view.base();
            int limit = view.limit();
            int scale = view.scale();
            for (int lane = from; lane < to; lane++) {
                int index = indices[lane] + offset;
                d[lane] = index >= 0 && index < limit
                        ? Float.intBitsToFloat(storage.word(base + index * scale + laneOffsets[lane]))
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
                Lanes.set(type, frame.vectors[result], lane, view.word(indices[lane] + offset, lane));
            }
        }
    }

    /** Reads bytes or halves of words, and extends them with zeros. */
    private record Narrow(Address address, int width, int result) implements Action {
        @Override
        public void run(Frame frame) {
            int offset = address.offset(frame);
            if (result < 0) {
                frame.scalars[~result] = read(address.view(frame), offset + (int) frame.scalar(address.perLane()), 0);
                return;
            }
            int[] indices = frame.ints(address.perLane(), 0);
            int[] d = (int[]) frame.vectors[result];
            if (address.handle() >= 0) {
                int[] handles = frame.ints(address.handle(), 1);
                for (int lane = Masks.next(frame.active, 0); lane >= 0; lane = Masks.next(frame.active, lane + 1)) {
                    d[lane] = read(frame.batch.view(handles[lane]), indices[lane] + offset, lane);
                }
                return;
            }
            View view = address.view(frame);
            int[] spans = frame.spans();
            for (int n = 0, end = frame.spanEnd(); n < end; n += 2) {
                for (int lane = spans[n]; lane < spans[n + 1]; lane++) {
                    d[lane] = read(view, indices[lane] + offset, lane);
                }
            }
        }

        private int read(View view, int index, int lane) {
            if (index < 0 || index >= view.bytes() >> (width - 1)) {
                return 0;
            }
            int at = index * width;
            return (view.word(at >> 2, lane) >>> (8 * (at & 3))) & ((1 << (8 * width)) - 1);
        }
    }
}
