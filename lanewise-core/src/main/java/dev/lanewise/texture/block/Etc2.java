package dev.lanewise.texture.block;

import java.util.Arrays;

/** The colours of ETC2. Its blocks are big-endian, and number their texels down the columns. */
final class Etc2 {
    private static final int[] SMALL_MODIFIERS = {2, 5, 9, 13, 18, 24, 33, 47};
    private static final int[] LARGE_MODIFIERS = {8, 17, 29, 42, 60, 80, 106, 183};
    private static final int[] DISTANCES = {3, 6, 11, 16, 23, 32, 41, 64};

    /** The index of a transparent texel, in a block that is not opaque. */
    private static final int TRANSPARENT = 2;

    private final long block;
    private final boolean opaque;
    private final float[] rgba;

    private Etc2(long block, boolean opaque, float[] rgba) {
        this.block = block;
        this.opaque = opaque;
        this.rgba = rgba;
    }

    /** With {@code punchThrough}, the bit that would choose the individual mode says that the block is not opaque. */
    static void decode(long bytes, boolean punchThrough, float[] rgba) {
        long block = Long.reverseBytes(bytes);
        boolean flag = Bits.field(block, 33, 1) == 1;
        Etc2 decoder = new Etc2(block, flag || !punchThrough, rgba);
        if (!flag && !punchThrough) {
            decoder.subblocks(false);
        } else if (decoder.overflows(0)) {
            decoder.modeT();
        } else if (decoder.overflows(1)) {
            decoder.modeH();
        } else if (decoder.overflows(2)) {
            decoder.planar();
        } else {
            decoder.subblocks(true);
        }
    }

    /** Returns bits {@code high} down to {@code low}. */
    private int bits(int high, int low) {
        return Bits.field(block, low, high - low + 1);
    }

    private int differential(int slot, int subblock) {
        return bits(63 - 8 * slot, 59 - 8 * slot) + subblock * Bits.signed(bits(58 - 8 * slot, 56 - 8 * slot), 3);
    }

    private boolean overflows(int slot) {
        return (differential(slot, 1) & ~31) != 0;
    }

    private int index(int texel) {
        int place = 4 * (texel % 4) + texel / 4;
        return Bits.field(block, 16 + place, 1) << 1 | Bits.field(block, place, 1);
    }

    private void subblocks(boolean differential) {
        int[][] bases = new int[2][3];
        for (int n = 0; n < 6; n++) {
            int subblock = n / 3;
            int slot = n % 3;
            bases[subblock][slot] = differential
                    ? Bits.replicate(differential(slot, subblock), 5, 8)
                    : 17 * Bits.field(block, 60 - 8 * slot - 4 * subblock, 4);
        }
        for (int texel = 0; texel < 16; texel++) {
            int subblock = (bits(32, 32) == 1 ? texel / 4 : texel % 4) / 2;
            int table = subblock == 0 ? bits(39, 37) : bits(36, 34);
            int index = index(texel);
            int modifier = index % 2 == 1 ? LARGE_MODIFIERS[table] : opaque ? SMALL_MODIFIERS[table] : 0;
            paint(texel, bases[subblock], index < 2 ? modifier : -modifier);
        }
    }

    private void modeT() {
        int[] first = fourBits(bits(60, 59) << 2 | bits(57, 56), bits(55, 52), bits(51, 48));
        int[] second = fourBits(bits(47, 44), bits(43, 40), bits(39, 36));
        int distance = DISTANCES[bits(35, 34) << 1 | bits(32, 32)];
        for (int texel = 0; texel < 16; texel++) {
            int index = index(texel);
            paint(texel, index == 0 ? first : second, index == 0 ? 0 : (2 - index) * distance);
        }
    }

    private void modeH() {
        int[] first = fourBits(bits(62, 59), bits(58, 56) << 1 | bits(52, 52), bits(51, 51) << 3 | bits(49, 47));
        int[] second = fourBits(bits(46, 43), bits(42, 39), bits(38, 35));
        int order = Arrays.compare(first, second) >= 0 ? 1 : 0;
        int distance = DISTANCES[bits(34, 34) << 2 | bits(32, 32) << 1 | order];
        for (int texel = 0; texel < 16; texel++) {
            int index = index(texel);
            paint(texel, index < 2 ? first : second, index % 2 == 0 ? distance : -distance);
        }
    }

    private static int[] fourBits(int red, int green, int blue) {
        return new int[] {17 * red, 17 * green, 17 * blue};
    }

    private void paint(int texel, int[] base, int modifier) {
        if (!opaque && index(texel) == TRANSPARENT) {
            rgba[4 * texel + 3] = 0;
            return;
        }
        for (int slot = 0; slot < 3; slot++) {
            rgba[4 * texel + slot] = Math.clamp(base[slot] + modifier, 0, 255) / 255f;
        }
    }

    private void planar() {
        int[] origin = {
            bits(62, 57), bits(56, 56) << 6 | bits(54, 49), bits(48, 48) << 5 | bits(44, 43) << 3 | bits(41, 39)
        };
        int[] horizontal = {bits(38, 34) << 1 | bits(32, 32), bits(31, 25), bits(24, 19)};
        int[] vertical = {bits(18, 13), bits(12, 6), bits(5, 0)};
        for (int slot = 0; slot < 3; slot++) {
            int width = slot == 1 ? 7 : 6;
            int start = Bits.replicate(origin[slot], width, 8);
            int across = Bits.replicate(horizontal[slot], width, 8) - start;
            int down = Bits.replicate(vertical[slot], width, 8) - start;
            for (int texel = 0; texel < 16; texel++) {
                int value = (texel % 4 * across + texel / 4 * down + 4 * start + 2) >> 2;
                rgba[4 * texel + slot] = Math.clamp(value, 0, 255) / 255f;
            }
        }
    }
}
