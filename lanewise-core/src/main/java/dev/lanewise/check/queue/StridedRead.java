package dev.lanewise.check.queue;

import dev.lanewise.check.sync.Access;
import dev.lanewise.check.sync.ByteRanges;

/** A read of {@code size} bytes in every {@code stride} from {@code start} on, spelt out only where it may conflict. */
record StridedRead(long start, int stride, int size) implements Access.Detail {
    private static final int MOST_RANGES = 1 << 16;

    @Override
    public boolean isExact() {
        return false;
    }

    @Override
    public ByteRanges confirm(ByteRanges candidates) {
        ByteRanges.Builder read = new ByteRanges.Builder();
        long first = candidates.start() - Math.floorMod(candidates.start() - start, stride);
        for (long at = first; at < candidates.end() && read.count() < MOST_RANGES; at += stride) {
            read.add(at, at + size);
        }
        return read.build().intersection(candidates);
    }
}
