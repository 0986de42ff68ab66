package dev.lanewise.engine;

import dev.lanewise.ir.Type;

/** Copies an argument of a jump or a loop to its parameter. A {@code masked} move keeps the lanes that are off. */
record Move(Type type, int from, int to, boolean masked) implements Action {
    @Override
    public void run(Frame frame) {
        if (to < 0) {
            frame.scalars[~to] = frame.scalar(from);
            return;
        }
        Object target = frame.vectors[to];
        long[] active = frame.active;
        if (masked) {
            for (int word = 0; word < active.length; word++) {
                if (active[word] != 0 && from < 0) {
                    Lanes.fillMasked(type, target, word, active[word], frame.scalar(from));
                } else if (active[word] != 0) {
                    Lanes.copy(type, frame.vectors[from], target, word, active[word]);
                }
            }
        } else if (from < 0) {
            Lanes.fill(type, target, frame.batch.lanes(), frame.scalar(from));
        } else {
            Lanes.copy(type, frame.vectors[from], target, frame.batch.lanes());
        }
    }
}
