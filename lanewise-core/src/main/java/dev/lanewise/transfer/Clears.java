package dev.lanewise.transfer;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.memory.Storage;

/** Fills a region of an uncompressed image with one value. */
public final class Clears {
    /** The most bytes that are copied at once, so that their source stays in the processor's cache. */
    private static final int CHUNK_BYTES = 1 << 14;

    private Clears() {}

    /** Takes the four words of a {@code VkClearColorValue}: the bits of floats, or integers, which are cut to size. */
    public static void color(Region region, int[] words) {
        Format format = region.format();
        Storage texel = Scratch.texel();
        if (format.numeric().isInteger()) {
            for (Component component : format.components()) {
                int slot = component.channel().slot();
                long bits = component.bits() == 64 && slot < 2
                        ? Integer.toUnsignedLong(words[2 * slot]) | (long) words[2 * slot + 1] << 32
                        : words[slot];
                component.setRaw(texel, 0, bits);
            }
        } else {
            float[] rgba = new float[4];
            for (int slot = 0; slot < 4; slot++) {
                rgba[slot] = Float.intBitsToFloat(words[slot]);
            }
            format.write(texel, 0, rgba);
        }
        fill(region, texel);
    }

    /** Clears the aspects that the region's format has. */
    public static void depthStencil(Region region, float depth, int stencil) {
        Storage texel = Scratch.texel();
        for (Component component : region.format().components()) {
            component.setRaw(texel, 0, component.channel() == Channel.DEPTH ? component.encode(depth) : stencil);
        }
        fill(region, texel);
    }

    private static void fill(Region region, Storage texel) {
        region.requireInside();
        Storage storage = region.image().storage();
        Format format = region.format();
        if (region.sharesTexels()) {
            long bits = texel.get(format.aspectOffset(), format.aspectBytes());
            region.forEachRun((offset, bytes) -> storage.set((int) offset, (int) bytes, bits));
        } else {
            region.forEachRun(new Repeater(storage, texel, format.bytes()));
        }
    }

    /** Doubles the texel within the first run, and copies what it has to the rest. */
    private static final class Repeater implements Region.Runs {
        private final Storage storage;
        private final Storage texel;
        private final int texelBytes;
        private int first = -1;
        private int filled;

        Repeater(Storage storage, Storage texel, int texelBytes) {
            this.storage = storage;
            this.texel = texel;
            this.texelBytes = texelBytes;
        }

        @Override
        public void accept(long offset, long bytes) {
            int done = 0;
            if (first < 0) {
                first = (int) offset;
                texel.copyTo(0, storage, first, texelBytes);
                filled = texelBytes;
                done = texelBytes;
            }
            while (done < bytes) {
                int count = (int) Math.min(filled, bytes - done);
                storage.copyTo(first, storage, (int) offset + done, count);
                done += count;
                filled = offset == first && filled < CHUNK_BYTES ? done : filled;
            }
        }
    }

    /** Native memory is slow to allocate, and programs clear many small regions. */
    private static final class Scratch {
        private static final ThreadLocal<Storage> TEXEL = ThreadLocal.withInitial(() -> new Storage(32));

        static Storage texel() {
            Storage texel = TEXEL.get();
            texel.clear();
            return texel;
        }
    }
}
