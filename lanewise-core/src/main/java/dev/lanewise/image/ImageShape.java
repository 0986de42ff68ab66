package dev.lanewise.image;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;

/**
 * The size of an image. A cube is a square 2D image with six layers, in the order +X, -X, +Y, -Y, +Z, -Z.
 *
 * @param dimensions 1, 2 or 3; the unused extents are 1
 */
public record ImageShape(int dimensions, int width, int height, int depth, int layers, int levels, int samples) {
    /** The largest width and height of a 1D or 2D image. */
    public static final int MAX_EXTENT = 16384;

    /** The largest extent of a 3D image. */
    public static final int MAX_EXTENT_3D = 2048;

    public static final int MAX_LAYERS = 2048;
    public static final int MAX_SAMPLES = 64;

    public static ImageShape of(int width) {
        return new ImageShape(1, width, 1, 1, 1, 1, 1);
    }

    public static ImageShape of(int width, int height) {
        return new ImageShape(2, width, height, 1, 1, 1, 1);
    }

    public static ImageShape of(int width, int height, int depth) {
        return new ImageShape(3, width, height, depth, 1, 1, 1);
    }

    public ImageShape withLayers(int count) {
        return new ImageShape(dimensions, width, height, depth, count, levels, samples);
    }

    public ImageShape withLevels(int count) {
        return new ImageShape(dimensions, width, height, depth, layers, count, samples);
    }

    public ImageShape withSamples(int count) {
        return new ImageShape(dimensions, width, height, depth, layers, levels, count);
    }

    public int width(int level) {
        return Math.max(1, width >> level);
    }

    public int height(int level) {
        return Math.max(1, height >> level);
    }

    public int depth(int level) {
        return Math.max(1, depth >> level);
    }

    /** Returns the length of the complete mip chain. */
    public int fullLevels() {
        return 32 - Integer.numberOfLeadingZeros(width | height | depth);
    }

    /** Returns how many texels one level has in all layers, counting each sample. */
    public long texels(int level) {
        return (long) width(level) * height(level) * depth(level) * layers * samples;
    }

    /** Refuses a shape that Vulkan does not allow, or that is past the limits. */
    void check(Location where) {
        int most = dimensions == 3 ? MAX_EXTENT_3D : MAX_EXTENT;
        within(where, "number of dimensions", dimensions, 3);
        within(where, "width", width, most);
        within(where, "height", height, dimensions > 1 ? most : 1);
        within(where, "depth", depth, dimensions > 2 ? most : 1);
        within(where, "number of layers", layers, dimensions < 3 ? MAX_LAYERS : 1);
        within(where, "number of samples", samples, dimensions == 2 ? MAX_SAMPLES : 1);
        within(where, "number of mip levels", levels, samples == 1 ? fullLevels() : 1);
        if (Integer.bitCount(samples) != 1) {
            throw LanewiseException.input(where, "an image's number of samples must be a power of two, not " + samples);
        }
    }

    private void within(Location where, String what, int value, int most) {
        if (value < 1 || value > most) {
            String range = most == 1 ? "1" : "from 1 to " + most;
            throw LanewiseException.input(
                    where, "the " + what + " of a " + this + " image must be " + range + ", not " + value);
        }
    }

    /** Returns the extents, as in "64x32". */
    @Override
    public String toString() {
        return width + (dimensions > 1 ? "x" + height : "-texel") + (dimensions > 2 ? "x" + depth : "");
    }
}
