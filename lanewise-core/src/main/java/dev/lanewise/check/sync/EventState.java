package dev.lanewise.check.sync;

/** A {@code VkEvent}. Compared by identity. */
public final class EventState {
    final Timeline captured = new Timeline("an event");

    /** Its signals as the host sees and makes them. */
    final SignalCounter status = new SignalCounter();

    volatile boolean signalled;

    /** When a command last signalled it, and for which stages. */
    long time;

    long stageMask;
}
