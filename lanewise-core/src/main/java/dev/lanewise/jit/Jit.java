package dev.lanewise.jit;

import dev.lanewise.engine.Accelerator;
import dev.lanewise.engine.Frame;
import dev.lanewise.engine.Region;
import dev.lanewise.ir.Instruction;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** When regions are compiled. */
public enum Jit implements Accelerator {
    /** Never. */
    OFF(Long.MAX_VALUE),

    /** Once they are hot, on a thread of their own; a dispatch never waits for it. */
    ADAPTIVE(400_000_000L),

    /** All of them, before they first run. This is slow, and for testing the second tier. */
    FORCED(0);

    /** The system property that chooses a mode by name. */
    public static final String PROPERTY = "lanewise.jit";

    private final long patienceNanos;

    Jit(long patienceNanos) {
        this.patienceNanos = patienceNanos;
    }

    /** Returns the mode that {@link #PROPERTY} names, else {@link #ADAPTIVE}. */
    public static Jit configured() {
        for (Jit mode : values()) {
            if (mode.name().equalsIgnoreCase(System.getProperty(PROPERTY))) {
                return mode;
            }
        }
        return ADAPTIVE;
    }

    /** Returns whether this JVM can run the second tier. */
    public static boolean available() {
        return VectorModule.LANES > 0;
    }

    @Override
    public long patienceNanos() {
        return patienceNanos;
    }

    @Override
    public void offer(Region region, long heat, Frame frame) {
        Map<Instruction, Segments.Seen> seen = Segments.observe(region, frame);
        if (this == ADAPTIVE) {
            Background.THREAD.execute(new Task(new WeakReference<>(region), seen, heat));
        } else if (available()) {
            RegionCompiler.compile(region, Segments.forms(seen), false);
        }
    }

    /** A daemon that takes the hottest region first, and ends when there has been none for a second. */
    private static final class Background {
        static final ExecutorService THREAD =
                new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new PriorityBlockingQueue<>(), task -> {
                    Thread thread = new Thread(task, "lanewise-jit");
                    thread.setDaemon(true);
                    return thread;
                });
    }

    /** The region is held weakly, so that shaders that are done with are not compiled. */
    private record Task(WeakReference<Region> region, Map<Instruction, Segments.Seen> seen, long heat)
            implements Runnable, Comparable<Task> {
        @Override
        public void run() {
            Region wanted = region.get();
            try {
                if (wanted != null && available()) {
                    RegionCompiler.compile(wanted, Segments.forms(seen), true);
                }
            } catch (LinkageError | OutOfMemoryError e) {
                // Another JDK's Vector API may differ, and memory may be short. The interpreter is always right.
                System.getLogger(Jit.class.getName()).log(System.Logger.Level.DEBUG, "a region stays interpreted", e);
            }
        }

        @Override
        public int compareTo(Task other) {
            return Long.compare(other.heat, heat);
        }
    }
}
