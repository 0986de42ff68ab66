package dev.lanewise.texture.block;

/** EAC: the alpha of ETC2, and channels of 11 bits. Its blocks are big-endian, and run down the columns. */
final class Eac {
    /** The four positive modifiers of each table. The negative ones are their complements. */
    private static final int[][] MODIFIERS = {
        {2, 5, 8, 14}, {2, 6, 9, 12}, {1, 4, 7, 12}, {1, 3, 5, 12},
        {2, 5, 7, 11}, {2, 6, 8, 10}, {3, 6, 7, 10}, {2, 4, 7, 10},
        {1, 5, 7, 9}, {1, 4, 7, 9}, {1, 3, 7, 9}, {1, 4, 6, 9},
        {2, 3, 6, 9}, {0, 1, 2, 9}, {3, 5, 7, 8}, {2, 4, 6, 8}
    };

    private Eac() {}

    static void alpha(long bytes, float[] rgba) {
        long block = Long.reverseBytes(bytes);
        for (int texel = 0; texel < 16; texel++) {
            int value = Bits.field(block, 56, 8) + Bits.field(block, 52, 4) * modifier(block, texel);
            rgba[4 * texel + 3] = Math.clamp(value, 0, 255) / 255f;
        }
    }

    static void channel(long bytes, boolean signed, int slot, float[] rgba) {
        long block = Long.reverseBytes(bytes);
        int base = signed ? 8 * Math.max((int) (block >> 56), -127) : 8 * Bits.field(block, 56, 8) + 4;
        int multiplier = Math.max(8 * Bits.field(block, 52, 4), 1);
        int most = signed ? 1023 : 2047;
        for (int texel = 0; texel < 16; texel++) {
            int value = base + multiplier * modifier(block, texel);
            rgba[4 * texel + slot] = Math.clamp(value, signed ? -most : 0, most) / (float) most;
        }
    }

    private static int modifier(long block, int texel) {
        int index = Bits.field(block, 45 - 3 * (4 * (texel % 4) + texel / 4), 3);
        int positive = MODIFIERS[Bits.field(block, 48, 4)][index % 4];
        return index < 4 ? ~positive : positive;
    }
}
