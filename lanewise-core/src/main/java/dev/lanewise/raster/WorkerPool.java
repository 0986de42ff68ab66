package dev.lanewise.raster;

import dev.lanewise.device.Order;
import dev.lanewise.engine.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/** Spreads a stage's jobs over threads. Each thread has a worker to itself, and the workers last for the whole draw. */
final class WorkerPool<W> {
    /** How long the calling thread works alone on jobs that look small. Waking another takes a good part of that. */
    private static final long ALONE_NANOS = 100_000;

    private final GraphicsStage stage;
    private final Supplier<W> factory;
    private final List<W> idle = new ArrayList<>();

    WorkerPool(GraphicsStage stage, Supplier<W> factory) {
        this.stage = stage;
        this.factory = factory;
    }

    /** Starts the jobs from 0 up to {@code count} in the device's order, and returns when all are done. */
    void run(int count, boolean small, ObjIntConsumer<W> job) {
        AtomicInteger next = new AtomicInteger();
        if (small) {
            long deadline = System.nanoTime() + ALONE_NANOS;
            work(next, count, job, () -> System.nanoTime() - deadline < 0);
        }
        if (next.get() < count) {
            int threads = Math.min(stage.threads(), count - next.get());
            Workers.run(threads, stage.watchdog(), () -> work(next, count, job, () -> true));
        }
    }

    /** Returns the workers that have been made. None is running. */
    List<W> workers() {
        return idle;
    }

    private void work(AtomicInteger next, int count, ObjIntConsumer<W> job, BooleanSupplier goesOn) {
        boolean reverse = stage.device().order() == Order.REVERSE;
        W worker = null;
        while (goesOn.getAsBoolean()) {
            int n = next.getAndIncrement();
            if (n >= count) {
                break;
            }
            worker = worker != null ? worker : take();
            job.accept(worker, reverse ? count - 1 - n : n);
        }
        if (worker != null) {
            release(worker);
        }
    }

    private W take() {
        synchronized (this) {
            if (!idle.isEmpty()) {
                return idle.removeLast();
            }
        }
        return factory.get();
    }

    private synchronized void release(W worker) {
        idle.add(worker);
    }
}
