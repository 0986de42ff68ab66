package dev.lanewise.backend;

import dev.lanewise.opt.Prepared;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Compiles programs to machine code for this CPU. Safe to share between threads. */
public interface Backend {
    /** A program on its way to machine code. */
    interface Translation {
        /** Returns the code if an earlier run has stored it. This does not load the code generator. */
        @Nullable
        MachineCode cached() throws CannotCompileException;

        /** Returns about how long {@link #compile} would take. */
        long estimatedNanos();

        MachineCode compile() throws CannotCompileException;
    }

    /**
     * Translates a program. The process may exit at any time that no dispatch is running, which a library does not survive
     * while it is being loaded; so {@code foreground} runs that task within a dispatch, and returns once it has.
     */
    Translation translate(Prepared program, BatchShape shape, Executor foreground) throws CannotCompileException;
}
