package dev.lanewise.texture;

import dev.lanewise.image.Compression;
import dev.lanewise.memory.Storage;
import dev.lanewise.texture.block.BlockDecoder;
import org.jspecify.annotations.Nullable;

/** The compressed blocks that a thread decoded lately. They are found by their bits, so no write can outdate them. */
final class BlockCache {
    /** Enough for two rows of blocks across a large image, in two levels. */
    private static final int SLOT_BITS = 11;

    private static final ThreadLocal<BlockCache> OF_THREAD = ThreadLocal.withInitial(BlockCache::new);

    private final @Nullable Compression[] compressions = new Compression[1 << SLOT_BITS];
    private final long[] bits = new long[2 << SLOT_BITS];
    private final float[][] texels = new float[1 << SLOT_BITS][0];

    static BlockCache ofThread() {
        return OF_THREAD.get();
    }

    /** Returns the four values of each texel of the block at a byte offset. They are valid until the next call. */
    @SuppressWarnings("ReferenceEquality") // Each format has one, and a miss only costs time.
    float[] texels(Compression compression, Storage storage, int offset) {
        long low = eightBytes(storage, offset);
        long high = compression.bytes() == 16 ? eightBytes(storage, offset + 8) : 0;
        int slot = (int) (((low + Long.rotateLeft(high, 23)) * 0x9E3779B97F4A7C15L) >>> (64 - SLOT_BITS));
        if (compressions[slot] != compression || bits[2 * slot] != low || bits[2 * slot + 1] != high) {
            if (texels[slot].length < 4 * compression.texels()) {
                texels[slot] = new float[4 * compression.texels()];
            }
            BlockDecoder.decode(compression, low, high, texels[slot]);
            compressions[slot] = compression;
            bits[2 * slot] = low;
            bits[2 * slot + 1] = high;
        }
        return texels[slot];
    }

    private static long eightBytes(Storage storage, int offset) {
        return Integer.toUnsignedLong(storage.word(offset >> 2)) | (long) storage.word((offset >> 2) + 1) << 32;
    }
}
