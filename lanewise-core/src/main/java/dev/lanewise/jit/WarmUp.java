package dev.lanewise.jit;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.locks.LockSupport;

/**
 * Calls a kernel on dummy data until HotSpot's optimising compiler has taken it. Before that, every operation allocates
 * a vector and is far slower than the interpreter; so a call that allocates nothing is the sign of being ready.
 *
 * <p>Most calls have no lanes. They count towards compilation all the same, and they do not make the Vector API's
 * fallback code hot, which HotSpot would then spend longer on than on the kernel.
 */
final class WarmUp {
    private static final long PATIENCE_NANOS = 30_000_000_000L;
    private static final int EMPTY_CALLS = 400;

    /** By this round HotSpot has counted enough calls, and the core is better left to it. */
    private static final int BUSY_ROUNDS = 24;

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** A full and a partial vector, as HotSpot leaves out the branches that it has not seen taken. */
    private static final int[] VECTORS = {0xFFFF_0000, 0x0001_0000};

    private final Kernel kernel;
    private final Object[] arrays;
    private final int[] words;

    WarmUp(Kernel kernel, Signature signature) {
        this.kernel = kernel;
        this.words = new int[signature.words];
        this.arrays = new Object[signature.arrays.size()];
        for (int n = 0; n < arrays.length; n++) {
            arrays[n] = switch (signature.arrays.get(n)) {
                case I32 -> new int[64];
                case F32 -> new float[64];
                default -> new long[1];
            };
        }
    }

    /** Returns whether the kernel became ready. It may not, on a CPU that lacks an instruction or a JVM without C2. */
    boolean run() {
        long start = System.nanoTime();
        int boxed = 0;
        for (int round = 0; System.nanoTime() - start < PATIENCE_NANOS && boxed < 3; round++) {
            boolean optimised = !allocates(0);
            if (optimised || round < BUSY_ROUNDS || round % 16 == 0) {
                if (!allocates(VECTORS.length)) {
                    return true;
                }
                // Optimised code that meets a branch new to it is thrown away, and made again.
                boxed += optimised && !allocates(0) ? 1 : 0;
            }
            for (int n = 0; n < EMPTY_CALLS; n++) {
                kernel.run(arrays, words, VECTORS, 0);
            }
            LockSupport.parkNanos(round < BUSY_ROUNDS ? 200_000 : 1_500_000);
        }
        return false;
    }

    private boolean allocates(int vectors) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        kernel.run(arrays, words, VECTORS, vectors);
        return before < 0 || THREADS.getCurrentThreadAllocatedBytes() != before;
    }
}
