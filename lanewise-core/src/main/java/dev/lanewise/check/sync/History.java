package dev.lanewise.check.sync;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * The accesses that a later command could still conflict with: each byte's last write, and the reads since. Past its
 * limits it forgets the oldest, which can lose a finding and never makes one.
 */
final class History {
    static final int MOST_ENTRIES = 4096;

    private static final int MOST_RANGES = 1 << 21;

    /** A read is compared with this many before it, to replace one that it repeats. */
    private static final int RECENT_READS = 32;

    /** The bytes of an access that nothing has overwritten, and that synchronisation has treated alike. */
    static final class Entry {
        final Access access;
        final Timeline timeline;
        final long time;
        Ordering ordering;
        private ByteRanges bytes;
        private boolean confirmed;
        private long start;
        private long end;

        Entry(Access access, Timeline timeline, long time, Ordering ordering, ByteRanges bytes) {
            this.access = access;
            this.timeline = timeline;
            this.time = time;
            this.ordering = ordering;
            this.bytes = bytes;
            keep(bytes);
        }

        ByteRanges bytes() {
            return bytes;
        }

        /** Drops the bytes that an inexact read turns out not to have touched. */
        void confirm() {
            if (!confirmed) {
                confirmed = true;
                keep(access.detail().confirm(bytes));
            }
        }

        private void keep(ByteRanges part) {
            bytes = part;
            start = part.start();
            end = part.end();
        }
    }

    private final List<Entry> writes = new ArrayList<>();
    private final List<Entry> reads = new ArrayList<>();

    /** The ranges that were added since they were last counted. */
    private long uncounted;

    List<Entry> writesTo(ByteRanges bytes) {
        return overlapping(writes, bytes);
    }

    List<Entry> readsOf(ByteRanges bytes) {
        return overlapping(reads, bytes);
    }

    private static List<Entry> overlapping(List<Entry> entries, ByteRanges bytes) {
        List<Entry> found = new ArrayList<>();
        long start = bytes.start();
        long end = bytes.end();
        for (int n = 0; n < entries.size(); n++) {
            Entry entry = entries.get(n);
            if (entry.start < end && start < entry.end && entry.bytes.overlaps(bytes)) {
                found.add(entry);
            }
        }
        return found;
    }

    void add(Entry entry) {
        List<Entry> entries = entry.access.type().writes() ? writes : reads;
        if (!entry.access.type().writes() && entry.access.detail().isExact()) {
            reads.subList(Math.max(0, reads.size() - RECENT_READS), reads.size())
                    .removeIf(old -> repeats(entry, old));
        }
        entries.add(entry);
        uncounted += entry.bytes.count();
        if (entries.size() > MOST_ENTRIES) {
            entries.subList(0, entries.size() - MOST_ENTRIES * 7 / 8).clear();
        }
        if (uncounted > MOST_RANGES / 4) {
            uncounted = 0;
            limitRanges(writes);
            limitRanges(reads);
        }
    }

    /** Whatever orders the later of two such reads orders the earlier too. */
    private static boolean repeats(Entry read, Entry old) {
        return old.timeline == read.timeline
                && old.access.stage() == read.access.stage()
                && old.bytes.equals(read.bytes);
    }

    private static void limitRanges(List<Entry> entries) {
        long ranges = 0;
        for (int n = entries.size() - 1; n > 0; n--) {
            ranges += entries.get(n).bytes.count()
                    + entries.get(n).access.region().bytes().count();
            if (ranges > MOST_RANGES / 2) {
                entries.subList(0, n).clear();
                return;
            }
        }
    }

    /** Takes bytes from some entries, which the caller has found to overlap them. */
    void erase(List<Entry> overlapping, ByteRanges bytes) {
        boolean emptied = false;
        for (Entry entry : overlapping) {
            int before = entry.bytes.count();
            entry.keep(entry.bytes.minus(bytes));
            uncounted += Math.max(0, entry.bytes.count() - before);
            emptied |= entry.bytes.isEmpty();
        }
        if (emptied) {
            (overlapping.getFirst().access.type().writes() ? writes : reads).removeIf(entry -> entry.end == 0);
        }
    }

    /** Splits the writes that lie partly in a barrier's range, so that each is inside or outside as a whole. */
    void splitWrites(ByteRanges range) {
        for (Entry entry : writesTo(range)) {
            ByteRanges outside = entry.bytes.minus(range);
            if (!outside.isEmpty()) {
                Entry rest = new Entry(entry.access, entry.timeline, entry.time, entry.ordering, outside);
                entry.keep(entry.bytes.intersection(range));
                writes.add(writes.indexOf(entry), rest);
                uncounted++;
            }
        }
        if (writes.size() > 2 * MOST_ENTRIES) {
            writes.subList(0, writes.size() - MOST_ENTRIES).clear();
        }
    }

    /** Changes every entry's ordering. {@code change} is asked once for each, and equal results become one object. */
    void update(UnaryOperator<Ordering> change) {
        IdentityHashMap<Ordering, Ordering> results = new IdentityHashMap<>();
        Map<Ordering, Ordering> distinct = new HashMap<>();
        for (List<Entry> entries : List.of(writes, reads)) {
            for (Entry entry : entries) {
                Ordering result = results.get(entry.ordering);
                if (result == null) {
                    result = distinct.computeIfAbsent(change.apply(entry.ordering), fresh -> fresh);
                    results.put(entry.ordering, result);
                }
                entry.ordering = result;
            }
        }
    }

    void retire(Predicate<Ordering> ended) {
        writes.removeIf(entry -> ended.test(entry.ordering));
        reads.removeIf(entry -> ended.test(entry.ordering));
    }

    int size() {
        return writes.size() + reads.size();
    }
}
