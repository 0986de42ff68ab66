package dev.lanewise.raster;

import dev.lanewise.device.Order;
import dev.lanewise.engine.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/** Spreads a stage's jobs over threads. Each thread has a worker to itself, and the workers last for the whole draw. */
final class Crew<W> {
    private final GraphicsStage stage;
    private final Supplier<W> factory;
    private final List<W> idle = new ArrayList<>();

    Crew(GraphicsStage stage, Supplier<W> factory) {
        this.stage = stage;
        this.factory = factory;
    }

    /** Starts the jobs from 0 up to {@code count} in the device's order, and returns when all are done. */
    void run(int count, ObjIntConsumer<W> job) {
        if (count == 0) {
            return;
        }
        boolean reverse = stage.device().order() == Order.REVERSE;
        AtomicInteger next = new AtomicInteger();
        Workers.run(Math.min(stage.threads(), count), stage.watchdog(), () -> {
            W worker = null;
            for (int n = next.getAndIncrement(); n < count; n = next.getAndIncrement()) {
                worker = worker != null ? worker : take();
                job.accept(worker, reverse ? count - 1 - n : n);
            }
            if (worker != null) {
                release(worker);
            }
        });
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
