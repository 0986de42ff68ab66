package dev.lanewise.texture.inline;

import dev.lanewise.image.Format;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Swizzle;
import dev.lanewise.texture.Surface;
import org.jspecify.annotations.Nullable;

/** What the code for one descriptor depends on. Either part is null if it is absent or cannot be inlined. */
record DescriptorState(@Nullable View view, @Nullable Sampler sampler) {
    /** {@code powersOfTwo} has a bit for each axis, from x, whose extent is one. */
    record View(Format format, Swizzle swizzle, int samples, boolean mipmapped, int powersOfTwo) {
        static @Nullable View of(Surface surface) {
            if (!TexelCode.reads(surface.format()) || surface.storage().size() % 4 != 0) {
                return null;
            }
            Surface.Level first = surface.level(0);
            int powers = (Integer.bitCount(first.width()) == 1 ? 1 : 0)
                    | (Integer.bitCount(first.height()) == 1 ? 2 : 0)
                    | (Integer.bitCount(first.slices()) == 1 ? 4 : 0);
            return new View(surface.format(), surface.swizzle(), surface.samples(), surface.levels() > 1, powers);
        }
    }
}
