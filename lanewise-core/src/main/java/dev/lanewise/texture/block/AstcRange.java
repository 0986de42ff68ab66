package dev.lanewise.texture.block;

import java.util.List;

/**
 * A range of ASTC's integer sequence encoding: each value is some low bits below a digit.
 *
 * @param base of the digit: 3 for a trit, 5 for a quint, and 1 where there is none
 */
record AstcRange(int base, int bits) {
    /** From 2 values to 256. Weights use the first twelve. */
    static final List<AstcRange> ALL = List.of(
            new AstcRange(1, 1),
            new AstcRange(3, 0),
            new AstcRange(1, 2),
            new AstcRange(5, 0),
            new AstcRange(3, 1),
            new AstcRange(1, 3),
            new AstcRange(5, 1),
            new AstcRange(3, 2),
            new AstcRange(1, 4),
            new AstcRange(5, 2),
            new AstcRange(3, 3),
            new AstcRange(1, 5),
            new AstcRange(5, 3),
            new AstcRange(3, 4),
            new AstcRange(1, 6),
            new AstcRange(5, 4),
            new AstcRange(3, 5),
            new AstcRange(1, 7),
            new AstcRange(5, 5),
            new AstcRange(3, 6),
            new AstcRange(1, 8));

    /** How many bits of a group's packed digits follow each value's low bits. */
    private static final int[] TRIT_FIELDS = {2, 2, 1, 2, 1};

    private static final int[] QUINT_FIELDS = {3, 2, 2};
    private static final int[] NO_FIELDS = {0};

    /** The unquantization's B and C, by the number of low bits. A letter is one of those bits, {@code a} the lowest. */
    private record Scale(String b, int c) {}

    private static final List<Scale> COLOR_TRITS = List.of(
            new Scale("", 204),
            new Scale("b000b0bb0", 93),
            new Scale("cb000cbcb", 44),
            new Scale("dcb000dcb", 22),
            new Scale("edcb000ed", 11),
            new Scale("fedcb000f", 5));
    private static final List<Scale> COLOR_QUINTS = List.of(
            new Scale("", 113),
            new Scale("b0000bb00", 54),
            new Scale("cb0000cbc", 26),
            new Scale("dcb0000dc", 13),
            new Scale("edcb0000e", 6));
    private static final List<Scale> WEIGHT_TRITS =
            List.of(new Scale("", 50), new Scale("b000b0b", 23), new Scale("cb000cb", 11));
    private static final List<Scale> WEIGHT_QUINTS = List.of(new Scale("", 28), new Scale("b0000b0", 13));

    /** Returns how many bits {@code count} values take. */
    int size(int count) {
        return count * bits + (base == 3 ? Math.ceilDiv(8 * count, 5) : base == 5 ? Math.ceilDiv(7 * count, 3) : 0);
    }

    /** Reads the values of colour endpoints, as numbers from 0 to 255. */
    int[] colors(Bits block, int start, int count) {
        int[] values = read(block.slice(start, size(count)), count);
        for (int n = 0; n < count; n++) {
            values[n] = unquantize(values[n], 8, base == 3 ? COLOR_TRITS : COLOR_QUINTS);
        }
        return values;
    }

    /** Reads weights, as numbers from 0 to 64. */
    int[] weights(Bits block, int count) {
        int[] values = read(block.reversed().slice(0, size(count)), count);
        for (int n = 0; n < count; n++) {
            if (bits == 0) {
                values[n] *= 64 / (base - 1);
            } else {
                int weight = unquantize(values[n], 6, base == 3 ? WEIGHT_TRITS : WEIGHT_QUINTS);
                values[n] = weight > 32 ? weight + 1 : weight;
            }
        }
        return values;
    }

    private int unquantize(int value, int wanted, List<Scale> scales) {
        if (base == 1) {
            return Bits.replicate(value, bits, wanted);
        }
        Scale scale = scales.get(bits - 1);
        int b = 0;
        for (int n = 0; n < scale.b.length(); n++) {
            char letter = scale.b.charAt(n);
            b = b << 1 | (letter == '0' ? 0 : Bits.field(value, letter - 'a', 1));
        }
        int a = (value & 1) == 0 ? 0 : (2 << wanted) - 1;
        return (a & (1 << (wanted - 1))) | (((value >> bits) * scale.c + b) ^ a) >> 2;
    }

    private int[] read(Bits stream, int count) {
        int[] fields = base == 3 ? TRIT_FIELDS : base == 5 ? QUINT_FIELDS : NO_FIELDS;
        int[] values = new int[count + fields.length];
        for (int first = 0; first < count; first += fields.length) {
            int packed = 0;
            int filled = 0;
            for (int n = 0; n < fields.length; n++) {
                values[first + n] = stream.next(bits);
                packed |= stream.next(fields[n]) << filled;
                filled += fields[n];
            }
            int digits = base == 3 ? trits(packed) : base == 5 ? quints(packed) : 0;
            for (int n = 0; n < fields.length; n++) {
                values[first + n] |= Bits.field(digits, 4 * n, 4) << bits;
            }
        }
        return values;
    }

    /** Returns five trits, as hexadecimal digits. */
    private static int trits(int t) {
        boolean twos = Bits.field(t, 2, 3) == 7;
        int c = twos ? (t >> 5) << 2 | (t & 3) : t & 31;
        int upper = twos ? 0x22 : Bits.field(t, 5, 2) == 3 ? 0x20 | t >> 7 : (t >> 7) << 4 | Bits.field(t, 5, 2);
        int middle = Bits.field(c, 2, 2);
        int lower;
        if ((c & 3) == 3) {
            lower = 0x200 | (c >> 4) << 4 | Math.min(middle, 2);
        } else {
            lower = (middle == 3 ? 0x220 : (c >> 4) << 8 | middle << 4) | (c & 3);
        }
        return upper << 12 | lower;
    }

    /** Returns three quints, as hexadecimal digits. */
    private static int quints(int q) {
        boolean four = Bits.field(q, 1, 2) == 3;
        if (four && q >> 5 == 0) {
            return ((q & 1) == 1 ? 4 : Bits.field(q, 3, 2)) << 8 | 0x44;
        }
        int c = four ? (q & 0b11001) | Bits.field(~q, 5, 2) << 1 : q & 31;
        return (four ? 4 : q >> 5) << 8 | ((c & 7) == 5 ? 0x40 | c >> 3 : (c >> 3) << 4 | (c & 7));
    }
}
