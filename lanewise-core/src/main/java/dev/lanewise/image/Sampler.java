package dev.lanewise.image;

import dev.lanewise.memory.Descriptor;
import org.jspecify.annotations.Nullable;

/**
 * The state of a {@code VkSampler}. Start from {@link #NEAREST} or {@link #LINEAR}.
 *
 * @param compare the depth comparison, or null where it is off
 */
public record Sampler(
        Filters filters,
        Addressing addressing,
        Lod lod,
        @Nullable CompareOp compare) implements Descriptor {
    /** Nearest texel of the nearest level, repeating, with every level in reach. */
    public static final Sampler NEAREST = new Sampler(
            new Filters(Filter.NEAREST, Filter.NEAREST, Filter.NEAREST),
            new Addressing(
                    AddressMode.REPEAT,
                    AddressMode.REPEAT,
                    AddressMode.REPEAT,
                    BorderColor.FLOAT_TRANSPARENT_BLACK,
                    false),
            new Lod(0, 0, 1000),
            null);

    /** As {@link #NEAREST}, but linear within and between levels. */
    public static final Sampler LINEAR = NEAREST.withFilters(Filter.LINEAR, Filter.LINEAR, Filter.LINEAR);

    /** {@code VkFilter} and {@code VkSamplerMipmapMode}. */
    public enum Filter {
        NEAREST,
        LINEAR
    }

    /** {@code VkSamplerAddressMode}. */
    public enum AddressMode {
        REPEAT,
        MIRRORED_REPEAT,
        CLAMP_TO_EDGE,
        CLAMP_TO_BORDER,
        MIRROR_CLAMP_TO_EDGE
    }

    /** {@code VkBorderColor}. */
    public enum BorderColor {
        FLOAT_TRANSPARENT_BLACK,
        INT_TRANSPARENT_BLACK,
        FLOAT_OPAQUE_BLACK,
        INT_OPAQUE_BLACK,
        FLOAT_OPAQUE_WHITE,
        INT_OPAQUE_WHITE;

        /** Returns the value of red, green, blue (0 to 2) or alpha (3). */
        public int value(int slot) {
            return ordinal() >= (slot == 3 ? FLOAT_OPAQUE_BLACK : FLOAT_OPAQUE_WHITE).ordinal() ? 1 : 0;
        }
    }

    public record Filters(Filter mag, Filter min, Filter mipmap) {}

    /** {@code unnormalized} coordinates count texels rather than run from 0 to 1. */
    public record Addressing(AddressMode u, AddressMode v, AddressMode w, BorderColor border, boolean unnormalized) {}

    /** What is added to the level of detail, and the range to which it is then clamped. */
    public record Lod(float bias, float min, float max) {}

    public Sampler withFilters(Filter mag, Filter min, Filter mipmap) {
        return new Sampler(new Filters(mag, min, mipmap), addressing, lod, compare);
    }

    public Sampler withAddressModes(AddressMode u, AddressMode v, AddressMode w) {
        return with(new Addressing(u, v, w, addressing.border, addressing.unnormalized));
    }

    public Sampler withBorder(BorderColor border) {
        return with(new Addressing(addressing.u, addressing.v, addressing.w, border, addressing.unnormalized));
    }

    public Sampler withUnnormalized(boolean unnormalized) {
        return with(new Addressing(addressing.u, addressing.v, addressing.w, addressing.border, unnormalized));
    }

    public Sampler withLod(float bias, float min, float max) {
        return new Sampler(filters, addressing, new Lod(bias, min, max), compare);
    }

    public Sampler withCompare(@Nullable CompareOp op) {
        return new Sampler(filters, addressing, lod, op);
    }

    private Sampler with(Addressing changed) {
        return new Sampler(filters, changed, lod, compare);
    }
}
