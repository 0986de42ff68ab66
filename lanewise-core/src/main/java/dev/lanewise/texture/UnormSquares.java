package dev.lanewise.texture;

import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.image.NumericFormat;

/** Bilinear filtering of the commonest texels, UNORM fields of one word. It blends their codes, and divides once. */
final class UnormSquares {
    /** Each lane's texels (i0, j0), (i1, j0), (i0, j1) and (i1, j1). */
    final int[][] words;

    private final float[] upper;
    private final float[] lower;

    UnormSquares(int lanes) {
        words = new int[4][lanes];
        upper = new float[lanes];
        lower = new float[lanes];
    }

    static boolean suits(Filtering filtering) {
        Format format = filtering.surface.format();
        return filtering.compare == null
                && format.isColor()
                && format.numeric() == NumericFormat.UNORM
                && format.bytes() <= 4
                && WordTexels.suits(format);
    }

    void blend(Format format, float[][] fractions, float[][] rgba, int from, int to) {
        for (Component component : format.components()) {
            int mask = (1 << component.bits()) - 1;
            across(words[0], words[1], component.offset(), mask, fractions[0], upper, from, to);
            across(words[2], words[3], component.offset(), mask, fractions[0], lower, from, to);
            down(upper, lower, fractions[1], mask, rgba[component.channel().slot()], from, to);
        }
    }

    private static void across(
            int[] lefts, int[] rights, int shift, int mask, float[] shares, float[] codes, int from, int to) {
        for (int lane = from; lane < to; lane++) {
            float left = lefts[lane] >>> shift & mask;
            codes[lane] = left + ((rights[lane] >>> shift & mask) - left) * shares[lane];
        }
    }

    private static void down(
            float[] upper, float[] lower, float[] shares, float most, float[] values, int from, int to) {
        for (int lane = from; lane < to; lane++) {
            values[lane] = (upper[lane] + (lower[lane] - upper[lane]) * shares[lane]) / most;
        }
    }
}
