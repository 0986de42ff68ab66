package dev.lanewise.check.sync;

import org.jspecify.annotations.Nullable;

/** A timeline semaphore; or a binary one or a fence, whose value counts its signals. Compared by identity. */
public final class SignalCounter {
    /** In place of a value: the next signal of a binary semaphore or a fence, or to a wait its latest. */
    public static final long BINARY = -1;

    volatile long value;

    /** What the host knew when it last signalled. */
    volatile HostOrder.@Nullable Moment hostSignal;

    /** The latest signals of queues, for explaining a wait that falls short. */
    private final Signal[] signals = new Signal[4];

    private int signalCount;

    record Signal(Timeline queue, long stageMask, long time, long value) {}

    public SignalCounter() {}

    public SignalCounter(long initialValue) {
        value = initialValue;
    }

    void remember(Signal signal) {
        signals[signalCount % signals.length] = signal;
        signalCount = signalCount + 1 == 2 * signals.length ? signals.length : signalCount + 1;
    }

    /** Returns the earliest remembered signal that satisfies a wait. */
    @Nullable
    Signal satisfying(long awaited) {
        for (int n = Math.max(0, signalCount - signals.length); n < signalCount; n++) {
            if (Long.compareUnsigned(signals[n % signals.length].value(), awaited) >= 0) {
                return signals[n % signals.length];
            }
        }
        return null;
    }
}
