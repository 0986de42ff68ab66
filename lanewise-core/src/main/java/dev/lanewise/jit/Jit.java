package dev.lanewise.jit;

import dev.lanewise.engine.Accelerator;
import dev.lanewise.engine.Frame;
import dev.lanewise.engine.Region;
import dev.lanewise.engine.Workers;

/** When regions are compiled. */
public enum Jit implements Accelerator {
    /** Never. */
    OFF,
    /** Once they are hot, on a thread of their own; a dispatch never waits for it. */
    ADAPTIVE,
    /** All of them, before they first run. This is slow, and for testing the second tier. */
    FORCED;

    /** The system property that chooses a mode by name. */
    public static final String PROPERTY = "lanewise.jit";

    /** The first kernels of a JVM take a second of a core, which a lone dispatch only gets back if it is long. */
    private static final long FIRST_PATIENCE_NANOS = 2_000_000_000L;

    /** The patience once earlier commands have taken as long. */
    private static final long PATIENCE_NANOS = 200_000_000L;

    /** Returns the mode that {@link #PROPERTY} names, else {@link #ADAPTIVE}. */
    public static Jit configured() {
        for (Jit mode : values()) {
            if (mode.name().equalsIgnoreCase(System.getProperty(PROPERTY))) {
                return mode;
            }
        }
        return ADAPTIVE;
    }

    @Override
    public long patienceNanos() {
        return switch (this) {
            case OFF -> Long.MAX_VALUE;
            case ADAPTIVE -> Workers.spentNanos() > PATIENCE_NANOS ? PATIENCE_NANOS : FIRST_PATIENCE_NANOS;
            case FORCED -> 0;
        };
    }

    @Override
    public void offer(Region region, long heat, Frame frame) {}
}
