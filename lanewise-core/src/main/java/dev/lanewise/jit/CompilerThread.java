package dev.lanewise.jit;

import dev.lanewise.backend.Backend;
import dev.lanewise.backend.CannotCompileException;
import dev.lanewise.backend.MachineCode;
import dev.lanewise.engine.Compilation;
import dev.lanewise.engine.Workers;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Compiles in the background, first what saves most work for the time that it takes. The thread ends when nothing is left. */
final class CompilerThread {
    /** Passes over the IR recurse as deep as it nests. */
    private static final long STACK_BYTES = 64 << 20;

    /** Compiling runs beside the interpreter, and work that has recurred tends to go on; so it starts early. */
    private static final int EAGERNESS = 6;

    /** Each program that waits, with its translation once it has one. */
    private static final Map<Compilation, Backend.@Nullable Translation> QUEUE = new HashMap<>();

    private static final AtomicReference<@Nullable Runnable> FOREGROUND = new AtomicReference<>();
    private static boolean running;

    private record Job(Compilation compilation, Backend.@Nullable Translation translation) {}

    private CompilerThread() {}

    static synchronized void submit(Compilation compilation) {
        compilation.deferUntil(Long.MAX_VALUE);
        QUEUE.putIfAbsent(compilation, null);
        if (!running) {
            running = true;
            Workers.spareCore(true);
            Thread thread = new Thread(null, CompilerThread::work, "lanewise-compiler", STACK_BYTES, false);
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Called within a dispatch or draw. */
    static void runForegroundTask() {
        Runnable task = FOREGROUND.getAndSet(null);
        if (task != null) {
            task.run();
        }
    }

    /** Waits until more work has been asked of some program that is not compiled, and its thread has run the task. */
    private static void inForeground(Runnable task, Compilation compilation) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        Workers.spareCore(false);
        FOREGROUND.set(() -> {
            Workers.spareCore(true);
            try {
                task.run();
            } finally {
                done.complete(true);
            }
        });
        compilation.deferUntil(0);
        done.join();
        compilation.deferUntil(Long.MAX_VALUE);
    }

    /** Translating is quick, and says how long compiling would take; so it comes first. */
    private static synchronized @Nullable Job take() {
        Job best = null;
        double most = -1;
        for (Map.Entry<Compilation, Backend.@Nullable Translation> entry : QUEUE.entrySet()) {
            Backend.Translation translation = entry.getValue();
            double gain =
                    (double) entry.getKey().workNanos() / (translation == null ? 1 : translation.estimatedNanos());
            if (gain > most) {
                best = new Job(entry.getKey(), translation);
                most = gain;
            }
        }
        running = best != null;
        Workers.spareCore(running);
        if (best != null) {
            QUEUE.remove(best.compilation());
        }
        return best;
    }

    private static synchronized void requeue(Compilation compilation, Backend.Translation translation) {
        QUEUE.put(compilation, translation);
    }

    private static void work() {
        for (Job job = take(); job != null; job = take()) {
            Compilation compilation = job.compilation();
            Backend.Translation translation = job.translation();
            try {
                long start = System.nanoTime();
                if (compilation.code() == null && translation == null) {
                    translate(compilation);
                } else if (compilation.code() == null && translation != null) {
                    compilation.install(translation.compile());
                    Backends.log(compilation, "compiled", start);
                }
            } catch (CannotCompileException e) {
                Backends.refused(compilation, e);
            } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError e) {
                // The interpreter gives the same results, so a fault here costs only speed.
                Backends.refused(compilation, new CannotCompileException(e.toString(), e instanceof LinkageError));
            }
        }
    }

    private static void translate(Compilation compilation) throws CannotCompileException {
        long start = System.nanoTime();
        Backend.Translation translation = Backends.translate(compilation, task -> inForeground(task, compilation));
        if (translation == null) {
            return;
        }
        MachineCode cached = translation.cached();
        long repays = translation.estimatedNanos() / EAGERNESS;
        if (cached != null) {
            compilation.install(cached);
        } else if (compilation.workNanos() >= repays) {
            requeue(compilation, translation);
        } else {
            compilation.deferUntil(repays);
        }
        Backends.log(compilation, cached != null ? "loaded" : "translated", start);
    }
}
