package dev.lanewise.check.sync;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the host has seen end. That is ordered before, and visible to, all that the host submits or signals afterwards.
 * The host's threads count as one. They call this while the device runs, and never wait for it here.
 */
public final class HostOrder {
    /** A point in the host's time, such as a call of {@code vkQueueSubmit}. */
    public record Moment(long number) {}

    private record Seen(long moment, Map<SignalCounter, Long> values) {}

    record Acquire(ByteRanges image, SignalCounter signal, long value) {}

    private final List<Acquire> acquires = new ArrayList<>();
    private final Deque<Seen> past = new ArrayDeque<>();
    private Map<SignalCounter, Long> recent = new HashMap<>();
    private long moments;

    HostOrder() {}

    /** Returns the present, to be kept with what is being submitted. */
    public synchronized Moment now() {
        if (!recent.isEmpty()) {
            past.add(new Seen(++moments, recent));
            recent = new HashMap<>();
        }
        return new Moment(moments);
    }

    /** Notes that a wait or a query has shown a semaphore to have a value, or a fence to be signalled. */
    public synchronized void saw(SignalCounter semaphore, long value) {
        recent.merge(semaphore, value == SignalCounter.BINARY ? semaphore.value : value, HostOrder::later);
    }

    public void saw(EventState event) {
        saw(event.status, SignalCounter.BINARY);
    }

    public void sawIdle(Timeline queue) {
        saw(queue.progress, SignalCounter.BINARY);
    }

    public void signal(SignalCounter semaphore, long value) {
        semaphore.hostSignal = now();
        semaphore.value = value;
    }

    public void set(EventState event) {
        event.status.hostSignal = now();
    }

    public void reset(EventState event) {
        event.signalled = false;
    }

    /** Signals a semaphore or a fence once the presentation engine has read an image for the last time. */
    public synchronized void acquire(MemoryRegion image, SignalCounter signal) {
        long value = signal.value + 1;
        signal.value = value;
        acquires.add(new Acquire(image.bytes(), signal, value));
    }

    synchronized List<Acquire> takeAcquires() {
        List<Acquire> taken = List.copyOf(acquires);
        acquires.clear();
        return taken;
    }

    /** Returns, once, the values that the host had seen by a moment. */
    synchronized Map<SignalCounter, Long> take(Moment moment) {
        Map<SignalCounter, Long> values = new HashMap<>();
        while (!past.isEmpty() && past.getFirst().moment() <= moment.number()) {
            past.removeFirst().values().forEach((semaphore, value) -> values.merge(semaphore, value, HostOrder::later));
        }
        return values;
    }

    private static Long later(Long a, Long b) {
        return Long.compareUnsigned(a, b) >= 0 ? a : b;
    }
}
