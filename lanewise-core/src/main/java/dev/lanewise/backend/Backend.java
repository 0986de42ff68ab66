package dev.lanewise.backend;

import dev.lanewise.opt.Prepared;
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

    Translation translate(Prepared program, BatchShape shape) throws CannotCompileException;
}
