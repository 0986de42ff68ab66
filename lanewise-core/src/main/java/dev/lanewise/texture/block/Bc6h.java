package dev.lanewise.texture.block;

import java.util.HashMap;
import java.util.Map;

/** BC6H. A reserved mode is black. */
final class Bc6h {
    /**
     * A line for each mode: its number, whether the later endpoints are differences from the first, and the fields that
     * follow the number. A field names a channel and an endpoint, and after the colon the bits that it holds, first to
     * last, in hexadecimal.
     */
    private static final String LAYOUTS = """
            0 + g2:4 b2:4 b3:4 r0:09 g0:09 b0:09 r1:04 g3:4 g2:03 g1:04 b3:0 g3:03 b1:04 b3:1 b2:03 r2:04 b3:2 r3:04 b3:3
            1 + g2:5 g3:45 r0:06 b3:01 b2:4 g0:06 b2:5 b3:2 g2:4 b0:06 b3:3 b3:54 r1:05 g2:03 g1:05 g3:03 b1:05 b2:03 \
            r2:05 r3:05
            2 + r0:09 g0:09 b0:09 r1:04 r0:A g2:03 g1:03 g0:A b3:0 g3:03 b1:03 b0:A b3:1 b2:03 r2:04 b3:2 r3:04 b3:3
            6 + r0:09 g0:09 b0:09 r1:03 r0:A g3:4 g2:03 g1:04 g0:A g3:03 b1:03 b0:A b3:1 b2:03 r2:03 b3:0 b3:2 r3:03 \
            g2:4 b3:3
            10 + r0:09 g0:09 b0:09 r1:03 r0:A b2:4 g2:03 g1:03 g0:A b3:0 g3:03 b1:04 b0:A b2:03 r2:03 b3:12 r3:03 b3:43
            14 + r0:08 b2:4 g0:08 g2:4 b0:08 b3:4 r1:04 g3:4 g2:03 g1:04 b3:0 g3:03 b1:04 b3:1 b2:03 r2:04 b3:2 r3:04 b3:3
            18 + r0:07 g3:4 b2:4 g0:07 b3:2 g2:4 b0:07 b3:34 r1:05 g2:03 g1:04 b3:0 g3:03 b1:04 b3:1 b2:03 r2:05 r3:05
            22 + r0:07 b3:0 b2:4 g0:07 g2:54 b0:07 g3:5 b3:4 r1:04 g3:4 g2:03 g1:05 g3:03 b1:04 b3:1 b2:03 r2:04 b3:2 \
            r3:04 b3:3
            26 + r0:07 b3:1 b2:4 g0:07 b2:5 g2:4 b0:07 b3:54 r1:04 g3:4 g2:03 g1:04 b3:0 g3:03 b1:05 b2:03 r2:04 b3:2 \
            r3:04 b3:3
            30 = r0:05 g3:4 b3:01 b2:4 g0:05 g2:5 b2:5 b3:2 g2:4 b0:05 g3:5 b3:3 b3:54 r1:05 g2:03 g1:05 g3:03 b1:05 \
            b2:03 r2:05 r3:05
            3 = r0:09 g0:09 b0:09 r1:09 g1:09 b1:09
            7 + r0:09 g0:09 b0:09 r1:08 r0:A g1:08 g0:A b1:08 b0:A
            11 + r0:09 g0:09 b0:09 r1:07 r0:BA g1:07 g0:BA b1:07 b0:BA
            15 + r0:09 g0:09 b0:09 r1:03 r0:FA g1:03 g0:FA b1:03 b0:FA
            """;

    private static final Map<Integer, Mode> MODES = new HashMap<>();

    static {
        LAYOUTS.lines().map(line -> line.split(" ", -1)).forEach(w -> MODES.put(Integer.valueOf(w[0]), new Mode(w)));
    }

    /** A value is numbered three times its endpoint plus its channel. */
    private static final class Mode {
        final boolean transformed;
        final int[] widths = new int[12];

        /** For each bit of the endpoints in the block's order, sixteen times its value plus its place there. */
        final int[] places = new int[80];

        int bits;

        Mode(String[] words) {
            transformed = words[1].equals("+");
            for (int n = 2; n < words.length; n++) {
                String field = words[n];
                int value = 3 * (field.charAt(1) - '0') + "rgb".indexOf(field.charAt(0));
                int first = Character.digit(field.charAt(3), 16);
                int last = Character.digit(field.charAt(field.length() - 1), 16);
                for (int k = 0; k <= Math.abs(last - first); k++) {
                    places[bits++] = 16 * value + first + (last > first ? k : -k);
                    widths[value]++;
                }
            }
        }
    }

    private Bc6h() {}

    static void decode(Bits block, boolean signed, float[] rgba) {
        Mode mode = MODES.get(block.next(block.at(0, 2) < 2 ? 2 : 5));
        if (mode == null) {
            return;
        }
        int subsets = mode.widths[6] == 0 ? 1 : 2;
        int[] endpoints = endpoints(block, mode, subsets, signed);
        int partition = subsets == 2 ? block.next(5) : 0;
        int[] weights = Bptc.weights(block, subsets == 2 ? 3 : 4, subsets, partition);
        for (int texel = 0; texel < 16; texel++) {
            int first = 6 * Bptc.subset(subsets, partition, texel);
            for (int slot = 0; slot < 3; slot++) {
                int value = Bptc.interpolate(endpoints[first + slot], endpoints[first + 3 + slot], weights[texel]);
                int half = (value < 0 ? 0x8000 : 0) | (31 * Math.abs(value)) >> (signed ? 5 : 6);
                rgba[4 * texel + slot] = Float.float16ToFloat((short) half);
            }
        }
    }

    private static int[] endpoints(Bits block, Mode mode, int subsets, boolean signed) {
        int[] stored = new int[6 * subsets];
        for (int n = 0; n < mode.bits; n++) {
            stored[mode.places[n] / 16] |= block.next(1) << (mode.places[n] % 16);
        }
        int bits = mode.widths[0];
        int[] endpoints = new int[stored.length];
        for (int n = 0; n < stored.length; n++) {
            int value = mode.transformed && n >= 3 ? stored[n % 3] + Bits.signed(stored[n], mode.widths[n]) : stored[n];
            int whole = signed ? Bits.signed(value, bits) : Bits.field(value, 0, bits);
            int magnitude = signed ? widen(Math.abs(whole), bits - 1, 15) : widen(whole, bits, 16);
            endpoints[n] = whole < 0 ? -magnitude : magnitude;
        }
        return endpoints;
    }

    /** Takes a magnitude to the middle of its wider range, but keeps the least and the greatest at the ends. */
    private static int widen(int value, int bits, int wanted) {
        if (bits == wanted || value == 0) {
            return value;
        }
        return value >= (1 << bits) - 1 ? (1 << wanted) - 1 : (2 * value + 1) << (wanted - bits - 1);
    }
}
