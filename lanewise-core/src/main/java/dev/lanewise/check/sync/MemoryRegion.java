package dev.lanewise.check.sync;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageView;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.transfer.BufferRegion;
import dev.lanewise.transfer.Region;
import org.jspecify.annotations.Nullable;

/**
 * Some bytes of one buffer or image.
 *
 * <p>Depth and stencil are synchronised apart but share their texels. So the depth stands for whole texels, and the
 * stencil for the same addresses plus {@link #STENCIL}.
 *
 * @param name words for the resource, such as "buffer `weights`"
 * @param base the address of the resource's first byte
 */
public record MemoryRegion(
        String name, long base, ByteRanges bytes, @Nullable Image image) {
    /** Above every address of a process. */
    public static final long STENCIL = 1L << 60;

    /** Returns {@code size} bytes from {@code offset} on, of a buffer that starts at the native address {@code base}. */
    public static MemoryRegion of(String name, long base, long offset, long size) {
        return new MemoryRegion(name, base, ByteRanges.of(base + offset, size), null);
    }

    /** Returns the rows that a copy to or from an image takes of a buffer. */
    public static MemoryRegion of(String name, long base, BufferRegion rows) {
        ByteRanges.Builder bytes = new ByteRanges.Builder();
        rows.forEachRun((offset, size) -> bytes.add(base + offset, base + offset + size));
        return new MemoryRegion(name, base, bytes.build(), null);
    }

    public static MemoryRegion of(String name, BufferRange range) {
        return of(name, range.storage().address() + range.offset(), 0, range.size());
    }

    /** Returns every level and layer of a view, in the aspects that its format has. */
    public static MemoryRegion of(String name, ImageView view) {
        ByteRanges.Builder offsets = new ByteRanges.Builder();
        for (int level = 0; level < view.levels(); level++) {
            Region.of(view.withFormat(view.image().format()), level)
                    .forEachRun((offset, bytes) -> offsets.add(offset, offset + bytes));
        }
        return of(name, view.image(), view.format(), offsets.build());
    }

    /** Returns a box of texels that lies inside its image, in the aspects that its format has. */
    public static MemoryRegion of(String name, Region box) {
        ByteRanges.Builder offsets = new ByteRanges.Builder();
        Image image = box.image();
        new Region(
                        image,
                        image.format(),
                        box.level(),
                        box.x(),
                        box.y(),
                        box.slice(),
                        box.width(),
                        box.height(),
                        box.slices())
                .forEachRun((offset, bytes) -> offsets.add(offset, offset + bytes));
        return of(name, image, box.format(), offsets.build());
    }

    /** Returns whole texels at these offsets in an image's storage, in the aspects that a format has. */
    public static MemoryRegion of(String name, Image image, Format aspects, ByteRanges offsets) {
        long base = image.storage().address();
        ByteRanges bytes = offsets.shifted(base);
        if (hasBothAspects(image) && aspects.has(Channel.STENCIL)) {
            bytes = bytes.shifted(STENCIL).plus(aspects.has(Channel.DEPTH) ? bytes : ByteRanges.NONE);
        }
        return new MemoryRegion(name, base, bytes, image);
    }

    private static boolean hasBothAspects(Image image) {
        return image.format().has(Channel.DEPTH) && image.format().has(Channel.STENCIL);
    }

    private static long sliceBytes(Image image, int level) {
        return rowBytes(image, level) * image.layout().rows(level);
    }

    private static long rowBytes(Image image, int level) {
        return (long) image.layout().columns(level)
                * image.shape().samples()
                * image.format().bytes();
    }

    public MemoryRegion with(ByteRanges other) {
        return new MemoryRegion(name, base, other, image);
    }

    /** Returns the real addresses that it holds in every aspect. */
    public ByteRanges inAllAspects() {
        return image != null && hasBothAspects(image) ? bytes.intersection(bytes.shifted(-STENCIL)) : bytes;
    }

    /** Returns the real addresses that it holds in any aspect. */
    public ByteRanges inAnyAspect() {
        return bytes.end() < STENCIL
                ? bytes
                : bytes.plus(bytes.shifted(-STENCIL)).intersection(ByteRanges.of(0, STENCIL));
    }

    /** Words the start of a part that is not empty, as in "bytes 8 to 11 of buffer `a`". */
    public String describe(ByteRanges part) {
        long first = part.start() % STENCIL - base;
        if (image == null) {
            long last = part.end(0) - base - 1;
            return (first == last ? "byte " + first : "bytes " + first + " to " + last)
                    + (part.count() > 1 ? " (and more)" : "") + " of " + name;
        }
        int level = image.shape().levels() - 1;
        while (level > 0 && image.offset(level, 0, 0, 0, 0) > first) {
            level--;
        }
        long offset = first - image.offset(level, 0, 0, 0, 0);
        long row = rowBytes(image, level);
        long slice = offset / sliceBytes(image, level);
        Format format = image.format();
        long x = offset % row / ((long) image.shape().samples() * format.bytes()) * format.blockWidth();
        long y = offset % sliceBytes(image, level) / row * format.blockHeight();
        return (part.start() >= STENCIL ? "the stencil of " : "") + "texel (" + x + "," + y
                + (image.shape().dimensions() == 3 ? "," + slice : "") + ")"
                + (part.size() > format.bytes() ? " and others" : "")
                + (image.shape().layers() > 1 ? " in layer " + slice : "")
                + (image.shape().levels() > 1 ? " at level " + level : "") + " of " + name;
    }
}
