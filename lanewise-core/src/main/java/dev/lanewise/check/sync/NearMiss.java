package dev.lanewise.check.sync;

import java.util.ArrayList;
import java.util.List;

/**
 * A dependency that has been applied, kept to tell the user what it lacks for two accesses.
 *
 * @param signalled when its first scope ended, and {@code time} when its second began
 */
record NearMiss(
        NearMiss.Sort sort,
        QueueCommand command,
        Barrier barrier,
        Timeline from,
        Timeline to,
        long signalled,
        long time) {
    enum Sort {
        BARRIER("its srcStageMask", "its dstStageMask"),
        SUBPASS_DEPENDENCY("its srcStageMask", "its dstStageMask"),
        EVENT("the event's stage mask", "its dstStageMask"),
        SEMAPHORE("the stage mask of the semaphore's signal", "the stage mask of its wait");

        private final String source;
        private final String destination;

        Sort(String source, String destination) {
            this.source = source;
            this.destination = destination;
        }
    }

    /** Returns what keeps it from ordering two accesses by itself, or nothing if it has no bearing on them. */
    List<String> lacks(Entry earlier, Access second, ByteRanges bytes, Timeline timeline) {
        List<String> lacks = new ArrayList<>();
        if (to.queue() != timeline.queue()) {
            return lacks;
        }
        Access first = earlier.access;
        boolean memory = first.type().writes();
        if (from.queue() != earlier.timeline.queue() && first.type() != AccessType.PRESENTATION) {
            lacks.add(
                    sort == Sort.SEMAPHORE
                            ? "the semaphore is signalled on " + from + ", not " + earlier.timeline.queue()
                            : "it reaches only the commands of its own queue");
        } else if (sort == Sort.SUBPASS_DEPENDENCY && from.isSubpass() && from != earlier.timeline) {
            lacks.add("it leads from " + from);
        }
        if (sort == Sort.SUBPASS_DEPENDENCY && to.isSubpass() && to != timeline) {
            lacks.add("it leads to " + to);
        }
        if (signalled < earlier.time) {
            lacks.add((sort == Sort.EVENT ? "the event was set" : "the signal that it waits for comes") + " before "
                    + first.command().name());
        }
        // A semaphore's access scopes hold every stage that it orders.
        boolean named = memory && sort != Sort.SEMAPHORE;
        long source = barrier.srcStageMask();
        if (first.type() != AccessType.LAYOUT_TRANSITION && first.type() != AccessType.PRESENTATION) {
            stage(lacks, sort.source, source, named ? Stage.named(source) : Stage.orEarlier(source), first);
            access(lacks, memory, "its srcAccessMask", barrier.srcAccessMask(), first);
        } else if (sort != Sort.SEMAPHORE && (earlier.ordering().reach(from).after() & Stage.orEarlier(source)) == 0) {
            lacks.add(sort.source + ", " + Stage.names(source) + ", has no stage that waits for "
                    + first.command().name());
        }
        long destination = barrier.dstStageMask();
        if (second.type() != AccessType.LAYOUT_TRANSITION && second.type() != AccessType.PRESENTATION) {
            long stages = named ? Stage.named(destination) : Stage.orLater(destination);
            stage(lacks, sort.destination, destination, stages, second);
            access(lacks, memory, "its dstAccessMask", barrier.dstAccessMask(), second);
        } else if (sort == Sort.SEMAPHORE && second.type() == AccessType.LAYOUT_TRANSITION) {
            lacks.add("the transition's srcStageMask lacks the stage that waits, " + Stage.names(destination));
        }
        MemoryRegion range = barrier.region();
        if (memory && range != null && !bytes.minus(range.bytes()).isEmpty()) {
            lacks.add("it covers only " + (range.bytes().isEmpty() ? "nothing" : extent(range)));
        }
        return lacks;
    }

    private static String extent(MemoryRegion range) {
        return range.image() == null ? range.describe(range.bytes()) : "other subresources, of " + range.name();
    }

    private static void stage(List<String> lacks, String field, long mask, long reached, Access access) {
        if (!access.stage().in(reached)) {
            lacks.add(field + ", " + Stage.names(mask) + ", lacks "
                    + Stage.names(access.stage().portable()));
        }
    }

    private static void access(List<String> lacks, boolean needed, String field, long mask, Access access) {
        if (needed && !access.type().in(mask)) {
            lacks.add(field + ", " + AccessType.names(mask) + ", lacks "
                    + AccessType.names(access.type().portable()));
        }
    }
}
