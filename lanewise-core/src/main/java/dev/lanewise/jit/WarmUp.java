package dev.lanewise.jit;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * Calls a kernel on dummy data until HotSpot's optimising compiler has taken it. Before that, every operation allocates
 * a vector and is far slower than the interpreter; so a call that allocates nothing is the sign of being ready.
 */
final class WarmUp {
    private static final long PATIENCE_NANOS = 20_000_000_000L;

    /** Calls without lanes count towards compilation, and cost next to nothing. */
    private static final int EMPTY_CALLS = 150;

    private static final long[] NO_LANES = {};
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Kernel kernel;
    private final Object[] arrays;
    private final int[] words;

    /** Takes every branch of the kernel's loop, as HotSpot leaves out those that it has not seen taken. */
    private final long[] active = {1L | (1L << 20) | (1L << 63), 0};

    WarmUp(Kernel kernel, Signature signature) {
        this.kernel = kernel;
        this.words = new int[signature.words];
        this.arrays = new Object[signature.arrays.size()];
        Arrays.setAll(arrays, n -> switch (signature.arrays.get(n)) {
            case I32 -> new int[128];
            case F32 -> new float[128];
            default -> new long[2];
        });
    }

    /** Returns whether the kernel became ready. It may not, on a CPU that lacks an instruction or a JVM without C2. */
    boolean run() {
        long start = System.nanoTime();
        for (int round = 0; System.nanoTime() - start < PATIENCE_NANOS; round++) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            kernel.run(arrays, words, active);
            if (THREADS.getCurrentThreadAllocatedBytes() == before) {
                return before >= 0;
            }
            for (int n = 0; n < EMPTY_CALLS; n++) {
                kernel.run(arrays, words, NO_LANES);
            }
            // By now it is queued, and the core is better left to the compiler.
            if (round > 1) {
                LockSupport.parkNanos(round < 60 ? 100_000 : 2_000_000);
            }
        }
        return false;
    }
}
