package dev.lanewise.jit;

import dev.lanewise.engine.Accelerator;
import dev.lanewise.engine.Compilation;

/** When programs are compiled to machine code. */
public enum Jit implements Accelerator {
    /** Never. */
    OFF,
    /** Once that would repay, on a thread of its own; a dispatch never waits for it. */
    ADAPTIVE,
    /** All of them, before they first run. This is slow, and for testing the second tier. */
    FORCED;

    /** The system property that chooses a mode by name. */
    public static final String PROPERTY = "lanewise.jit";

    /** The work for which a JVM starts its compiler, if a program is run again. */
    private static final long REPEATED_NANOS = 30_000_000;

    /** The same within a program's first dispatch, which starting the compiler slows down for about half as long. */
    private static final long SINGLE_NANOS = 300_000_000;

    /** The work for which later programs are translated and looked up in the cache. */
    private static final long LATER_NANOS = 3_000_000;

    private static volatile boolean started;

    /** Returns the mode that {@link #PROPERTY} names, else {@link #ADAPTIVE}. */
    public static Jit configured() {
        for (Jit mode : values()) {
            if (mode.name().equalsIgnoreCase(System.getProperty(PROPERTY))) {
                return mode;
            }
        }
        return ADAPTIVE;
    }

    /** Returns whether there is a compiler, as far as is known yet. */
    public static boolean isAvailable() {
        return Backends.isUsable();
    }

    @Override
    public void consider(Compilation compilation) {
        if (this == OFF) {
            compilation.deferUntil(Long.MAX_VALUE);
        } else if (this == FORCED) {
            Backends.compileNow(compilation);
        } else if (isWorthTranslating(compilation)) {
            started = true;
            CompilerThread.runForegroundTask();
            CompilerThread.submit(compilation);
        }
    }

    private static boolean isWorthTranslating(Compilation compilation) {
        return started
                ? compilation.workNanos() >= LATER_NANOS
                : compilation.earlierNanos() >= REPEATED_NANOS || compilation.workNanos() >= SINGLE_NANOS;
    }
}
