package dev.lanewise.image;

import dev.lanewise.ir.Type;

/**
 * What a shader declares of an image.
 *
 * @param storage whether it is read and written texel by texel, rather than sampled and fetched
 * @param texel the type of a texel's four values: {@code F32}, {@code I32} or {@code I64}
 */
public record ImageType(Dim dim, boolean arrayed, boolean multisampled, boolean storage, Type texel) {
    /** The dimensionalities that Vulkan has outside render passes. */
    public enum Dim {
        D1(1, 1),
        D2(2, 2),
        D3(3, 3),
        CUBE(2, 3),
        BUFFER(1, 1);

        private final int extents;
        private final int coordinates;

        Dim(int extents, int coordinates) {
            this.extents = extents;
            this.coordinates = coordinates;
        }

        /** Returns the dimensions of the image. */
        public int extents() {
            return extents;
        }

        /** Returns how many coordinates sampling takes, without the layer. */
        public int coordinates() {
            return coordinates;
        }
    }
}
