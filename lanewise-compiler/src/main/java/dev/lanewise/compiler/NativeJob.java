package dev.lanewise.compiler;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs native work on a thread of its own. The compiler and the validator recurse as deep as their input nests, and a
 * native stack overflow would end the process; nor can they be interrupted, so all that a caller can do is stop waiting.
 */
final class NativeJob {
    /** How long the compiler or the validator may take over one shader. */
    static final int MAX_SECONDS = 30;

    static final String TOO_SLOW = "compiling or validating this shader takes over the limit of " + MAX_SECONDS + " s";

    /** Address space only: the system commits the pages that get used. The launcher lowers it where that is limited. */
    static final long STACK_BYTES = Long.getLong("lanewise.stack", 512L << 20);

    private NativeJob() {}

    /**
     * Returns the work's result, or throws what it throws.
     *
     * @throws Native.Unavailable if the library cannot be loaded
     */
    static <T extends @Nullable Object> T run(Location shader, Function<Native, T> work) {
        FutureTask<T> task = start(work);
        try {
            return task.get(MAX_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            switch (e.getCause()) {
                case RuntimeException unchecked -> throw unchecked;
                case Error error -> throw error;
                case null, default -> throw new AssertionError(e);
            }
        } catch (TimeoutException e) {
            throw LanewiseException.input(shader, TOO_SLOW);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw LanewiseException.input(shader, "interrupted while compiling or validating");
        }
    }

    /** Starts the work and does not wait for it. */
    static <T extends @Nullable Object> FutureTask<T> start(Function<Native, T> work) {
        FutureTask<T> task = new FutureTask<>(() -> {
            try (Native calls = new Native()) {
                return work.apply(calls);
            }
        });
        Thread thread = new Thread(null, task, "lanewise-compiler", STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
        return task;
    }
}
