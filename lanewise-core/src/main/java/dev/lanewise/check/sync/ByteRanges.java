package dev.lanewise.check.sync;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A set of addresses, as ascending ranges with gaps between them. Ends are exclusive. Immutable. */
public final class ByteRanges {
    public static final ByteRanges NONE = new ByteRanges(new long[0]);

    /** The start and end of each range in turn. */
    private final long[] bounds;

    private ByteRanges(long[] bounds) {
        this.bounds = bounds;
    }

    public static ByteRanges of(long start, long size) {
        return size <= 0 ? NONE : new ByteRanges(new long[] {start, start + size});
    }

    /** Returns the union of any number of sets, in time near their total size. */
    public static ByteRanges union(List<ByteRanges> sets) {
        if (sets.size() < 2) {
            return sets.isEmpty() ? NONE : sets.getFirst();
        }
        int half = sets.size() / 2;
        return union(sets.subList(0, half)).plus(union(sets.subList(half, sets.size())));
    }

    /** Collects ranges in the order of their starts. They may touch or overlap. */
    public static final class Builder {
        private long[] bounds = new long[4];
        private int length;

        public Builder add(long start, long end) {
            if (start >= end) {
                return this;
            }
            if (length > 0 && start <= bounds[length - 1]) {
                bounds[length - 1] = Math.max(end, bounds[length - 1]);
                return this;
            }
            if (length == bounds.length) {
                bounds = Arrays.copyOf(bounds, 2 * length);
            }
            bounds[length++] = start;
            bounds[length++] = end;
            return this;
        }

        public int count() {
            return length / 2;
        }

        public ByteRanges build() {
            return length == 0 ? NONE : new ByteRanges(Arrays.copyOf(bounds, length));
        }
    }

    public boolean isEmpty() {
        return bounds.length == 0;
    }

    public int count() {
        return bounds.length / 2;
    }

    public long start(int range) {
        return bounds[2 * range];
    }

    public long end(int range) {
        return bounds[2 * range + 1];
    }

    /** Returns the lowest address, or 0 if there is none. */
    public long start() {
        return isEmpty() ? 0 : bounds[0];
    }

    public long end() {
        return isEmpty() ? 0 : bounds[bounds.length - 1];
    }

    public long size() {
        long size = 0;
        for (int n = 0; n < count(); n++) {
            size += end(n) - start(n);
        }
        return size;
    }

    public boolean contains(long address) {
        int range = firstEndingAfter(address);
        return range < count() && start(range) <= address;
    }

    private int firstEndingAfter(long address) {
        int found = Arrays.binarySearch(bounds, address);
        return (found >= 0 ? found + 1 : -found - 1) / 2;
    }

    public boolean overlaps(ByteRanges other) {
        if (count() > other.count()) {
            return other.overlaps(this);
        }
        for (int n = firstEndingAfter(other.start()); n < count() && start(n) < other.end(); n++) {
            int range = other.firstEndingAfter(start(n));
            if (range < other.count() && other.start(range) < end(n)) {
                return true;
            }
        }
        return false;
    }

    public ByteRanges intersection(ByteRanges other) {
        if (count() > other.count()) {
            return other.intersection(this);
        }
        Builder both = new Builder();
        for (int n = 0; n < count(); n++) {
            for (int k = other.firstEndingAfter(start(n)); k < other.count() && other.start(k) < end(n); k++) {
                both.add(Math.max(start(n), other.start(k)), Math.min(end(n), other.end(k)));
            }
        }
        return both.build();
    }

    public ByteRanges minus(ByteRanges other) {
        if (!overlaps(other)) {
            return this;
        }
        Builder rest = new Builder();
        for (int n = 0; n < count(); n++) {
            long from = start(n);
            for (int k = other.firstEndingAfter(from); k < other.count() && other.start(k) < end(n); k++) {
                rest.add(from, other.start(k));
                from = other.end(k);
            }
            rest.add(from, end(n));
        }
        return rest.build();
    }

    public ByteRanges plus(ByteRanges other) {
        if (isEmpty() || other.isEmpty()) {
            return isEmpty() ? other : this;
        }
        Builder all = new Builder();
        int n = 0;
        int k = 0;
        while (n < count() || k < other.count()) {
            if (k == other.count() || (n < count() && start(n) <= other.start(k))) {
                all.add(start(n), end(n));
                n++;
            } else {
                all.add(other.start(k), other.end(k));
                k++;
            }
        }
        return all.build();
    }

    public ByteRanges shifted(long distance) {
        long[] moved = bounds.clone();
        Arrays.setAll(moved, n -> bounds[n] + distance);
        return new ByteRanges(moved);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ByteRanges that && Arrays.equals(bounds, that.bounds);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bounds);
    }

    @Override
    public String toString() {
        return Arrays.toString(bounds);
    }
}
