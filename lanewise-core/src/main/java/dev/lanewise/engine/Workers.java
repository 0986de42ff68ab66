package dev.lanewise.engine;

import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Runs one task on several threads. */
public final class Workers {
    /** Its threads are daemons, and end after a second without work. */
    private static final class Pool {
        static final ExecutorService THREADS =
                new ThreadPoolExecutor(0, Integer.MAX_VALUE, 1, TimeUnit.SECONDS, new SynchronousQueue<>(), task -> {
                    Thread thread = new Thread(task, "lanewise-worker");
                    thread.setDaemon(true);
                    return thread;
                });
    }

    /**
     * The first work of a JVM is done by one thread. Until HotSpot has optimised the engine's loops, every iteration
     * writes a counter that all threads share, so a second one slows the first and takes a core from the compiler.
     */
    private static final long COLD_NANOS = 150_000_000;

    private static final AtomicLong SPENT = new AtomicLong();

    private static volatile boolean coreWanted;

    private Workers() {}

    /** Says whether tasks that start from now on should leave a core free for as long as the JIT needs it. */
    public static void spareCore(boolean wanted) {
        coreWanted = wanted;
    }

    /** Returns how long the tasks that have ended in this JVM took. */
    public static long spentNanos() {
        return SPENT.get();
    }

    /**
     * Runs the task on the calling thread and {@code threads - 1} others, which may come when the work is done. The
     * first failure stops the rest and is thrown.
     */
    public static void run(int threads, Watchdog watchdog, Runnable task) {
        long start = System.nanoTime();
        try {
            if (threads <= 1) {
                task.run();
            } else {
                share(threads, watchdog, task);
            }
        } finally {
            SPENT.addAndGet(System.nanoTime() - start);
        }
    }

    private static void share(int threads, Watchdog watchdog, Runnable task) {
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        CountDownLatch running = new CountDownLatch(threads);
        Runnable guarded = () -> {
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
                watchdog.stop();
            } finally {
                running.countDown();
            }
        };
        long warmAt = System.nanoTime() + COLD_NANOS - SPENT.get();
        int cores = Runtime.getRuntime().availableProcessors();
        CountDownLatch callerDone = new CountDownLatch(1);
        for (int n = 1; n < threads; n++) {
            boolean takesLastCore = n >= cores - 1;
            Pool.THREADS.execute(() -> {
                holdBack(callerDone, warmAt, takesLastCore);
                guarded.run();
            });
        }
        guarded.run();
        callerDone.countDown();
        await(running, watchdog);
        Throwable first = failure.get();
        // Not a case of the switch, which would then be linked in every cold run.
        if (first == null) {
            return;
        }
        switch (first) {
            case Watchdog.Stopped _ ->
                throw new LanewiseException(Finding.error(Kind.TIMEOUT, Origin.NONE.location(), "interrupted"));
            case Error error -> throw error;
            case Throwable other -> throw (RuntimeException) other;
        }
    }

    private static void holdBack(CountDownLatch callerDone, long warmAt, boolean takesLastCore) {
        try {
            boolean done = false;
            while (!done && (System.nanoTime() - warmAt < 0 || (takesLastCore && coreWanted))) {
                done = callerDone.await(5, TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** No thread may outlive the call, as it would still be writing the caller's buffers. */
    private static void await(CountDownLatch running, Watchdog watchdog) {
        boolean interrupted = false;
        while (running.getCount() > 0) {
            try {
                running.await();
            } catch (InterruptedException e) {
                interrupted = true;
                watchdog.stop();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
