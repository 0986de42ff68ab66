package dev.lanewise.image;

import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;

/** Texels in a storage, in the order of {@link ImageLayout}. Compared by identity. */
public final class Image {
    /** The most bytes that an image with memory of its own may take, all levels together. */
    public static final int MAX_BYTES = 1 << 30;

    private final ImageLayout layout;
    private final Format format;
    private final ImageShape shape;
    private final Storage storage;
    private final int start;

    private Image(ImageLayout layout, Storage storage, int start) {
        this.layout = layout;
        this.format = layout.format();
        this.shape = layout.shape();
        this.storage = storage;
        this.start = start;
    }

    /** Returns the bytes that an image takes, or refuses it with an error at {@code where}. */
    public static int bytes(Format format, ImageShape shape, Location where) {
        long bytes = ImageLayout.of(format, shape, where).bytes();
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
        return over(new Storage(bytes(format, shape, where)), format, shape, where);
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
        return over(storage, 0, ImageLayout.of(format, shape, where));
    }

    /** Sees a part of a storage that is aligned and large enough as an image whose layout {@link ImageLayout#isAddressable}. */
    public static Image over(Storage storage, int offset, ImageLayout layout) {
        if (!layout.isAddressable()
                || offset % layout.format().alignment() != 0
                || storage.size() < offset + layout.bytes()) {
            throw new IllegalArgumentException(storage.size() + " bytes cannot hold a " + layout.shape() + " image");
        }
        return new Image(layout, storage, offset);
    }

    /** Returns one level of a 3D image as a 2D image with a layer for each slice. They share their storage. */
    public Image slicesAsLayers(int level) {
        ImageShape flat = ImageShape.of(shape.width(level), shape.height(level)).withLayers(shape.depth(level));
        return new Image(new ImageLayout(format, flat), storage, offset(level, 0, 0, 0, 0));
    }

    /** Returns one level of a compressed image with each block as a texel of its size. They share their storage. */
    public Image blocksAsTexels(int level, Format texel) {
        if (texel.bytes() != format.bytes()) {
            throw new IllegalArgumentException("a texel of " + texel + " is no block of " + format);
        }
        ImageShape blocks = new ImageShape(
                shape.dimensions(),
                layout.columns(level),
                layout.rows(level),
                shape.depth(level),
                shape.layers(),
                1,
                1);
        return new Image(new ImageLayout(texel, blocks), storage, offset(level, 0, 0, 0, 0));
    }

    public ImageLayout layout() {
        return layout;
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

    /**
     * Returns the byte offset of a texel that exists. {@code slice} is z in a 3D image, and the layer in any other. In a
     * compressed image {@code x} and {@code y} count blocks.
     */
    public int offset(int level, int slice, int x, int y, int sample) {
        int index = (slice * layout.rows(level) + y) * layout.columns(level) + x;
        return start + (int) layout.levelOffset(level) + (index * shape.samples() + sample) * format.bytes();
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
