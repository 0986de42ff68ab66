package dev.lanewise.texture.block;

import java.util.Arrays;
import java.util.List;

/** BC7. A reserved mode is transparent black. */
final class Bc7 {
    /** The widths of a mode's fields. {@code pBits} counts the low bits that a subset's two endpoints have: 0 to 2. */
    private record Mode(
            int subsets,
            int partition,
            int rotation,
            int selection,
            int color,
            int alpha,
            int pBits,
            int index,
            int index2) {}

    private static final List<Mode> MODES = List.of(
            new Mode(3, 4, 0, 0, 4, 0, 2, 3, 0),
            new Mode(2, 6, 0, 0, 6, 0, 1, 3, 0),
            new Mode(3, 6, 0, 0, 5, 0, 0, 2, 0),
            new Mode(2, 6, 0, 0, 7, 0, 2, 2, 0),
            new Mode(1, 0, 2, 1, 5, 6, 0, 2, 3),
            new Mode(1, 0, 2, 0, 7, 8, 0, 2, 2),
            new Mode(1, 0, 0, 0, 7, 7, 2, 4, 0),
            new Mode(2, 6, 0, 0, 5, 5, 2, 2, 0));

    private Bc7() {}

    static void decode(Bits block, float[] rgba) {
        int number = Integer.numberOfTrailingZeros(block.at(0, 8));
        if (number >= MODES.size()) {
            Arrays.fill(rgba, 0, 64, 0);
            return;
        }
        block.next(number + 1);
        Mode mode = MODES.get(number);
        int partition = block.next(mode.partition);
        int rotation = block.next(mode.rotation);
        boolean swapped = block.next(mode.selection) == 1;
        int[][] endpoints = endpoints(block, mode);
        int[] primary = Bptc.weights(block, mode.index, mode.subsets, partition);
        int[] secondary = mode.index2 == 0 ? primary : Bptc.weights(block, mode.index2, 1, 0);
        for (int texel = 0; texel < 16; texel++) {
            int subset = Bptc.subset(mode.subsets, partition, texel);
            for (int slot = 0; slot < 4; slot++) {
                int weight = ((slot == 3) == swapped ? primary : secondary)[texel];
                int value = Bptc.interpolate(endpoints[2 * subset][slot], endpoints[2 * subset + 1][slot], weight);
                int target = rotation == 0 ? slot : slot == 3 ? rotation - 1 : slot == rotation - 1 ? 3 : slot;
                rgba[4 * texel + target] = value / 255f;
            }
        }
    }

    private static int[][] endpoints(Bits block, Mode mode) {
        int[][] endpoints = new int[2 * mode.subsets][4];
        for (int slot = 0; slot < 4; slot++) {
            for (int[] endpoint : endpoints) {
                endpoint[slot] = block.next(slot == 3 ? mode.alpha : mode.color);
            }
        }
        int extra = Math.min(mode.pBits, 1);
        int p = 0;
        for (int n = 0; n < endpoints.length; n++) {
            p = n % 2 < mode.pBits ? block.next(1) : p;
            for (int slot = 0; slot < 4; slot++) {
                int bits = slot == 3 ? mode.alpha : mode.color;
                endpoints[n][slot] = bits == 0 ? 255 : Bits.replicate(endpoints[n][slot] << extra | p, bits + extra, 8);
            }
        }
        return endpoints;
    }
}
