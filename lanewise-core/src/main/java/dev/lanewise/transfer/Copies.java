package dev.lanewise.transfer;

import dev.lanewise.image.Format;
import dev.lanewise.memory.Storage;
import java.lang.foreign.MemorySegment;

/** Copies of texels, bit for bit. */
public final class Copies {
    private Copies() {}

    public static void bufferToImage(MemorySegment buffer, BufferRegion copy) {
        betweenBufferAndImage(buffer, copy, true);
    }

    public static void imageToBuffer(BufferRegion copy, MemorySegment buffer) {
        betweenBufferAndImage(buffer, copy, false);
    }

    private static void betweenBufferAndImage(MemorySegment buffer, BufferRegion copy, boolean toImage) {
        Region region = copy.region();
        region.requireInside();
        Storage storage = region.image().storage();
        MemorySegment image = storage.segment();
        // One aspect of two passes through a row in the buffer's layout.
        Storage staged = region.sharesTexels() ? new Storage((int) copy.rowBytes()) : null;
        MemorySegment row = staged == null ? image : staged.segment();
        Strided packed = staged == null ? null : new Strided(staged, 0, copy.texelBytes());
        int bytes = region.format().aspectBytes();
        for (int z = 0; z < region.slices(); z++) {
            for (int y = 0; y < region.rows(); y++) {
                int start = packed == null ? region.rowOffset(z, y) : 0;
                if (toImage) {
                    MemorySegment.copy(buffer, copy.rowOffset(z, y), row, start, copy.rowBytes());
                }
                if (packed != null && toImage) {
                    packed.copyTo(Strided.row(region, z, y), region.columns(), bytes);
                } else if (packed != null) {
                    Strided.row(region, z, y).copyTo(packed, region.columns(), bytes);
                }
                if (!toImage) {
                    MemorySegment.copy(row, start, buffer, copy.rowOffset(z, y), copy.rowBytes());
                }
            }
        }
    }

    /** Copies between regions with as many rows, columns, slices and samples, and texels or blocks of one size. */
    public static void imageToImage(Region source, Region target) {
        source.requireInside();
        target.requireInside();
        boolean whole = !source.sharesTexels() && !target.sharesTexels();
        int count = source.columns() * source.samples();
        for (int z = 0; z < source.slices(); z++) {
            for (int y = 0; y < source.rows(); y++) {
                if (whole) {
                    Storage from = source.image().storage();
                    from.copyTo(
                            source.rowOffset(z, y),
                            target.image().storage(),
                            target.rowOffset(z, y),
                            source.rowBytes());
                } else {
                    Strided.row(source, z, y)
                            .copyTo(
                                    Strided.row(target, z, y),
                                    count,
                                    source.format().aspectBytes());
                }
            }
        }
    }

    /** Evenly spaced values in a storage. */
    private record Strided(Storage storage, int start, int stride) {
        static Strided row(Region region, int z, int y) {
            Format format = region.format();
            return new Strided(
                    region.image().storage(), region.rowOffset(z, y) + format.aspectOffset(), format.bytes());
        }

        void copyTo(Strided target, int count, int bytes) {
            for (int n = 0; n < count; n++) {
                target.storage.set(target.start + n * target.stride, bytes, storage.get(start + n * stride, bytes));
            }
        }
    }
}
