package dev.lanewise.check.sync;

/**
 * A barrier, an event's or a semaphore's wait, or a subpass dependency, with its scopes worked out.
 *
 * @param from where its first scope lies
 * @param firstStages its first synchronisation scope, and {@code secondStages} its second
 * @param firstAccesses its first access scope, and {@code secondAccesses} its second, as {@link AccessType#pairs}
 */
record Dependency(
        Barrier barrier, Timeline from, long firstStages, long firstAccesses, long secondStages, long secondAccesses) {
    Dependency(Barrier barrier, Timeline from) {
        this(
                barrier,
                from,
                Stage.orEarlier(barrier.srcStageMask()),
                AccessType.scope(barrier.srcStageMask(), barrier.srcAccessMask()),
                Stage.orLater(barrier.dstStageMask()),
                AccessType.scope(barrier.dstStageMask(), barrier.dstAccessMask()));
    }

    /** Returns how far it carries something that is available within its first scope. */
    Reach secondScope() {
        return new Reach(false, secondStages, secondStages, secondAccesses);
    }
}
