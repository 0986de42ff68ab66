package dev.lanewise.texture.block;

/** The halves of BC1 to BC5 blocks. They are interpolated at full precision. */
final class S3tc {
    /** What a colour block's last code stands for when its first endpoint is not the greater. */
    enum Fourth {
        BLACK,
        TRANSPARENT,
        INTERPOLATED
    }

    /** The second endpoint's share, by code. */
    private static final float[] THIRDS = {0, 1, 1 / 3f, 2 / 3f};

    private static final float[] HALVES = {0, 1, 0.5f};

    private S3tc() {}

    static void color(long block, Fourth fourth, float[] rgba) {
        int first = Bits.field(block, 0, 16);
        int second = Bits.field(block, 16, 16);
        float[] shares = first > second || fourth == Fourth.INTERPOLATED ? THIRDS : HALVES;
        for (int texel = 0; texel < 16; texel++) {
            int code = Bits.field(block, 32 + 2 * texel, 2);
            if (code == shares.length) {
                rgba[4 * texel + 3] = fourth == Fourth.BLACK ? 1 : 0;
                continue;
            }
            for (int slot = 0; slot < 3; slot++) {
                rgba[4 * texel + slot] = mix(r5g6b5(first, slot), r5g6b5(second, slot), shares[code]);
            }
        }
    }

    private static float r5g6b5(int color, int slot) {
        return slot == 1 ? Bits.field(color, 5, 6) / 63f : Bits.field(color, slot == 0 ? 11 : 0, 5) / 31f;
    }

    static void explicitAlpha(long block, float[] rgba) {
        for (int texel = 0; texel < 16; texel++) {
            rgba[4 * texel + 3] = Bits.field(block, 4 * texel, 4) / 15f;
        }
    }

    /** Decodes BC4, which is also each half of BC5 and the alpha of BC3. */
    static void channel(long block, boolean signed, int slot, float[] rgba) {
        int first = signed ? (byte) block : Bits.field(block, 0, 8);
        int second = signed ? (byte) (block >> 8) : Bits.field(block, 8, 8);
        float from = signed ? Math.max(first / 127f, -1) : first / 255f;
        float to = signed ? Math.max(second / 127f, -1) : second / 255f;
        int steps = first > second ? 7 : 5;
        for (int texel = 0; texel < 16; texel++) {
            int code = Bits.field(block, 16 + 3 * texel, 3);
            float extreme = code == 7 ? 1 : signed ? -1 : 0;
            rgba[4 * texel + slot] = code > steps ? extreme : mix(from, to, code < 2 ? code : (code - 1f) / steps);
        }
    }

    private static float mix(float first, float second, float share) {
        return (float) (first + ((double) second - first) * share);
    }
}
