package dev.lanewise.check.sync;

/**
 * Commands that are in submission order with each other: those of a queue, or of one subpass. What an event has
 * captured is one too, since a wait takes its first scope from there. Compared by identity.
 */
public final class Timeline {
    private final String name;
    private final Timeline queue;

    /** Counts the queue's batches, as a fence or a wait for idle sees them end. */
    final SignalCounter progress = new SignalCounter();

    /** Creates a queue, with words for it such as "queue 0". */
    public Timeline(String name) {
        this.name = name;
        this.queue = this;
    }

    Timeline(String name, Timeline queue) {
        this.name = name;
        this.queue = queue;
    }

    Timeline queue() {
        return queue;
    }

    boolean isSubpass() {
        return queue != this;
    }

    @Override
    public String toString() {
        return name;
    }
}
