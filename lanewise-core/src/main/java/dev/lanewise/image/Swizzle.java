package dev.lanewise.image;

/** {@code VkComponentMapping}: where each of the four values that a shader sees comes from. */
public record Swizzle(Source red, Source green, Source blue, Source alpha) {
    public static final Swizzle IDENTITY = new Swizzle(Source.R, Source.G, Source.B, Source.A);

    /** The ordinal of a component is its slot. */
    public enum Source {
        R,
        G,
        B,
        A,
        ZERO,
        ONE;

        public boolean isConstant() {
            return this == ZERO || this == ONE;
        }
    }

    public Source source(int slot) {
        return slot == 0 ? red : slot == 1 ? green : slot == 2 ? blue : alpha;
    }

    public boolean isIdentity() {
        return red == Source.R && green == Source.G && blue == Source.B && alpha == Source.A;
    }
}
