package dev.lanewise.check.sync;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * What the host has seen end. That is ordered before, and visible to, all that the host submits or signals afterwards.
 * The host's threads count as one. They call this while the device runs, and never wait for it here.
 */
public final class HostOrder {
    /** A point in the host's time, such as a call of {@code vkQueueSubmit}. */
    public record Moment(long number) {}

    private record Seen(long moment, Map<Semaphore, Long> values) {}

    private final Deque<Seen> past = new ArrayDeque<>();
    private Map<Semaphore, Long> recent = new HashMap<>();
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
    public synchronized void saw(Semaphore semaphore, long value) {
        recent.merge(semaphore, value == Semaphore.BINARY ? semaphore.value : value, HostOrder::later);
    }

    public void saw(Event event) {
        saw(event.status, Semaphore.BINARY);
    }

    public void sawIdle(Timeline queue) {
        saw(queue.progress, Semaphore.BINARY);
    }

    public void signal(Semaphore semaphore, long value) {
        semaphore.hostSignal = now();
        semaphore.value = value;
    }

    public void set(Event event) {
        event.status.hostSignal = now();
    }

    public void reset(Event event) {
        event.signalled = false;
    }

    /** Returns, once, the values that the host had seen by a moment. */
    synchronized Map<Semaphore, Long> take(Moment moment) {
        Map<Semaphore, Long> values = new HashMap<>();
        while (!past.isEmpty() && past.getFirst().moment() <= moment.number()) {
            past.removeFirst().values().forEach((semaphore, value) -> values.merge(semaphore, value, HostOrder::later));
        }
        return values;
    }

    private static Long later(Long a, Long b) {
        return Long.compareUnsigned(a, b) >= 0 ? a : b;
    }
}
