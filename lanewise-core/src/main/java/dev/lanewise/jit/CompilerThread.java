package dev.lanewise.jit;

import dev.lanewise.backend.Backend;
import dev.lanewise.backend.CannotCompileException;
import dev.lanewise.backend.MachineCode;
import dev.lanewise.engine.Compilation;
import dev.lanewise.engine.Workers;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Compiles in the background, the program with most work first. The thread ends when nothing is left. */
final class CompilerThread {
    /** Passes over the IR recurse as deep as it nests. */
    private static final long STACK_BYTES = 64 << 20;

    /** Compiling runs beside the interpreter, and work that has recurred tends to go on; so it starts early. */
    private static final int EAGERNESS = 3;

    private static final Set<Compilation> QUEUE = new HashSet<>();
    private static final AtomicReference<@Nullable Runnable> FOREGROUND = new AtomicReference<>();
    private static boolean running;

    private CompilerThread() {}

    static synchronized void submit(Compilation compilation) {
        compilation.deferUntil(Long.MAX_VALUE);
        QUEUE.add(compilation);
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

    private static synchronized @Nullable Compilation take() {
        running = !QUEUE.isEmpty();
        Workers.spareCore(running);
        Compilation most = running ? Collections.max(QUEUE, Comparator.comparingLong(Compilation::workNanos)) : null;
        QUEUE.remove(most);
        return most;
    }

    private static void work() {
        for (Compilation compilation = take(); compilation != null; compilation = take()) {
            try {
                compile(compilation);
            } catch (CannotCompileException e) {
                Backends.refused(compilation, e);
            } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
                // The interpreter gives the same results, so a fault here costs only speed.
                Backends.refused(compilation, new CannotCompileException(e.toString(), e instanceof LinkageError));
            }
        }
    }

    private static void compile(Compilation compilation) throws CannotCompileException {
        long start = System.nanoTime();
        Backend.Translation translation = compilation.code() == null
                ? Backends.translate(compilation, task -> inForeground(task, compilation))
                : null;
        if (translation == null) {
            return;
        }
        MachineCode cached = translation.cached();
        long repays = translation.estimatedNanos() / EAGERNESS;
        if (cached != null) {
            compilation.install(cached);
            Backends.log(compilation, "loaded", start);
        } else if (compilation.workNanos() >= repays) {
            Backends.log(compilation, "translated", start);
            compilation.install(translation.compile());
            Backends.log(compilation, "compiled", start);
        } else {
            compilation.deferUntil(repays);
            Backends.log(compilation, "put off", start);
        }
    }
}
