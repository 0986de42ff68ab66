package dev.lanewise.transfer;

import dev.lanewise.image.Format;

/**
 * Where the texels of an image's region lie in a buffer, as {@code VkBufferImageCopy} says.
 *
 * @param region has one aspect
 * @param rowLength texels from one row to the next, unsigned; 0 if they are tightly packed
 * @param imageHeight rows of texels from one slice to the next, unsigned; 0 if they are tightly packed
 */
public record BufferRegion(Region region, long offset, int rowLength, int imageHeight) {
    /** Returns the size of a texel or block in the buffer. A depth of 24 bits takes a word, and a stencil one byte. */
    public int texelBytes() {
        Format format = region.format();
        return !format.isColor() && format.aspectBytes() == 3 ? 4 : format.aspectBytes();
    }

    /** Returns one past the last byte, or {@link Long#MAX_VALUE} if no {@code long} holds that. */
    public long end() {
        if (offset < 0) {
            return Long.MAX_VALUE;
        }
        if (region.isEmpty()) {
            return offset;
        }
        try {
            long lastRow = rowOffset(region.slices() - 1, region.rows() - 1);
            return Math.addExact(lastRow, rowBytes());
        } catch (ArithmeticException _) {
            return Long.MAX_VALUE;
        }
    }

    /** Names the bytes by their offsets in the buffer. */
    public void forEachRun(Region.Runs runs) {
        if (region.isEmpty()) {
            return;
        }
        long bytes = rowBytes() * region.rows() * region.slices();
        if (end() - offset == bytes) {
            runs.accept(offset, bytes);
            return;
        }
        for (int z = 0; z < region.slices(); z++) {
            for (int row = 0; row < region.rows(); row++) {
                runs.accept(rowOffset(z, row), rowBytes());
            }
        }
    }

    long rowBytes() {
        return (long) region.columns() * texelBytes();
    }

    long rowOffset(int z, int row) {
        Format format = region.format();
        long columns = Math.ceilDiv(Integer.toUnsignedLong(rowLength), format.blockWidth());
        long rows = Math.ceilDiv(Integer.toUnsignedLong(imageHeight), format.blockHeight());
        long index = z * (rows == 0 ? region.rows() : rows) + row;
        return Math.addExact(offset, Math.multiplyExact(index, columns == 0 ? rowBytes() : columns * texelBytes()));
    }
}
