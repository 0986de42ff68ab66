package dev.lanewise.engine;

import dev.lanewise.ir.Type;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An activation in the interpreter. A <i>register</i> is a number: from 0 up an array with an element per lane, and
 * below 0 the complement of a scalar's index. Lanes that are off hold anything.
 */
final class Frame implements Activation {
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
    private final Steps steps;
    private final Splats splats;
    private Control.@Nullable Repeat paused;

    /** What is known of the accesses' indices in this dispatch. */
    final @Nullable Pattern[] patterns;

    Frame(Batch batch, Steps steps) {
        this(batch, steps, new Splats(batch.lanes()), new Pattern[steps.patterns()]);
    }

    private Frame(Batch batch, Steps steps, Splats splats, @Nullable Pattern[] patterns) {
        this.batch = batch;
        this.steps = steps;
        this.splats = splats;
        this.patterns = patterns;
        this.vectors = new Object[steps.vectorTypes().size()];
        for (Plan.Port port : batch.plan.ports().values()) {
            if (port.perLane()) {
                vectors[register(port)] = batch.input(port.input());
            }
        }
        for (int n = 0; n < vectors.length; n++) {
            vectors[n] = vectors[n] != null
                    ? vectors[n]
                    : Lanes.allocate(steps.vectorTypes().get(n), batch.lanes());
        }
        this.scalars = steps.scalars().clone();
        this.active = Masks.of(batch.lanes());
        this.waiting = new long[steps.depth()][active.length];
        this.spans = new int[active.length + 2];
    }

    private int register(Plan.Port port) {
        return Objects.requireNonNull(steps.inputs().get(port.input()));
    }

    @Override
    public void runPrologue() {
        Arrays.fill(patterns, null);
        activate(batch.populated(), 0);
        turn();
    }

    @Override
    public void start() {
        activate(batch.live(), steps.entry());
    }

    private void activate(long[] lanes, int step) {
        for (Plan.Port port : batch.plan.ports().values()) {
            if (!port.perLane()) {
                scalars[~register(port)] = batch.uniforms[port.index()];
            }
        }
        System.arraycopy(lanes, 0, active, 0, lanes.length);
        activeChanged();
        pc = step;
    }

    @Override
    public Outcome turn() {
        Step[] all = steps.steps();
        fuel = fuel > 0 && batch.split() ? fuel : FUEL;
        int next = pc;
        while (next >= 0) {
            next = all[next].run(this, next);
        }
        if (next == Step.PAUSED) {
            Control.Repeat repeat = (Control.Repeat) all[pc];
            paused = repeat;
            pc = repeat.head();
            return Outcome.PAUSED;
        }
        return next == Step.DONE ? Outcome.DONE : Outcome.AT_BARRIER;
    }

    @Override
    public Loop loop() {
        Control.Repeat repeat = Objects.requireNonNull(paused);
        return new Loop(repeat.origin(), repeat.polls());
    }

    @Override
    public long[] activeLanes() {
        return active;
    }

    @Override
    public @Nullable Activation splitOff(long[] kept) {
        long others = 0;
        for (long[] mask : waiting) {
            for (int word = 0; word < kept.length; word++) {
                others |= mask[word] & ~kept[word];
            }
        }
        if (others == 0) {
            return null;
        }
        Frame rest = new Frame(batch, steps, splats, patterns);
        for (int n = 0; n < vectors.length; n++) {
            Lanes.copy(steps.vectorTypes().get(n), vectors[n], rest.vectors[n], batch.lanes());
        }
        System.arraycopy(scalars, 0, rest.scalars, 0, scalars.length);
        for (int level = 0; level < waiting.length; level++) {
            for (int word = 0; word < kept.length; word++) {
                rest.waiting[level][word] = waiting[level][word] & ~kept[word];
                waiting[level][word] &= kept[word];
            }
        }
        rest.pc = Objects.requireNonNull(paused).idle().pc;
        return rest;
    }

    long scalar(int register) {
        return scalars[~register];
    }

    /** Returns any register as an array. {@code position} tells apart the operands of one instruction. */
    Object lanes(int register, Type type, int position) {
        return register >= 0 ? vectors[register] : splats.of(type, position, ~register, scalars[~register]);
    }

    int[] ints(int register, int position) {
        return (int[]) lanes(register, Type.I32, position);
    }

    void activeChanged() {
        spanEnd = -1;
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
