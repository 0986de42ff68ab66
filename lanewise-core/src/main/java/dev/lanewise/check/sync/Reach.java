package dev.lanewise.check.sync;

/**
 * How far an access is ordered before the coming commands of one timeline.
 *
 * @param submitted whether it is earlier in their submission order, so that a barrier there can name it
 * @param after the stages that happen after it. A dependency whose first scope has one of them continues the chain
 * @param available the stages that happen after the write was made available
 * @param visible the {@link AccessType#pairs} that the write is visible to
 */
record Reach(boolean submitted, long after, long available, long visible) {
    /** No stage, but what a queue's later semaphore signals and presentations come after: its signals and waits. */
    static final long SIGNAL_ORDER = 1L << 62;

    static final Reach NONE = new Reach(false, 0, 0, 0);
    static final Reach SUBMITTED = new Reach(true, 0, 0, 0);

    Reach plus(Reach other) {
        return new Reach(
                submitted || other.submitted,
                after | other.after,
                available | other.available,
                visible | other.visible);
    }

    boolean includes(Reach other) {
        return (submitted || !other.submitted)
                && ((other.after & ~after) | (other.available & ~available) | (other.visible & ~visible)) == 0;
    }
}
