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
    /** {@code maxSamplerLodBias}. */
    public static final float MAX_BIAS = 16;

    /** {@code maxSamplerAnisotropy}. */
    public static final float MAX_ANISOTROPY = 16;

    /** Nearest texel of the nearest level, repeating, with every level in reach. */
    public static final Sampler NEAREST = new Sampler(
            new Filters(Filter.NEAREST, Filter.NEAREST, Filter.NEAREST, Reduction.WEIGHTED_AVERAGE, 1),
            new Addressing(
                    AddressMode.REPEAT,
                    AddressMode.REPEAT,
                    AddressMode.REPEAT,
                    BorderColor.FLOAT_TRANSPARENT_BLACK.border(),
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

        public Border border() {
            int color = ordinal() >= FLOAT_OPAQUE_WHITE.ordinal() ? 1 : 0;
            return new Border(color, color, color, ordinal() >= FLOAT_OPAQUE_BLACK.ordinal() ? 1 : 0);
        }
    }

    /** The colour beyond the edge. A double holds any float and any 32-bit integer. */
    public record Border(double red, double green, double blue, double alpha) {
        /** Returns red, green, blue (0 to 2) or alpha (3), as a texel of a format can hold it. */
        public double value(int slot, Format format) {
            if (!format.hasSlot(slot)) {
                return slot == 3 ? 1 : 0;
            }
            double value = slot == 0 ? red : slot == 1 ? green : slot == 2 ? blue : alpha;
            NumericFormat numeric = format.numeric();
            return numeric.isNormalized() ? Math.clamp(value, numeric.isSigned() ? -1 : 0, 1) : value;
        }
    }

    /** {@code VkSamplerReductionMode}. */
    public enum Reduction {
        WEIGHTED_AVERAGE,
        MIN,
        MAX
    }

    /** {@code maxAnisotropy} is 1 where anisotropic filtering is off. */
    public record Filters(Filter mag, Filter min, Filter mipmap, Reduction reduction, float maxAnisotropy) {}

    /** {@code unnormalized} coordinates count texels rather than run from 0 to 1. */
    public record Addressing(AddressMode u, AddressMode v, AddressMode w, Border border, boolean unnormalized) {
        public AddressMode mode(int axis) {
            return axis == 0 ? u : axis == 1 ? v : w;
        }
    }

    /** What is added to the level of detail, and the range to which it is then clamped. */
    public record Lod(float bias, float min, float max) {}

    public Sampler withFilters(Filter mag, Filter min, Filter mipmap) {
        return with(new Filters(mag, min, mipmap, filters.reduction, filters.maxAnisotropy));
    }

    public Sampler withReduction(Reduction reduction) {
        return with(new Filters(filters.mag, filters.min, filters.mipmap, reduction, filters.maxAnisotropy));
    }

    public Sampler withAnisotropy(float most) {
        return with(new Filters(filters.mag, filters.min, filters.mipmap, filters.reduction, most));
    }

    public Sampler withAddressModes(AddressMode u, AddressMode v, AddressMode w) {
        return with(new Addressing(u, v, w, addressing.border, addressing.unnormalized));
    }

    public Sampler withBorder(BorderColor color) {
        return withBorder(color.border());
    }

    public Sampler withBorder(Border border) {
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

    private Sampler with(Filters changed) {
        return new Sampler(changed, addressing, lod, compare);
    }

    private Sampler with(Addressing changed) {
        return new Sampler(filters, changed, lod, compare);
    }
}
