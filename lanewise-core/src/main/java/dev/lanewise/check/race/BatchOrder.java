package dev.lanewise.check.race;

import dev.lanewise.engine.Watchdog;
import dev.lanewise.ir.Origin;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * Lets batches compute side by side, but touch writable buffers and images only in the order in which they started. A
 * batch has the turn from its first such access to its end, so a checked run repeats exactly on any number of threads.
 */
final class BatchOrder {
    private static final int SPINS = 1000;
    private static final long NAP_NANOS = 50_000;

    private final Set<Long> ended = new HashSet<>();
    private volatile long next;

    /** Returns when all batches before this one have ended. */
    void await(long sequence, Watchdog watchdog, Origin origin) {
        for (int tries = 0; next < sequence; tries = Math.min(tries + 1, SPINS)) {
            if (tries < SPINS) {
                Thread.onSpinWait();
            } else {
                watchdog.check(origin, false);
                LockSupport.parkNanos(NAP_NANOS);
            }
        }
    }

    synchronized void end(long sequence) {
        long first = next;
        if (sequence != first) {
            ended.add(sequence);
            return;
        }
        do {
            first++;
        } while (ended.remove(first));
        next = first;
    }
}
