package dev.lanewise.check.unwritten;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import java.lang.foreign.MemorySegment;

/**
 * Whole words of one allocation that may be unwritten.
 *
 * @param shift what to add to an address to get the one whose pattern it holds, which copies change
 * @param exact whether all writes to it have been seen. Otherwise only the contents tell
 */
record Span(MemorySegment allocation, long start, long end, long shift, boolean exact, UnwrittenMemory.Cause cause) {
    /** How far to both sides a word's neighbours are asked, in bytes. */
    static final int NEIGHBOURHOOD = 4096;

    Span part(long from, long to) {
        return new Span(allocation, Math.max(from, start), Math.min(to, end), shift, exact, cause);
    }

    Span inexact() {
        return new Span(allocation, start, end, shift, false, cause);
    }

    int expected(long address) {
        return FillPattern.word(address + shift);
    }

    /** Returns the bits in which a word of the allocation differs from the pattern. */
    int difference(long address) {
        return allocation.get(JAVA_INT_UNALIGNED, address - allocation.address()) ^ expected(address);
    }

    /**
     * Returns whether a word that holds the pattern may have been written all the same. One in 256 narrow writes leaves
     * its word as it was, and shows in the words around that they changed in part. And among enough data some lone word
     * is bound to match.
     */
    boolean mayBeChance(long address) {
        if (exact) {
            return false;
        }
        long first = allocation.address();
        long from = Math.max(address - NEIGHBOURHOOD, first);
        long to = Math.min(address + NEIGHBOURHOOD, first + (allocation.byteSize() & ~3L));
        int matches = 0;
        int partial = 0;
        for (long at = from; at < to; at += 4) {
            int difference = difference(at);
            matches += difference == 0 ? 1 : 0;
            // Beside a copy of the pattern lies the allocation's own, which often differs from it in one half only.
            boolean untouched = (difference ^ expected(at)) == FillPattern.word(at);
            partial += difference != 0 && isNarrow(difference) && !untouched ? 1 : 0;
        }
        // An array of narrow elements ends in one such word, which says nothing against the many behind it.
        return partial > 1 || (matches == 1 && to - from == 2 * NEIGHBOURHOOD);
    }

    private static boolean isNarrow(int difference) {
        return (difference & 0xFFFF) == 0 || (difference >>> 16) == 0;
    }
}
