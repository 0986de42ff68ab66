package dev.lanewise.check.sync;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Entries in the order of their adding. Their bounds lie apart from them, in an array that is quick to search. */
final class Entries {
    private final List<Entry> entries = new ArrayList<>();

    /** The start and end of each entry when it was added. It can only shrink. */
    private long[] bounds = new long[64];

    int size() {
        return entries.size();
    }

    Entry get(int index) {
        return entries.get(index);
    }

    Stream<Entry> stream() {
        return entries.stream();
    }

    void add(Entry entry) {
        int at = 2 * entries.size();
        bounds = at < bounds.length ? bounds : Arrays.copyOf(bounds, 2 * at);
        bounds[at] = entry.bytes().start();
        bounds[at + 1] = entry.bytes().end();
        entries.add(entry);
    }

    List<Entry> overlapping(ByteRanges bytes) {
        List<Entry> found = new ArrayList<>();
        long start = bytes.start();
        long end = bytes.end();
        long[] known = bounds;
        for (int n = 0, count = entries.size(); n < count; n++) {
            if (known[2 * n] < end
                    && start < known[2 * n + 1]
                    && entries.get(n).bytes().overlaps(bytes)) {
                found.add(entries.get(n));
            }
        }
        return found;
    }

    void remove(Entry entry) {
        int index = entries.lastIndexOf(entry);
        remove(index, index + 1);
    }

    void remove(int from, int to) {
        System.arraycopy(bounds, 2 * to, bounds, 2 * from, 2 * (entries.size() - to));
        entries.subList(from, to).clear();
    }

    void removeIf(Predicate<Entry> dropped) {
        List<Entry> before = List.copyOf(entries);
        entries.clear();
        before.stream().filter(dropped.negate()).forEach(this::add);
    }
}
