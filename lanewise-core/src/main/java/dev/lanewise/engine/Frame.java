package dev.lanewise.engine;

import dev.lanewise.ir.Type;

/**
 * The registers and masks of lanes that run together: a whole batch, unless subgroups that wait had to be split off.
 * A <i>register</i> is a number: from 0 up an array with an element per lane, and below 0 the complement of a scalar's
 * index. Lanes that are off hold anything.
 */
public final class Frame {
    final Batch batch;
    final Object[] vectors;
    final long[] scalars;
    final long[] active;

    /** The lanes that wait at the end of each enclosing branch or block; all zero otherwise. */
    final long[][] waiting;

    int pc;

    /** Iterations left before a loop hands control to the scheduler. */
    int fuel;

    private final int[] spans;
    private int spanEnd = -1;
    private final int[] activeVectors;
    private int[] allVectors = {};
    private boolean vectorsFound;

    Frame(Batch batch, Plan plan) {
        this.batch = batch;
        this.vectors = new Object[plan.vectorTypes.size()];
        for (int n = 0; n < vectors.length; n++) {
            vectors[n] = Lanes.allocate(plan.vectorTypes.get(n), batch.lanes());
        }
        this.scalars = plan.scalars.clone();
        this.active = Masks.of(batch.lanes());
        this.waiting = new long[plan.depth][active.length];
        this.spans = new int[active.length + 2];
        this.activeVectors = new int[batch.lanes() / 4 + 2];
    }

    /** Moves the lanes outside {@code kept} to a copy of this frame, and returns it. */
    Frame splitOff(long[] kept, Plan plan) {
        Frame rest = new Frame(batch, plan);
        for (int n = 0; n < vectors.length; n++) {
            Lanes.copy(plan.vectorTypes.get(n), vectors[n], rest.vectors[n], batch.lanes());
        }
        System.arraycopy(scalars, 0, rest.scalars, 0, scalars.length);
        for (int level = 0; level < waiting.length; level++) {
            for (int word = 0; word < kept.length; word++) {
                rest.waiting[level][word] = waiting[level][word] & ~kept[word];
                waiting[level][word] &= kept[word];
            }
        }
        return rest;
    }

    public Batch batch() {
        return batch;
    }

    /** Returns the lanes that are on. */
    public long[] active() {
        return active;
    }

    public Object vector(int register) {
        return vectors[register];
    }

    public long scalar(int register) {
        return scalars[~register];
    }

    /** Returns any register as an array. {@code position} tells apart the operands of one instruction. */
    Object lanes(int register, Type type, int position) {
        return register >= 0 ? vectors[register] : batch.splats.of(type, position, ~register, scalars[~register]);
    }

    int[] ints(int register, int position) {
        return (int[]) lanes(register, Type.I32, position);
    }

    void activeChanged() {
        spanEnd = -1;
        vectorsFound = false;
    }

    /**
     * Returns, for each of the CPU's vectors with an active lane, its first lane below bit 16 and its mask from there.
     * Two zeros end the list.
     */
    public int[] activeVectors(int width) {
        if (!vectorsFound) {
            int count = 0;
            for (int word = 0; word < active.length; word++) {
                long bits = active[word];
                if (bits == -1) {
                    int each = 64 / width;
                    int first = word;
                    while (word + 1 < active.length && active[word + 1] == -1) {
                        word++;
                    }
                    System.arraycopy(allVectors(width), first * each, activeVectors, count, (word + 1 - first) * each);
                    count += (word + 1 - first) * each;
                    continue;
                }
                for (int shift = 0; shift < 64 && bits != 0; shift += width) {
                    int mask = (int) (bits >>> shift) & ((1 << width) - 1);
                    activeVectors[count] = (mask << 16) | ((word << 6) + shift);
                    // Counts without a branch, which divergent lanes would mispredict.
                    count += -mask >>> 31;
                }
            }
            activeVectors[count] = 0;
            activeVectors[count + 1] = 0;
            vectorsFound = true;
        }
        return activeVectors;
    }

    private int[] allVectors(int width) {
        if (allVectors.length == 0) {
            allVectors = new int[batch.lanes() / width];
            for (int n = 0; n < allVectors.length; n++) {
                allVectors[n] = (((1 << width) - 1) << 16) | (n * width);
            }
        }
        return allVectors;
    }

    /** Returns how much of {@link #spans} is in use. */
    int spanEnd() {
        if (spanEnd < 0) {
            findSpans();
        }
        return spanEnd;
    }

    /** Returns pairs of first and last-plus-one lanes that cover the active ones. No two share a word of a mask. */
    int[] spans() {
        return spans;
    }

    private void findSpans() {
        int end = 0;
        for (int word = 0; word < active.length; word++) {
            long bits = active[word];
            if (bits != 0) {
                if (word == 0 || active[word - 1] == 0) {
                    spans[end] = (word << 6) + (Long.numberOfTrailingZeros(bits) & ~15);
                    end += 2;
                }
                spans[end - 1] = (word << 6) + 64 - (Long.numberOfLeadingZeros(bits) & ~15);
            }
        }
        spanEnd = end;
    }
}
