package dev.lanewise.engine;

import dev.lanewise.backend.BatchShape;
import dev.lanewise.backend.MachineCode;
import dev.lanewise.opt.Prepared;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A plan's machine code for batches of one shape, and until there is any, what it would save. Shared by all threads. */
public final class Compilation {
    private static final long SETTLING_NANOS = 50_000_000;

    private final Plan plan;
    private final BatchShape shape;
    private final Accelerator accelerator;
    private final AtomicLong spentNanos = new AtomicLong();
    private volatile long earlierNanos;
    private volatile @Nullable Watchdog command;
    private volatile long aheadNanos;
    private volatile long thresholdNanos;
    private volatile @Nullable MachineCode code;

    Compilation(Plan plan, BatchShape shape, Accelerator accelerator) {
        this.plan = plan;
        this.shape = shape;
        this.accelerator = accelerator;
    }

    /** Returns the program, which may have to be optimised first. */
    public Prepared program() {
        return plan.prepared();
    }

    public BatchShape shape() {
        return shape;
    }

    /** Returns how long the interpreter has worked on the program, plus what is left of the current dispatch. */
    public long workNanos() {
        return spentNanos.get() + aheadNanos;
    }

    /** Returns the part of that work which was done in earlier dispatches or draws. */
    public long earlierNanos() {
        return earlierNanos;
    }

    /** Keeps the accelerator from being asked again before there is this much work. */
    public void deferUntil(long workNanos) {
        thresholdNanos = workNanos;
    }

    /** Batches that start from now on use the code. */
    public void install(MachineCode compiled) {
        code = compiled;
        Workers.endWarmUp();
    }

    /** Returns the code, if there is any yet. */
    public @Nullable MachineCode code() {
        return code;
    }

    /** Returns the code for work that is about to be done, or null if the interpreter has to do it. */
    @Nullable
    MachineCode request() {
        if (code == null && workNanos() >= thresholdNanos) {
            accelerator.consider(this);
        }
        return code;
    }

    /** A watchdog stands for its command. */
    void addInterpreted(long nanos, Watchdog current) {
        if (!current.equals(command)) {
            command = current;
            earlierNanos = spentNanos.get();
        }
        spentNanos.addAndGet(nanos);
    }

    /** Takes what is left of the dispatch. Until HotSpot has had time for the interpreter, that is far too much. */
    void expect(long nanos) {
        if (nanos == 0 || Workers.isWarm() || spentNanos.get() > SETTLING_NANOS) {
            aheadNanos = nanos;
        }
    }

    /** Until then, a dispatch is taken to need a nanosecond for each operation in each lane. */
    void expectOperations(double operations) {
        if (!Workers.isWarm()) {
            aheadNanos = (long) Math.min(1e15, operations);
        }
    }
}
