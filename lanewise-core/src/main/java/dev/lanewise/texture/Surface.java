package dev.lanewise.texture;

import dev.lanewise.image.Compression;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.Swizzle;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.memory.Storage;
import org.jspecify.annotations.Nullable;

/**
 * An image view or a texel buffer, flattened for finding texels quickly. Immutable.
 *
 * <p>A texel's <em>address</em> is its byte offset in the storage. In a compressed image it is its number instead,
 * counting through each block in turn; {@link #byteOffset} finds the block.
 */
public final class Surface {
    /** The address of a texel that does not exist. */
    public static final int OUTSIDE = -1;

    /** One mip level. {@code start} is the address of its first texel and {@code step} the bytes to the next in x. */
    public record Level(
            int width,
            int height,
            int slices,
            int start,
            int step,
            @Nullable Compression blocks) {
        /** Returns the address of a texel that exists. */
        public int address(int i, int j, int slice) {
            if (blocks == null) {
                return start + ((slice * height + j) * width + i) * step;
            }
            int across = blocks.width();
            int down = blocks.height();
            int block = (slice * Math.ceilDiv(height, down) + j / down) * Math.ceilDiv(width, across) + i / across;
            return start + (block * down + j % down) * across + i % across;
        }
    }

    private final Storage storage;
    private final Format format;
    private final Swizzle swizzle;
    private final int samples;
    private final Level[] levels;

    public Surface(ImageView view) {
        this.storage = view.image().storage();
        this.format = view.format();
        this.swizzle = view.swizzle();
        this.samples = view.samples();
        this.levels = new Level[view.levels()];
        Compression blocks = format.compression();
        for (int n = 0; n < levels.length; n++) {
            int offset = view.offset(n, 0, 0, 0, 0);
            int start = blocks == null ? offset : offset / blocks.bytes() * blocks.texels();
            levels[n] =
                    new Level(view.width(n), view.height(n), view.slices(n), start, samples * format.bytes(), blocks);
        }
    }

    Surface(TexelBuffer buffer) {
        this.storage = buffer.range().storage();
        this.format = buffer.format();
        this.swizzle = Swizzle.IDENTITY;
        this.samples = 1;
        this.levels =
                new Level[] {new Level(buffer.texels(), 1, 1, buffer.range().offset(), format.bytes(), null)};
    }

    public Swizzle swizzle() {
        return swizzle;
    }

    /** Returns where the texel or the block at an address starts in the storage, and keeps {@link #OUTSIDE}. */
    public int byteOffset(int address) {
        Compression blocks = format.compression();
        return blocks == null || address == OUTSIDE ? address : address / blocks.texels() * blocks.bytes();
    }

    /** Reads the texel at an address as floats, before the swizzle. */
    public void read(int address, float[] rgba) {
        Compression blocks = format.compression();
        if (blocks == null) {
            format.read(storage, address, rgba);
        } else {
            float[] texels = BlockCache.ofThread().texels(blocks, storage, byteOffset(address));
            System.arraycopy(texels, 4 * (address % blocks.texels()), rgba, 0, 4);
        }
    }

    public Storage storage() {
        return storage;
    }

    public Format format() {
        return format;
    }

    public int samples() {
        return samples;
    }

    public int levels() {
        return levels.length;
    }

    public Level level(int index) {
        return levels[index];
    }

    /** Returns the address of a texel, or {@link #OUTSIDE}. */
    public int locate(int x, int y, int slice, int level, int sample) {
        if (!within(level, levels.length) || !within(sample, samples)) {
            return OUTSIDE;
        }
        Level mip = levels[level];
        boolean inside = within(x, mip.width) && within(y, mip.height) && within(slice, mip.slices);
        return inside ? mip.address(x, y, slice) + sample * format.bytes() : OUTSIDE;
    }

    static boolean within(int index, int count) {
        return index >= 0 && index < count;
    }
}
