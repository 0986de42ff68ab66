package dev.lanewise.check.sync;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds what in the history a new access conflicts with. */
final class Hazards {
    /** One access is reported against this many earlier ones at most, the latest first. */
    private static final int MOST_REPORTS = 4;

    private final History history;
    private final HazardReports reports;

    Hazards(History history, HazardReports reports) {
        this.history = history;
        this.reports = reports;
    }

    void find(Access access, Timeline timeline) {
        find(
                access,
                List.of(),
                timeline,
                earlier -> earlier.ordering().allows(access, timeline) || isRasterOrdered(earlier, access, timeline));
    }

    private static boolean isRasterOrdered(Entry earlier, Access access, Timeline timeline) {
        return earlier.timeline == timeline
                && timeline.isSubpass()
                && earlier.access.type().isRasterOrdered()
                && access.type().isRasterOrdered();
    }

    /** Reads must end before a transition, and writes be available. A queue's transitions are in order by themselves. */
    void findBeforeTransition(Access transition, List<Dependency> around, Timeline timeline) {
        find(transition, around, timeline, earlier -> {
            Ordering ordering = earlier.ordering();
            return (ordering.type() == AccessType.LAYOUT_TRANSITION && earlier.timeline.queue() == timeline.queue())
                    || around.stream()
                            .anyMatch(each -> ordering.type().writes()
                                    ? ordering.isAvailableTo(each, true)
                                    : ordering.isWithin(each.from(), each.firstStages()));
        });
    }

    private void find(Access access, List<Dependency> around, Timeline timeline, Predicate<Entry> ordered) {
        ByteRanges bytes = access.region().bytes();
        List<Entry> candidates = new ArrayList<>(history.writesTo(bytes));
        if (access.type().writes()) {
            candidates.addAll(0, history.readsOf(bytes));
        }
        int reported = 0;
        ByteRanges open = bytes;
        for (Entry earlier : candidates.reversed()) {
            if (reported == MOST_REPORTS) {
                return;
            }
            if (isSameCommand(earlier.access, access) || ordered.test(earlier)) {
                continue;
            }
            earlier.confirm();
            ByteRanges shared = earlier.bytes().intersection(open);
            if (access.type().writes() && earlier.access.type().writes()) {
                shared = withoutReadsBetween(earlier, access, timeline, shared);
            }
            shared = shared.isEmpty() ? shared : access.detail().confirm(shared);
            if (!shared.isEmpty()) {
                reports.report(earlier, access, shared, around, timeline);
                open = open.minus(shared);
                reported++;
            }
        }
    }

    /** Within a command, that is a data race and another check's to find. */
    @SuppressWarnings("ReferenceEquality") // One command that is submitted twice may be worded alike.
    private static boolean isSameCommand(Access earlier, Access later) {
        return earlier.command() == later.command();
    }

    /**
     * The chapter wants a write visible to the next one, while the memory model is content if it is available. So where
     * it is available and has been read, the barrier is taken to be meant for that read, and to be enough. And where the
     * second command reads the bytes too, the read has been reported.
     */
    private ByteRanges withoutReadsBetween(Entry write, Access access, Timeline timeline, ByteRanges shared) {
        boolean available = access.stage().in(write.ordering().reach(timeline).available());
        ByteRanges rest = shared;
        for (Entry read : history.readsOf(write.access.region().bytes())) {
            if (read.time > write.time && available) {
                return ByteRanges.NONE;
            }
            if (isSameCommand(read.access, access) && rest.overlaps(read.bytes())) {
                read.confirm();
                rest = rest.minus(read.bytes());
            }
        }
        return rest;
    }
}
