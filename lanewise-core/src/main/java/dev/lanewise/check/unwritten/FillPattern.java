package dev.lanewise.check.unwritten;

import java.lang.foreign.MemorySegment;

/**
 * What unwritten memory holds. It depends on the address, so that no value that a program repeats can look like it.
 * All its words share most bits, so that a shader can tell in two operations that a word is none of them. Read as
 * floats of any size they are small and finite, and their bytes are unlike each other and unlike common data.
 */
public final class FillPattern {
    /** The pattern repeats after this many bytes. */
    public static final int PERIOD = 1 << 16;

    /** The bits that all words share, and their values. */
    static final int MASK = 0xFCFCFCFC;

    static final int TAG = 0x94D88CE4;

    private static final int[] WORDS = new int[PERIOD / 4];

    static {
        for (int n = 0; n < WORDS.length; n++) {
            int hash = n * 0x9E3779B1;
            WORDS[n] = TAG | ((((hash ^ (hash >>> 15)) * 0x85EBCA6B) >>> 6) & ~MASK);
        }
    }

    private FillPattern() {}

    static int word(long address) {
        return WORDS[(int) (address & (PERIOD - 1)) >> 2];
    }

    /** Fills whole words with the pattern of the addresses from {@code address} on. */
    public static void fill(MemorySegment words, long address) {
        MemorySegment period = MemorySegment.ofArray(WORDS);
        for (long done = 0, count; done < words.byteSize(); done += count) {
            long from = (address + done) & (PERIOD - 1);
            count = Math.min(PERIOD - from, words.byteSize() - done);
            MemorySegment.copy(period, from, words, done, count);
        }
    }
}
