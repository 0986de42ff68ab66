package dev.lanewise.transfer;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.memory.Storage;
import dev.lanewise.texture.Surface;
import java.util.Arrays;
import java.util.Objects;

/**
 * A copy that scales and converts. The regions have one sample and one aspect, and the target is uncompressed. Either
 * both formats hold integers or neither does.
 *
 * @param mirrored by bit, from x to z: whether the target runs against the source
 */
public record Blit(Region source, Region target, int mirrored, boolean linear) {
    /** Along one axis: for each texel of the target, the two of the source that it lies between. */
    private static final class Axis {
        final int[] low;
        final int[] high;
        final float[] fractions;

        Axis(int start, int span, int size, int count, boolean mirrored, boolean linear) {
            low = new int[count];
            high = new int[count];
            fractions = new float[count];
            for (int n = 0; n < count; n++) {
                double along = (n + 0.5) * span / count;
                double place = start + (mirrored ? span - along : along) - (linear ? 0.5 : 0);
                long whole = (long) Math.floor(place);
                fractions[n] = linear ? (float) (place - Math.floor(place)) : 0;
                low[n] = Math.clamp(whole, 0, size - 1);
                high[n] = fractions[n] == 0 ? low[n] : Math.clamp(whole + 1, 0, size - 1);
            }
        }

        boolean blends() {
            return !Arrays.equals(low, high);
        }

        int first() {
            return Math.min(low[0], low[low.length - 1]);
        }

        int span() {
            return Math.max(high[0], high[high.length - 1]) - first() + 1;
        }
    }

    private Axis axis(int axis) {
        ImageShape shape = source.image().shape();
        int level = source.level();
        boolean against = (mirrored >> axis & 1) != 0;
        boolean blends = linear && !source.format().numeric().isInteger();
        int slices = source.image().layout().slices(level);
        return switch (axis) {
            case 0 -> new Axis(source.x(), source.width(), shape.width(level), target.width(), against, blends);
            case 1 -> new Axis(source.y(), source.height(), shape.height(level), target.height(), against, blends);
            default ->
                new Axis(
                        source.slice(), source.slices(), slices, target.slices(), against, blends && shape.depth() > 1);
        };
    }

    /** Returns the texels that are read, in whole blocks. A linear filter reaches past the source's edge. */
    public Region reach() {
        if (source.isEmpty() || target.isEmpty()) {
            return new Region(source.image(), source.format(), source.level(), 0, 0, 0, 0, 0, 0);
        }
        Axis x = axis(0);
        Axis y = axis(1);
        Axis z = axis(2);
        int left = x.first() % source.format().blockWidth();
        int above = y.first() % source.format().blockHeight();
        return new Region(
                source.image(),
                source.format(),
                source.level(),
                x.first() - left,
                y.first() - above,
                z.first(),
                x.span() + left,
                y.span() + above,
                z.span());
    }

    public void run() {
        source.requireInside();
        target.requireInside();
        if (source.isEmpty() || target.isEmpty()) {
            return;
        }
        Rows rows = new Rows(this);
        for (int z = 0; z < target.slices(); z++) {
            for (int y = 0; y < target.height(); y++) {
                rows.write(y, z);
            }
        }
    }

    private static final class Rows {
        private final Region target;
        private final Surface surface;
        private final Surface.Level level;
        private final Axis across;
        private final Axis down;
        private final Axis deep;
        private final boolean sameBits;
        private final boolean bytewise;
        private final float[] texel = new float[4];
        private final float[] sum = new float[4];
        private final long[] integers = new long[4];

        Rows(Blit blit) {
            Image image = blit.source.image();
            target = blit.target;
            surface = new Surface(new ImageView(
                    image,
                    blit.source.format(),
                    blit.source.level(),
                    1,
                    0,
                    image.shape().layers()));
            level = surface.level(0);
            across = blit.axis(0);
            down = blit.axis(1);
            deep = blit.axis(2);
            sameBits = !across.blends()
                    && !down.blends()
                    && !deep.blends()
                    && surface.format().equals(target.format());
            bytewise = !sameBits
                    && !deep.blends()
                    && surface.format().isUnorm8x4()
                    && target.format().isUnorm8x4();
        }

        void write(int y, int z) {
            Format format = target.format();
            Storage storage = target.image().storage();
            int at = target.rowOffset(z, y);
            if (bytewise) {
                writeBytes(y, z, storage, at >> 2);
                return;
            }
            for (int x = 0; x < target.width(); x++, at += format.bytes()) {
                int nearest = level.address(across.low[x], down.low[y], deep.low[z]);
                if (sameBits && format.bytes() == 4 && format.isColor()) {
                    storage.setWord(at >> 2, surface.storage().word(nearest >> 2));
                } else if (sameBits) {
                    int skipped = format.aspectOffset();
                    surface.storage().copyTo(nearest + skipped, storage, at + skipped, format.aspectBytes());
                } else if (format.numeric().isInteger()) {
                    surface.format().read(surface.storage(), nearest, integers);
                    format.write(storage, at, integers);
                } else {
                    filter(x, y, z);
                    format.write(storage, at, sum);
                }
            }
        }

        /** Blends the codes of the commonest formats, which swapchains and most mip chains have. */
        private void writeBytes(int y, int z, Storage storage, int word) {
            Storage from = surface.storage();
            int upper = level.address(0, down.low[y], deep.low[z]) >> 2;
            int lower = level.address(0, down.high[y], deep.low[z]) >> 2;
            boolean swaps = redOffset(surface.format()) != redOffset(target.format());
            for (int x = 0; x < target.width(); x++) {
                int a = from.word(upper + across.low[x]);
                int b = from.word(upper + across.high[x]);
                int c = from.word(lower + across.low[x]);
                int d = from.word(lower + across.high[x]);
                int bits = 0;
                for (int shift = 0; shift < 32; shift += 8) {
                    float top = mix(a >>> shift & 0xFF, b >>> shift & 0xFF, across.fractions[x]);
                    float bottom = mix(c >>> shift & 0xFF, d >>> shift & 0xFF, across.fractions[x]);
                    bits |= (int) (mix(top, bottom, down.fractions[y]) + 0.5f) << shift;
                }
                storage.setWord(word + x, swaps ? Integer.rotateRight(Integer.reverseBytes(bits), 8) : bits);
            }
        }

        private static int redOffset(Format format) {
            return Objects.requireNonNull(format.component(Channel.R)).offset();
        }

        private static float mix(float first, float second, float share) {
            return first + (second - first) * share;
        }

        private void filter(int x, int y, int z) {
            Arrays.fill(sum, 0);
            for (int corner = 0; corner < (deep.fractions[z] == 0 ? 4 : 8); corner++) {
                float weight =
                        weight(across, x, corner & 1) * weight(down, y, corner & 2) * weight(deep, z, corner & 4);
                // An infinite texel that has no weight must not make the sum NaN.
                if (weight != 0) {
                    int i = (corner & 1) == 0 ? across.low[x] : across.high[x];
                    int j = (corner & 2) == 0 ? down.low[y] : down.high[y];
                    surface.read(level.address(i, j, corner < 4 ? deep.low[z] : deep.high[z]), texel);
                    for (int slot = 0; slot < 4; slot++) {
                        sum[slot] += weight * texel[slot];
                    }
                }
            }
        }

        private static float weight(Axis axis, int n, int high) {
            return high == 0 ? 1 - axis.fractions[n] : axis.fractions[n];
        }
    }
}
