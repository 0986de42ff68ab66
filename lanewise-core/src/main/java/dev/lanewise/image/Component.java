package dev.lanewise.image;

import dev.lanewise.memory.Storage;

/**
 * One component of a format. In its methods {@code texel} is the byte offset of a texel that lies inside the storage.
 *
 * @param offset the position of its lowest bit, the texel being read as one little-endian number
 */
public record Component(Channel channel, NumericFormat numeric, int offset, int bits) {
    /** Returns the stored bits, zero-extended. */
    public long raw(Storage storage, int texel) {
        return get(storage, 8L * texel + offset, bits);
    }

    /** Stores the low bits of {@code raw}. Other threads may write the neighbouring bits meanwhile. */
    public void setRaw(Storage storage, int texel, long raw) {
        put(storage, 8L * texel + offset, bits, raw);
    }

    /** Returns the number that raw bits stand for. A mantissa with a shared exponent needs {@link Format#value}. */
    public double decode(long raw) {
        return numeric.decode(raw, bits);
    }

    /** Returns the raw bits nearest to a number. */
    public long encode(double value) {
        return numeric.encode(value, bits);
    }

    static long get(Storage storage, long position, int bits) {
        int word = (int) (position >>> 5);
        int shift = (int) position & 31;
        long value = Integer.toUnsignedLong(storage.word(word)) >>> shift;
        for (int have = 32 - shift; have < bits; have += 32) {
            value |= Integer.toUnsignedLong(storage.word(++word)) << have;
        }
        return value & NumericFormat.mask(bits);
    }

    static void put(Storage storage, long position, int bits, long value) {
        if (((position | bits) & 7) == 0 && bits < 32) {
            storage.set((int) (position >>> 3), bits >> 3, value);
            return;
        }
        int word = (int) (position >>> 5);
        int shift = (int) position & 31;
        for (int done = 0; done < bits; word++) {
            int count = Math.min(bits - done, 32 - shift);
            int part = (int) (value >>> done);
            if (count == 32) {
                storage.setWord(word, part);
            } else {
                merge(storage, word, (int) NumericFormat.mask(count) << shift, part << shift);
            }
            done += count;
            shift = 0;
        }
    }

    /** For words that several texels share. */
    private static void merge(Storage storage, int word, int mask, int bits) {
        int old;
        do {
            old = storage.volatileWord(word);
        } while (!storage.compareAndSetWord(word, old, (old & ~mask) | (bits & mask)));
    }
}
