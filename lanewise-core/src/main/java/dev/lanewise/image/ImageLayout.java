package dev.lanewise.image;

import dev.lanewise.memory.Storage;
import dev.lanewise.report.Location;

/**
 * Where an image's texels lie, in either tiling. They are tightly packed, and from slowest to fastest run through
 * levels, layers, z, y, x and samples. A compressed image has a block where another has a texel.
 */
public final class ImageLayout {
    private final Format format;
    private final ImageShape shape;
    private final int[] columns;
    private final int[] rows;

    /** One more than there are levels: the last is the size. */
    private final long[] levelOffsets;

    ImageLayout(Format format, ImageShape shape) {
        this.format = format;
        this.shape = shape;
        this.columns = new int[shape.levels()];
        this.rows = new int[shape.levels()];
        this.levelOffsets = new long[shape.levels() + 1];
        for (int level = 0; level < shape.levels(); level++) {
            columns[level] = Math.ceilDiv(shape.width(level), format.blockWidth());
            rows[level] = Math.ceilDiv(shape.height(level), format.blockHeight());
            levelOffsets[level + 1] = levelOffsets[level] + slicePitch(level) * slices(level);
        }
    }

    /** Lays an image out, or refuses a shape that Vulkan does not allow with an error at {@code where}. */
    public static ImageLayout of(Format format, ImageShape shape, Location where) {
        shape.check(where);
        return new ImageLayout(format, shape);
    }

    public Format format() {
        return format;
    }

    public ImageShape shape() {
        return shape;
    }

    public long bytes() {
        return levelOffsets[shape.levels()];
    }

    /** Returns whether an {@code int} can number both its bytes and its texels. */
    public boolean isAddressable() {
        long texels = bytes() / format.bytes() * format.blockWidth() * format.blockHeight();
        return Math.max(bytes(), texels) <= Storage.MAX_BYTES;
    }

    public long levelOffset(int level) {
        return levelOffsets[level];
    }

    /** Returns the texels or blocks in a row. */
    public int columns(int level) {
        return columns[level];
    }

    /** Returns the rows of texels or blocks in a slice. */
    public int rows(int level) {
        return rows[level];
    }

    /** Returns the depth of a 3D image's level, or the layers of any other. */
    public int slices(int level) {
        return shape.depth(level) * shape.layers();
    }

    public int rowPitch(int level) {
        return columns[level] * shape.samples() * format.bytes();
    }

    public long slicePitch(int level) {
        return (long) rowPitch(level) * rows[level];
    }
}
