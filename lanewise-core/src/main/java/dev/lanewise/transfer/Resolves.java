package dev.lanewise.transfer;

import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.memory.Storage;

/** Makes one texel of each texel's samples. The regions are of one size, and depth and stencil go one at a time. */
public final class Resolves {
    /** {@code VkResolveModeFlagBits}, in the order of its bits. {@code MIN} and {@code MAX} are for depth and stencil. */
    public enum Mode {
        SAMPLE_ZERO,
        AVERAGE,
        MIN,
        MAX
    }

    private final Format format;
    private final Format targetFormat;
    private final Storage from;
    private final Storage to;
    private final int samples;
    private final Mode mode;
    private final boolean sameFormat;
    private final float[] floats = new float[4];
    private final long[] integers = new long[4];
    private final double[] sum = new double[4];

    private Resolves(Region source, Region target, Mode mode) {
        this.format = source.format();
        this.targetFormat = target.format();
        this.from = source.image().storage();
        this.to = target.image().storage();
        this.samples = source.samples();
        this.mode = mode;
        this.sameFormat = format.equals(targetFormat);
    }

    /** Resolves as {@code vkCmdResolveImage} does: the mean, or for an integer format the first sample. */
    public static void resolve(Region source, Region target) {
        resolve(source, target, source.format().numeric().isInteger() ? Mode.SAMPLE_ZERO : Mode.AVERAGE);
    }

    public static void resolve(Region source, Region target, Mode mode) {
        source.requireInside();
        target.requireInside();
        Resolves resolves = new Resolves(source, target, mode);
        for (int z = 0; z < source.slices(); z++) {
            for (int y = 0; y < source.height(); y++) {
                resolves.row(source.rowOffset(z, y), target.rowOffset(z, y), source.width());
            }
        }
    }

    private void row(int source, int target, int width) {
        boolean bytes = mode == Mode.AVERAGE && sameFormat && format.isUnorm8x4();
        for (int x = 0; x < width; x++) {
            int texel = source + x * samples * format.bytes();
            int result = target + x * targetFormat.bytes();
            if (bytes) {
                to.setWord(result >> 2, averageBytes(texel >> 2));
            } else if (mode == Mode.AVERAGE && !isUniform(texel)) {
                average(texel, result);
            } else {
                move(mode == Mode.MIN || mode == Mode.MAX ? extreme(texel) : texel, result);
            }
        }
    }

    /** Sums two channels in each word: 64 samples of 8 bits leave them apart. */
    private int averageBytes(int word) {
        int even = (samples >> 1) * 0x10001;
        int odd = even;
        for (int n = 0; n < samples; n++) {
            int bits = from.word(word + n);
            even += bits & 0xFF00FF;
            odd += bits >>> 8 & 0xFF00FF;
        }
        int shift = Integer.numberOfTrailingZeros(samples);
        return (even >>> shift & 0xFF00FF) | (odd >>> shift & 0xFF00FF) << 8;
    }

    /** Most texels lie inside one primitive, and need no conversion. */
    private boolean isUniform(int texel) {
        int bytes = format.bytes();
        int step = bytes % 4 == 0 ? 4 : 1;
        for (int at = texel + bytes; at < texel + samples * bytes; at += step) {
            if (from.get(at, step) != from.get(at - bytes, step)) {
                return false;
            }
        }
        return true;
    }

    private void average(int texel, int result) {
        for (int n = 0; n < samples; n++) {
            format.read(from, texel + n * format.bytes(), floats);
            for (int slot = 0; slot < 4; slot++) {
                sum[slot] = floats[slot] + (n == 0 ? 0 : sum[slot]);
            }
        }
        for (int slot = 0; slot < 4; slot++) {
            floats[slot] = (float) (sum[slot] / samples);
        }
        targetFormat.write(to, result, floats);
    }

    /** Returns the offset of the least or the greatest sample. */
    private int extreme(int texel) {
        Component component = format.components().getFirst();
        int best = texel;
        for (int at = texel + format.bytes(); at < texel + samples * format.bytes(); at += format.bytes()) {
            double difference = format.value(from, at, component) - format.value(from, best, component);
            best = (mode == Mode.MIN ? difference < 0 : difference > 0) ? at : best;
        }
        return best;
    }

    private void move(int sample, int result) {
        if (sameFormat) {
            int skipped = format.aspectOffset();
            from.copyTo(sample + skipped, to, result + skipped, format.aspectBytes());
        } else if (format.numeric().isInteger()) {
            format.read(from, sample, integers);
            targetFormat.write(to, result, integers);
        } else {
            format.read(from, sample, floats);
            targetFormat.write(to, result, floats);
        }
    }
}
