package dev.lanewise.jit;

import dev.lanewise.engine.Region;
import dev.lanewise.engine.Workers;
import dev.lanewise.ir.Instruction;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Compiles regions, the hottest first, on a daemon thread that ends when there has been none for a second. */
final class Background {
    /** The region is held weakly, so that shaders that are done with are not compiled. */
    private record Task(WeakReference<Region> region, Map<Instruction, Segments.Seen> seen, long heat) {}

    private static final Queue<Task> TASKS =
            new PriorityBlockingQueue<>(16, (a, b) -> Long.compare(b.heat(), a.heat()));

    private static final ExecutorService THREAD =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                Thread thread = new Thread(task, "lanewise-jit");
                thread.setDaemon(true);
                return thread;
            });

    private @Nullable RegionCompiler compiler;

    private Background() {}

    static void add(Region region, Map<Instruction, Segments.Seen> seen, long heat) {
        TASKS.add(new Task(new WeakReference<>(region), seen, heat));
        THREAD.execute(Background::drain);
    }

    private static void drain() {
        Workers.spareCore(true);
        try {
            if (Jit.available()) {
                Kernels.warm(new Background()::next);
            } else {
                TASKS.clear();
            }
        } catch (LinkageError | OutOfMemoryError e) {
            // Another JDK's Vector API may differ, and memory may be short. The interpreter is always right.
            System.getLogger(Jit.class.getName()).log(System.Logger.Level.DEBUG, "a region stays interpreted", e);
        } finally {
            Workers.spareCore(false);
        }
    }

    private @Nullable Draft next() {
        while (true) {
            Draft draft = compiler == null ? null : compiler.next();
            Task task = draft == null ? TASKS.poll() : null;
            if (task == null) {
                return draft;
            }
            Region region = task.region().get();
            compiler = region == null ? null : new RegionCompiler(region, task.seen());
        }
    }
}
