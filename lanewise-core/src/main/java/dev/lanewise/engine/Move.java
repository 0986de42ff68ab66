package dev.lanewise.engine;

import dev.lanewise.ir.Type;

/** Copies a register. A {@code masked} move keeps the lanes that are off, which other jumps have written. */
record Move(Type type, int from, int to, boolean masked) implements Action {
    @Override
    public void run(Frame frame) {
        if (to < 0) {
            frame.scalars[~to] = frame.scalar(from);
            return;
        }
        Object target = frame.vectors[to];
        long[] active = frame.active;
        if (from < 0 && !masked) {
            Lanes.fill(type, target, frame.batch.lanes(), frame.scalar(from));
        } else if (!masked) {
            Lanes.copy(type, frame.vectors[from], target, frame.batch.lanes());
        } else {
            Object source = frame.lanes(from, type, 0);
            for (int word = 0; word < active.length; word++) {
                if (active[word] != 0) {
                    Lanes.copy(type, source, target, word, active[word]);
                }
            }
        }
    }
}
