package dev.lanewise.texture.block;

import org.jspecify.annotations.Nullable;

/** An ASTC block's grid of weights, as its block mode gives it. */
record AstcGrid(int width, int height, int planes, AstcRange range) {
    /** Returns null for a reserved mode. */
    static @Nullable AstcGrid of(int mode) {
        boolean low = (mode & 3) != 0;
        int rho = Bits.field(mode, low ? 0 : 2, 2) << 1 | Bits.field(mode, 4, 1);
        if (rho < 2) {
            return null;
        }
        int a = Bits.field(mode, 5, 2);
        int b = Bits.field(mode, 7, 2);
        if (!low && b == 2) {
            return new AstcGrid(a + 6, Bits.field(mode, 9, 2) + 6, 1, AstcRange.ALL.get(rho - 2));
        }
        int planes = 1 + Bits.field(mode, 10, 1);
        AstcRange range = AstcRange.ALL.get(rho - 2 + 6 * Bits.field(mode, 9, 1));
        return switch (low ? Bits.field(mode, 2, 2) : 4 + b) {
            case 0 -> new AstcGrid(b + 4, a + 2, planes, range);
            case 1 -> new AstcGrid(b + 8, a + 2, planes, range);
            case 2 -> new AstcGrid(a + 2, b + 8, planes, range);
            case 3 -> b < 2 ? new AstcGrid(a + 2, b + 6, planes, range) : new AstcGrid(b, a + 2, planes, range);
            case 4 -> new AstcGrid(12, a + 2, planes, range);
            case 5 -> new AstcGrid(a + 2, 12, planes, range);
            default -> a < 2 ? new AstcGrid(6 + 4 * a, 10 - 4 * a, planes, range) : null;
        };
    }

    int count() {
        return width * height * planes;
    }

    int bits() {
        return range.size(count());
    }

    boolean isLegal(int blockWidth, int blockHeight) {
        return width <= blockWidth && height <= blockHeight && count() <= 64 && bits() >= 24 && bits() <= 96;
    }

    /** Returns where a texel lies along one axis of a grid, in sixteenths. */
    static int place(int texel, int texels, int points) {
        return ((1024 + texels / 2) / (texels - 1) * texel * (points - 1) + 32) >> 6;
    }

    /** Blends the four weights around a {@link #place}. */
    int infill(int[] weights, int plane, int s, int t) {
        int both = ((s & 15) * (t & 15) + 8) >> 4;
        int first = (t >> 4) * width + (s >> 4);
        int sum = share(weights, plane, first, 16 - (s & 15) - (t & 15) + both)
                + share(weights, plane, first + 1, (s & 15) - both)
                + share(weights, plane, first + width, (t & 15) - both)
                + share(weights, plane, first + width + 1, both);
        return (sum + 8) >> 4;
    }

    /** A point past the grid's edge has no share. */
    private int share(int[] weights, int plane, int point, int sixteenths) {
        return sixteenths == 0 ? 0 : sixteenths * weights[planes * point + plane];
    }
}
