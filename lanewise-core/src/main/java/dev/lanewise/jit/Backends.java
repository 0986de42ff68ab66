package dev.lanewise.jit;

import dev.lanewise.backend.Backend;
import dev.lanewise.backend.CannotCompileException;
import dev.lanewise.backend.MachineCode;
import dev.lanewise.engine.Compilation;
import java.util.ServiceLoader;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Finds the backend, and deals with what it cannot do. */
final class Backends {
    /** The system property that has each compilation, and each refusal, noted on standard error. */
    private static final boolean LOG = Boolean.getBoolean("lanewise.jit.log");

    private static final @Nullable Backend BACKEND = ServiceLoader.load(Backend.class, Backend.class.getClassLoader())
            .findFirst()
            .orElse(null);
    private static final AtomicBoolean UNUSABLE = new AtomicBoolean();

    private Backends() {}

    static boolean isUsable() {
        return BACKEND != null && !UNUSABLE.get();
    }

    /** Returns null if nothing can be compiled. */
    static Backend.@Nullable Translation translate(Compilation compilation, Executor foreground)
            throws CannotCompileException {
        return BACKEND == null || UNUSABLE.get()
                ? null
                : BACKEND.translate(compilation.program(), compilation.shape(), foreground);
    }

    static void compileNow(Compilation compilation) {
        synchronized (compilation) {
            try {
                long start = System.nanoTime();
                Backend.Translation translation =
                        compilation.code() == null ? translate(compilation, Runnable::run) : null;
                if (translation != null) {
                    MachineCode cached = translation.cached();
                    compilation.install(cached != null ? cached : translation.compile());
                    log(compilation, cached != null ? "loaded" : "compiled", start);
                }
            } catch (CannotCompileException e) {
                refused(compilation, e);
            }
            compilation.deferUntil(Long.MAX_VALUE);
        }
    }

    static void refused(Compilation compilation, CannotCompileException refusal) {
        if (refusal.anyProgram() && !UNUSABLE.getAndSet(true)) {
            System.err.println("lanewise: shaders are interpreted, which is slower: " + refusal.getMessage());
        }
        log(compilation, "refused (" + refusal.getMessage() + ")", System.nanoTime());
    }

    static void log(Compilation compilation, String event, long startNanos) {
        if (LOG) {
            System.err.println("lanewise: "
                    + compilation.program().program().origin().location().file() + ": " + event
                    + " in " + (System.nanoTime() - startNanos) / 1_000_000 + " ms, for "
                    + compilation.workNanos() / 1_000_000 + " ms of work");
        }
    }
}
