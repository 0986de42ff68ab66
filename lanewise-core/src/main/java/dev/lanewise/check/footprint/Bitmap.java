package dev.lanewise.check.footprint;

import dev.lanewise.check.sync.ByteRanges;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** A sparse set of numbers that are not negative. Its size follows what is in it, and full pages take no room. */
final class Bitmap {
    private static final int PAGE_SHIFT = 12;
    private static final int PAGE_WORDS = 1 << (PAGE_SHIFT - 6);

    /** Shared by all pages that are full. Marking it changes nothing. */
    private static final long[] FULL = new long[PAGE_WORDS];

    static {
        Arrays.fill(FULL, -1);
    }

    private final Map<Integer, long[]> pages = new HashMap<>();
    private int lastNumber = -1;
    private long[] last = FULL;

    void mark(int start, int end) {
        for (int word = start >> 6, lastWord = (end - 1) >> 6; word <= lastWord; word++) {
            if (word >> (PAGE_SHIFT - 6) != lastNumber) {
                turnTo(word >> (PAGE_SHIFT - 6));
            }
            last[word & (PAGE_WORDS - 1)] |=
                    (word == start >> 6 ? -1L << start : -1L) & (word == lastWord ? -1L >>> -end : -1L);
        }
    }

    private void turnTo(int number) {
        if (last != FULL && last[0] == -1 && Arrays.equals(last, FULL)) {
            pages.put(lastNumber, FULL);
        }
        lastNumber = number;
        last = pages.computeIfAbsent(number, _ -> new long[PAGE_WORDS]);
    }

    /** Takes over the marks of another, which is not used again. */
    void absorb(Bitmap other) {
        lastNumber = -1;
        last = FULL;
        other.pages.forEach((number, page) -> pages.merge(number, page, (own, theirs) -> {
            for (int n = 0; n < PAGE_WORDS; n++) {
                own[n] |= theirs[n];
            }
            return own;
        }));
    }

    /** Returns the lowest runs, at most {@code most} of them, with each number as {@code unit} bytes. */
    ByteRanges ranges(int unit, int most) {
        ByteRanges.Builder ranges = new ByteRanges.Builder();
        int[] numbers = new int[pages.size()];
        int count = 0;
        for (int number : pages.keySet()) {
            numbers[count++] = number;
        }
        Arrays.sort(numbers);
        for (int n = 0; n < count && ranges.count() < most; n++) {
            long[] page = pages.getOrDefault(numbers[n], FULL);
            for (int word = 0; word < PAGE_WORDS; word++) {
                long base = ((long) numbers[n] << PAGE_SHIFT) + 64L * word;
                for (long rest = page[word]; rest != 0; ) {
                    int start = Long.numberOfTrailingZeros(rest);
                    long carried = rest + (1L << start);
                    ranges.add((base + start) * unit, (base + Long.numberOfTrailingZeros(carried)) * unit);
                    rest &= carried;
                }
            }
        }
        return ranges.build();
    }
}
