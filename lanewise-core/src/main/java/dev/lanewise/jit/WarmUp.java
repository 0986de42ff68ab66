package dev.lanewise.jit;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/**
 * Calls a kernel on dummy data until HotSpot's optimising compiler has taken it. Before that, every operation allocates
 * a vector and is far slower than the interpreter; so a call that allocates nothing is the sign of being ready.
 *
 * <p>Most calls have no lanes. They count towards compilation all the same, and they do not make the Vector API's
 * fallback code hot, which HotSpot would then spend longer on than on the kernel.
 */
final class WarmUp {
    private static final long PATIENCE_NANOS = 30_000_000_000L;
    private static final int EMPTY_CALLS = 1500;
    private static final int ATTEMPTS = 3;

    /** By this round HotSpot has counted enough calls, and the core is better left to it. */
    private static final int BUSY_ROUNDS = 16;

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private static final int FULL = ((1 << VectorModule.LANES) - 1) << 16;

    /** Full and partial vectors, as HotSpot leaves out the branches that it has not seen taken. */
    private static final int[] VECTORS = {FULL, 1 << 16, 1 << 16, FULL, FULL, 0, 0};

    /** Longer than it need be, as HotSpot checks the first few indices of an array at once. */
    private static final int[] NONE = new int[8];

    private final Draft draft;
    private final Object[] arrays;
    private final int[] words;
    private final long start = System.nanoTime();
    private Kernel kernel;
    private int attempt = 1;
    private int round;
    private int boxed;
    private boolean ready;

    WarmUp(Draft draft) {
        Signature signature = draft.signature();
        this.draft = draft;
        this.kernel = Kernels.cold(draft.bytes());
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

    /** Makes some calls, and returns whether the warm-up is over. */
    boolean step() {
        boolean optimised = !allocates(NONE);
        if (optimised || round % (round < BUSY_ROUNDS ? 2 : 16) == 0) {
            ready = !allocates(VECTORS);
            // Optimised code that meets a branch new to it is thrown away, and made again.
            boxed += !ready && optimised && !allocates(NONE) ? 1 : 0;
        }
        for (int n = 0; n < (round < BUSY_ROUNDS ? EMPTY_CALLS : EMPTY_CALLS / 20); n++) {
            kernel.run(arrays, words, NONE);
        }
        round++;
        if (!ready && boxed == 3 && attempt++ < ATTEMPTS && draft.signature().gathers()) {
            VectorModule.profileGather();
            kernel = Kernels.cold(draft.bytes());
            round = 0;
            boxed = 0;
        }
        return ready || boxed == 3 || System.nanoTime() - start > PATIENCE_NANOS;
    }

    /** Returns the kernel if it became ready. It may not, on a CPU that lacks an instruction or a JVM without C2. */
    @Nullable
    Kernel result() {
        return ready ? kernel : null;
    }

    private boolean allocates(int[] vectors) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        for (int real = -1; real <= 0; real++) {
            words[Signature.REAL] = real;
            kernel.run(arrays, words, vectors);
        }
        return before < 0 || THREADS.getCurrentThreadAllocatedBytes() != before;
    }
}
