package dev.lanewise.image;

import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;

/**
 * Texels in a storage, tightly packed. From slowest to fastest they run through levels, layers, z, y, x and samples, so
 * the storage starts with the rows of level 0. Compared by identity.
 */
public final class Image {
    /** The most bytes that one image may take, all levels together. */
    public static final int MAX_BYTES = 1 << 30;

    private final Format format;
    private final ImageShape shape;
    private final Storage storage;
    private final int[] levelOffsets;

    private Image(Format format, ImageShape shape, Storage storage) {
        this.format = format;
        this.shape = shape;
        this.storage = storage;
        this.levelOffsets = new int[shape.levels()];
        for (int level = 1; level < shape.levels(); level++) {
            levelOffsets[level] = levelOffsets[level - 1] + (int) shape.texels(level - 1) * format.bytes();
        }
    }

    /** Returns the bytes that an image takes, or refuses it with an error at {@code where}. */
    public static int bytes(Format format, ImageShape shape, Location where) {
        shape.check(where);
        long bytes = 0;
        for (int level = 0; level < shape.levels(); level++) {
            bytes += shape.texels(level) * format.bytes();
        }
        long most = Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / 2);
        if (bytes > most) {
            String limit = most == MAX_BYTES ? "the limit is " : "half of the Java heap is ";
            throw LanewiseException.input(
                    where,
                    "a " + shape + " " + format + " image takes " + Math.ceilDiv(bytes, 1 << 20) + " MiB; " + limit
                            + (most >> 20) + " MiB");
        }
        return (int) bytes;
    }

    /** Creates an image of zero bytes, or refuses it with an error at {@code where}. */
    public static Image create(Format format, ImageShape shape, Location where) {
        return new Image(format, shape, new Storage(bytes(format, shape, where)));
    }

    /** Sees the start of a storage as an image, or refuses with an error at {@code where}. Nothing is copied. */
    public static Image over(Storage storage, Format format, ImageShape shape, Location where) {
        int needed = bytes(format, shape, where);
        if (storage.size() < needed) {
            throw LanewiseException.input(
                    where,
                    "a " + shape + " " + format + " image needs " + needed + " bytes, but its data has "
                            + storage.size());
        }
        return new Image(format, shape, storage);
    }

    public Format format() {
        return format;
    }

    public ImageShape shape() {
        return shape;
    }

    public Storage storage() {
        return storage;
    }

    /** Returns the byte offset of a texel that exists. {@code slice} is z in a 3D image, and the layer in any other. */
    public int offset(int level, int slice, int x, int y, int sample) {
        int index = (slice * shape.height(level) + y) * shape.width(level) + x;
        return levelOffsets[level] + (index * shape.samples() + sample) * format.bytes();
    }

    /** Returns the same numbers in a new image of another format. */
    public Image converted(Format target, Location where) {
        Image copy = create(target, shape, where);
        int count = bytes(format, shape, where) / format.bytes();
        float[] rgba = new float[4];
        for (int n = 0; n < count; n++) {
            format.read(storage, n * format.bytes(), rgba);
            target.write(copy.storage, n * target.bytes(), rgba);
        }
        return copy;
    }
}
