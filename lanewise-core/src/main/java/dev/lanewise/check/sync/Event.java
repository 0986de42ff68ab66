package dev.lanewise.check.sync;

/** A {@code VkEvent}. Compared by identity. */
public final class Event {
    final Timeline captured = new Timeline("an event");

    /** Its signals as the host sees and makes them. */
    final Semaphore status = new Semaphore();

    volatile boolean signalled;

    /** When a command last signalled it, and for which stages. */
    long time;

    long stageMask;
}
