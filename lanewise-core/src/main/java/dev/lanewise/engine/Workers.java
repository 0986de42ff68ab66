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

    private Workers() {}

    /** Runs the task on the calling thread and {@code threads - 1} others. The first failure stops the rest and is thrown. */
    public static void run(int threads, Watchdog watchdog, Runnable task) {
        if (threads <= 1) {
            task.run();
            return;
        }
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
        for (int n = 1; n < threads; n++) {
            Pool.THREADS.execute(guarded);
        }
        guarded.run();
        await(running, watchdog);
        switch (failure.get()) {
            case null -> {}
            case Watchdog.Stopped _ ->
                throw new LanewiseException(Finding.error(Kind.TIMEOUT, Origin.NONE.location(), "interrupted"));
            case Error error -> throw error;
            case Throwable other -> throw (RuntimeException) other;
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
