package dev.lanewise.engine;

import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import java.time.Duration;

/** Stops every thread of a dispatch or draw when time is up, the caller is interrupted, or one of them fails. */
public final class Watchdog {
    /** Ends a thread's work because another's has failed. */
    static final class Stopped extends RuntimeException {
        Stopped() {
            super(null, null, false, false);
        }
    }

    private final Duration timeout;
    private final long start = System.nanoTime();
    private final long allowed;
    private volatile boolean stopped;

    /** Starts the clock. */
    public Watchdog(Duration timeout) {
        this.timeout = timeout;
        this.allowed = timeout.toDays() > 36_500 ? Long.MAX_VALUE : timeout.toNanos();
    }

    /** Throws if work must stop. {@code origin} is the loop that is running, or else the shader. */
    public void check(Origin origin, boolean inLoop) {
        if (isDue() || Thread.currentThread().isInterrupted()) {
            throw failure(origin, inLoop);
        }
    }

    /** Returns whether time is up or another thread has failed. */
    boolean isDue() {
        return stopped || System.nanoTime() - start > allowed;
    }

    /** Returns what to throw in a thread that must stop. */
    RuntimeException failure(Origin origin, boolean inLoop) {
        if (stopped) {
            return new Stopped();
        }
        if (Thread.currentThread().isInterrupted() || !isDue()) {
            return new LanewiseException(Finding.error(Kind.TIMEOUT, origin.location(), "interrupted"));
        }
        long millis = timeout.toMillis();
        String limit = millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms";
        String message = inLoop
                ? "this loop was still running when the time limit of " + limit + " passed"
                : "the work did not finish within the time limit of " + limit;
        return new LanewiseException(Finding.error(Kind.TIMEOUT, origin.location(), message)
                .withHelp("if the shader is only slow, raise --timeout"));
    }

    void stop() {
        stopped = true;
    }
}
