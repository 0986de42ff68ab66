package dev.lanewise.check.sync;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The accesses that a later command could still conflict with: each byte's last write, and the reads since. Past its
 * limits it forgets the oldest, which can lose a finding and never makes one.
 */
final class History {
    /** Of writes, and of reads. */
    static final int MOST_ENTRIES = 4096;

    private static final int MOST_RANGES = 1 << 20;

    /** A read is compared with this many before it, to replace one that it repeats. */
    private static final int RECENT_READS = 32;

    /** More entries than this are removed in one pass. */
    private static final int FEW = 4;

    private final Entries writes = new Entries();
    private final Entries reads = new Entries();
    private final Orderings orderings = new Orderings();

    /** The ranges that were added since they were last counted. */
    private long uncounted;

    List<Entry> writesTo(ByteRanges bytes) {
        return writes.overlapping(bytes);
    }

    List<Entry> readsOf(ByteRanges bytes) {
        return reads.overlapping(bytes);
    }

    void add(Access access, Timeline timeline, long time, Ordering ordering) {
        Entry entry = new Entry(
                access, timeline, time, orderings.of(ordering), access.region().bytes());
        if (!access.type().writes() && access.detail().isExact()) {
            for (int n = reads.size() - 1, last = Math.max(0, n - RECENT_READS); n >= last; n--) {
                if (repeats(entry, reads.get(n))) {
                    reads.remove(n, n + 1);
                }
            }
        }
        (access.type().writes() ? writes : reads).add(entry);
        uncounted += entry.bytes().count();
        limit();
    }

    /** Whatever orders the later of two such reads orders the earlier too. */
    private static boolean repeats(Entry read, Entry old) {
        return old.timeline == read.timeline
                && old.access.stage() == read.access.stage()
                && old.bytes().equals(read.bytes());
    }

    private void limit() {
        boolean counts = uncounted > MOST_RANGES / 2;
        for (Entries entries : List.of(writes, reads)) {
            if (entries.size() > MOST_ENTRIES) {
                entries.remove(0, entries.size() - MOST_ENTRIES * 7 / 8);
            }
            long ranges = 0;
            for (int n = entries.size() - 1; counts && n > 0; n--) {
                Entry entry = entries.get(n);
                ranges += entry.bytes().count() + entry.access.region().bytes().count();
                if (ranges > MOST_RANGES) {
                    entries.remove(0, n);
                    break;
                }
            }
        }
        uncounted = counts ? 0 : uncounted;
    }

    /** Forgets every access to some bytes. */
    void erase(ByteRanges bytes) {
        for (Entries entries : List.of(writes, reads)) {
            List<Entry> touched = entries.overlapping(bytes);
            for (Entry entry : touched) {
                int before = entry.bytes().count();
                entry.keep(entry.bytes().minus(bytes));
                uncounted += Math.max(0, entry.bytes().count() - before);
            }
            touched.removeIf(entry -> !entry.bytes().isEmpty());
            if (touched.size() > FEW) {
                entries.removeIf(entry -> entry.bytes().isEmpty());
            } else {
                touched.forEach(entries::remove);
            }
        }
    }

    /** Splits the writes that lie partly in a barrier's range, so that each is inside or outside as a whole. */
    void splitWrites(ByteRanges range) {
        for (Entry entry : writesTo(range)) {
            ByteRanges outside = entry.bytes().minus(range);
            if (!outside.isEmpty()) {
                writes.add(new Entry(entry.access, entry.timeline, entry.time, entry.group, outside));
                entry.keep(entry.bytes().intersection(range));
                uncounted++;
            }
        }
        limit();
    }

    /** Changes every entry's ordering. */
    void update(UnaryOperator<Ordering> change) {
        if (orderings.needsPruning()) {
            orderings.prune(Stream.concat(writes.stream(), reads.stream()));
        }
        orderings.update(change);
    }

    void reorder(Entry entry, Ordering ordering) {
        entry.group = orderings.of(ordering);
    }

    void retire(Predicate<Ordering> ended) {
        writes.removeIf(entry -> ended.test(entry.ordering()));
        reads.removeIf(entry -> ended.test(entry.ordering()));
        orderings.prune(Stream.concat(writes.stream(), reads.stream()));
    }

    int size() {
        return writes.size() + reads.size();
    }
}
