package dev.lanewise.texture.block;

/** Reads the fields of a 128-bit block from its lowest bit up. Past its end there are zeros. */
final class Bits {
    private final long low;
    private final long high;
    private final int end;
    private int position;

    Bits(long low, long high) {
        this(low, high, 0, 128);
    }

    private Bits(long low, long high, int position, int end) {
        this.low = low;
        this.high = high;
        this.position = position;
        this.end = end;
    }

    /** Returns a reader of {@code count} bits from {@code start}. */
    Bits slice(int start, int count) {
        return new Bits(low, high, start, start + count);
    }

    /** Returns a reader from the highest bit down. */
    Bits reversed() {
        return new Bits(Long.reverse(high), Long.reverse(low));
    }

    /** Returns a field of fewer than 32 bits. */
    int at(int start, int count) {
        int kept = Math.min(count, end - start);
        if (kept <= 0) {
            return 0;
        }
        long bits = start >= 64 ? high >>> (start - 64) : start == 0 ? low : low >>> start | high << (64 - start);
        return field(bits, 0, kept);
    }

    int next(int count) {
        position += count;
        return at(position - count, count);
    }

    static int field(long bits, int start, int count) {
        return (int) (bits >>> start) & ((1 << count) - 1);
    }

    static int signed(int value, int bits) {
        return value << (32 - bits) >> (32 - bits);
    }

    /** Widens a value by repeating its bits. */
    static int replicate(int value, int bits, int wanted) {
        int result = 0;
        for (int shift = wanted - bits; shift > -bits; shift -= bits) {
            result |= shift >= 0 ? value << shift : value >> -shift;
        }
        return result;
    }
}
