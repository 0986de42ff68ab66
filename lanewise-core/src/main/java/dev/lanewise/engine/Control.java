package dev.lanewise.engine;

import dev.lanewise.ir.Origin;

/** The steps that move lanes between masks. A step that leaves no lane active goes to {@code idle}, where some wait. */
final class Control {
    private Control() {}

    /** The index of a step that may not have been planned yet. */
    static final class Place {
        int pc = Step.DONE;
    }

    record Goto(Place target) implements Step {
        @Override
        public int run(Frame frame, int pc) {
            return target.pc;
        }
    }

    /** Branches on a uniform condition. */
    record Branch(int condition, Place otherwise) implements Step {
        @Override
        public int run(Frame frame, int pc) {
            return frame.scalar(condition) != 0 ? pc + 1 : otherwise.pc;
        }
    }

    /** Sets aside the lanes in which a condition is false. If that is all of them they go to {@code untaken} as they are. */
    record Split(int condition, int level, Place untaken) implements Step {
        @Override
        public int run(Frame frame, int pc) {
            long[] taken = (long[]) frame.vectors[condition];
            long[] active = frame.active;
            long any = 0;
            for (int word = 0; word < active.length; word++) {
                any |= active[word] & taken[word];
            }
            if (any == 0) {
                return untaken.pc;
            }
            long[] waiting = frame.waiting[level];
            for (int word = 0; word < active.length; word++) {
                waiting[word] = active[word] & ~taken[word];
                active[word] &= taken[word];
            }
            frame.activeChanged();
            return pc + 1;
        }
    }

    /** Sets aside the lanes that ran a branch's first arm, and starts the others. */
    record Swap(int level, Place idle) implements Step {
        @Override
        public int run(Frame frame, int pc) {
            long[] active = frame.active;
            long[] waiting = frame.waiting[level];
            long any = 0;
            for (int word = 0; word < active.length; word++) {
                long others = waiting[word];
                waiting[word] = active[word];
                active[word] = others;
                any |= others;
            }
            frame.activeChanged();
            return any != 0 ? pc + 1 : idle.pc;
        }
    }

    /** Brings back the lanes that wait at the end of a branch or block. */
    record Join(int level, Place idle) implements Step {
        @Override
        public int run(Frame frame, int pc) {
            long[] active = frame.active;
            long[] waiting = frame.waiting[level];
            long any = 0;
            for (int word = 0; word < active.length; word++) {
                active[word] |= waiting[word];
                waiting[word] = 0;
                any |= active[word];
            }
            frame.activeChanged();
            return any != 0 ? pc + 1 : idle.pc;
        }
    }

    /** Sends the active lanes to wait at the end of a block, or for a negative level ends them. */
    record Leave(int level, Place idle) implements Step {
        @Override
        public int run(Frame frame, int pc) {
            long[] active = frame.active;
            for (int word = 0; word < active.length; word++) {
                if (level >= 0) {
                    frame.waiting[level][word] |= active[word];
                }
                active[word] = 0;
            }
            frame.activeChanged();
            return idle.pc;
        }
    }

    /**
     * Ends an iteration. The next values become the parameters by swapping pairs of registers, which copies no lanes.
     *
     * @param polls whether this loop, or one around it, may be waiting for another invocation's write
     */
    record Repeat(int[] swaps, int head, Place idle, boolean polls, Origin origin) implements Step {
        @Override
        public int run(Frame frame, int pc) {
            for (int n = 0; n < swaps.length; n += 2) {
                int a = swaps[n];
                int b = swaps[n + 1];
                if (a >= 0) {
                    Object held = frame.vectors[a];
                    frame.vectors[a] = frame.vectors[b];
                    frame.vectors[b] = held;
                } else {
                    long held = frame.scalars[~a];
                    frame.scalars[~a] = frame.scalars[~b];
                    frame.scalars[~b] = held;
                }
            }
            if (--frame.fuel > 0) {
                return head;
            }
            frame.pc = pc;
            return PAUSED;
        }
    }

    /** A workgroup barrier. Lanes of one frame run in step, so it only matters once a batch has been split. */
    record Barrier() implements Step {
        @Override
        public int run(Frame frame, int pc) {
            if (!frame.batch.split()) {
                return pc + 1;
            }
            frame.pc = pc + 1;
            return AT_BARRIER;
        }
    }
}
