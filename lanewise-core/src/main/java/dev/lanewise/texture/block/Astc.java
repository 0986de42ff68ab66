package dev.lanewise.texture.block;

import org.jspecify.annotations.Nullable;

/** One 2D block of ASTC's LDR profile. What is illegal or HDR decodes to opaque magenta. */
final class Astc {
    private static final int VOID_EXTENT = 0x1FC;

    /** The index in {@link AstcRange#ALL} of the smallest range that colours may have. */
    private static final int LEAST_COLOR_RANGE = 4;

    private static final int MAX_COLOR_VALUES = 18;

    private final int width;
    private final int height;
    private final boolean srgb;
    private final Bits block;
    private final int partitions;

    /** The lowest bit that the fields below the weights have taken so far. */
    private int top;

    Astc(int width, int height, boolean srgb, long low, long high) {
        this.width = width;
        this.height = height;
        this.srgb = srgb;
        this.block = new Bits(low, high);
        this.partitions = block.at(11, 2) + 1;
    }

    void decode(float[] rgba) {
        boolean legal = block.at(0, 9) == VOID_EXTENT ? constant(rgba) : interpolated(rgba);
        for (int texel = 0; !legal && texel < width * height; texel++) {
            error(texel, rgba);
        }
    }

    private static void error(int texel, float[] rgba) {
        for (int slot = 0; slot < 4; slot++) {
            rgba[4 * texel + slot] = slot == 1 ? 0 : 1;
        }
    }

    private boolean constant(float[] rgba) {
        boolean noExtent = (block.at(12, 26) & block.at(38, 26)) == (1 << 26) - 1;
        boolean ordered = block.at(12, 13) < block.at(25, 13) && block.at(38, 13) < block.at(51, 13);
        for (int n = 0; n < 4 * width * height; n++) {
            rgba[n] = value(block.at(64 + 16 * (n % 4), 16), n % 4);
        }
        return block.at(9, 3) == 0b110 && (noExtent || ordered);
    }

    /** Makes a float of 16 bits: an sRGB code of the top eight, or else a half float that is rounded to zero. */
    private float value(int unorm16, int slot) {
        if (srgb && slot < 3) {
            return (unorm16 >> 8) / 255f;
        }
        int dropped = Math.max(21 - Integer.numberOfLeadingZeros(unorm16), 0);
        return unorm16 == 0xFFFF ? 1 : (unorm16 >> dropped << dropped) / 65536f;
    }

    private boolean interpolated(float[] rgba) {
        AstcGrid grid = AstcGrid.of(block.at(0, 11));
        if (grid == null || !grid.isLegal(width, height) || (grid.planes() == 2 && partitions == 4)) {
            return false;
        }
        top = 128 - grid.bits();
        int[] modes = endpointModes();
        int secondPlane = grid.planes() == 2 ? takeFromTop(2) : -1;
        @Nullable AstcEndpoints[] endpoints = new AstcEndpoints[partitions];
        if (!readEndpoints(modes, endpoints)) {
            return false;
        }
        int[] weights = grid.range().weights(block, grid.count());
        for (int texel = 0; texel < width * height; texel++) {
            AstcEndpoints ends = endpoints[partition(texel % width, texel / width)];
            if (ends == null) {
                error(texel, rgba);
                continue;
            }
            int s = AstcGrid.place(texel % width, width, grid.width());
            int t = AstcGrid.place(texel / width, height, grid.height());
            for (int slot = 0; slot < 4; slot++) {
                int weight = grid.infill(weights, slot == secondPlane ? 1 : 0, s, t);
                int mixed = Bptc.interpolate(widen(ends.first[slot], slot), widen(ends.second[slot], slot), weight);
                rgba[4 * texel + slot] = value(mixed, slot);
            }
        }
        return true;
    }

    private int widen(int channel, int slot) {
        return channel << 8 | (srgb && slot < 3 ? 0x80 : channel);
    }

    private int takeFromTop(int bits) {
        top -= bits;
        return block.at(top, bits);
    }

    private int[] endpointModes() {
        int[] modes = new int[partitions];
        int selector = partitions == 1 ? 0 : block.at(23, 2);
        int fields =
                block.at(partitions == 1 ? 13 : 25, 4) | (selector == 0 ? 0 : takeFromTop(3 * partitions - 4) << 4);
        for (int n = 0; n < partitions; n++) {
            int modeClass = selector - 1 + Bits.field(fields, n, 1);
            modes[n] = selector == 0 ? fields : 4 * modeClass + Bits.field(fields, partitions + 2 * n, 2);
        }
        return modes;
    }

    /** The colours have the largest range that fits in the bits that are left. Returns whether one does. */
    private boolean readEndpoints(int[] modes, @Nullable AstcEndpoints[] endpoints) {
        int count = 0;
        for (int mode : modes) {
            count += AstcEndpoints.count(mode);
        }
        int start = partitions == 1 ? 17 : 29;
        int range = AstcRange.ALL.size() - 1;
        while (range >= 0 && AstcRange.ALL.get(range).size(count) > top - start) {
            range--;
        }
        if (range < LEAST_COLOR_RANGE || count > MAX_COLOR_VALUES) {
            return false;
        }
        int[] values = AstcRange.ALL.get(range).colors(block, start, count);
        int used = 0;
        for (int n = 0; n < partitions; n++) {
            endpoints[n] = AstcEndpoints.of(modes[n], values, used);
            used += AstcEndpoints.count(modes[n]);
        }
        return true;
    }

    /** Each partition has a sawtooth over the block, and a texel belongs to the one that is highest there. */
    private int partition(int x, int y) {
        if (partitions == 1) {
            return 0;
        }
        int seed = block.at(13, 10);
        int random = hash(seed + 1024 * (partitions - 1));
        int scale = width * height < 31 ? 2 : 1;
        int bySeed = (seed & 2) != 0 ? 4 : 5;
        int byCount = partitions == 3 ? 6 : 5;
        int best = 0;
        int highest = -1;
        for (int n = 0; n < partitions; n++) {
            int across = Bits.field(random, 8 * n, 4);
            int down = Bits.field(random, 8 * n + 4, 4);
            int slopeX = (across * across) >> ((seed & 1) != 0 ? bySeed : byCount);
            int slopeY = (down * down) >> ((seed & 1) != 0 ? byCount : bySeed);
            int level = (scale * (slopeX * x + slopeY * y) + (random >>> (14 - 4 * n))) & 0x3F;
            best = level > highest ? n : best;
            highest = Math.max(level, highest);
        }
        return best;
    }

    /** The specification's {@code hash52}, with each run of shifts and additions as the product that it is. */
    private static int hash(int seed) {
        int p = (seed ^ seed >>> 15) * ((1 - (1 << 17)) * 129 * 17);
        p = (p ^ p >>> 5) * 65537;
        p ^= p >>> 7;
        p ^= p >>> 3;
        p ^= p << 6;
        return p ^ p >>> 17;
    }
}
