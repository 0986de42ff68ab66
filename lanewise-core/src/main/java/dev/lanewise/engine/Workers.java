package dev.lanewise.engine;

import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Runs one task on several threads. */
public final class Workers {
    /**
     * The first work of a JVM is done by one thread. Until HotSpot has optimised the interpreter's loops, every
     * iteration writes a counter that all threads share, so a second one slows the first and takes a core from HotSpot.
     */
    private static final long WARM_UP_NANOS = 150_000_000;

    private static final int CORES = Runtime.getRuntime().availableProcessors();
    private static final AtomicLong SPENT = new AtomicLong();

    private static volatile boolean warm;
    private static volatile boolean coreWanted;

    /** One call's task, and its first failure. */
    static final class Job {
        private final Runnable task;
        private final Watchdog watchdog;
        private final long warmAt = System.nanoTime() + WARM_UP_NANOS - SPENT.get();
        private @Nullable Throwable failure;

        private Job(Runnable task, Watchdog watchdog) {
            this.task = task;
            this.watchdog = watchdog;
        }

        /** Returns whether the thread with this number, the caller being 0, should not join yet. */
        boolean holdsBack(int number) {
            return (!warm && System.nanoTime() - warmAt < 0) || (coreWanted && number == CORES - 1);
        }

        void run() {
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                synchronized (this) {
                    failure = failure == null ? e : failure;
                }
                watchdog.stop();
            }
        }

        synchronized void rethrow() {
            if (failure instanceof Watchdog.Stopped) {
                throw new LanewiseException(Finding.error(Kind.TIMEOUT, Origin.NONE.location(), "interrupted"));
            }
            if (failure instanceof Error error) {
                throw error;
            }
            if (failure != null) {
                throw (RuntimeException) failure;
            }
        }
    }

    private Workers() {}

    /** Says whether tasks should leave a core free for the compiler. */
    public static void spareCore(boolean wanted) {
        coreWanted = wanted;
    }

    static boolean isWarm() {
        return warm;
    }

    /** Machine code gains from every thread at once. */
    static void endWarmUp() {
        warm = true;
    }

    /**
     * Runs the task on the calling thread, and on up to {@code threads - 1} others if they come before it has ended
     * there. The first failure stops the rest and is thrown.
     */
    public static void run(int threads, Watchdog watchdog, Runnable task) {
        long start = warm ? 0 : System.nanoTime();
        try {
            if (threads <= 1) {
                task.run();
            } else {
                share(threads, watchdog, task);
            }
        } finally {
            if (!warm && SPENT.addAndGet(System.nanoTime() - start) > WARM_UP_NANOS) {
                warm = true;
            }
        }
    }

    private static void share(int threads, Watchdog watchdog, Runnable task) {
        Job job = new Job(task, watchdog);
        Worker[] workers = new Worker[threads - 1];
        int hired = 0;
        try {
            for (; hired < workers.length; hired++) {
                workers[hired] = Worker.offer(job, hired + 1);
            }
            job.run();
        } finally {
            // No thread may outlive the call, as it would still be writing the caller's buffers.
            for (int n = hired - 1; n >= 0; n--) {
                workers[n].withdrawOrAwait(job, watchdog);
            }
        }
        job.rethrow();
    }
}
