package dev.lanewise.texture;

import dev.lanewise.image.Channel;
import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Component;
import dev.lanewise.image.ImageType;
import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Swizzle;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Looks up one image through one sampler, a lane at a time. It belongs to one thread. */
final class Filtering {
    final Surface surface;
    final Sampler sampler;
    final Footprint footprint;

    /** The depth comparison, or null where the instruction or the sampler has none. */
    final @Nullable CompareOp compare;

    /** Is told the address of each texel that is read. */
    @Nullable
    IntConsumer listener;

    /** What the last lookup in an image of floats gave. */
    final float[] floats = new float[4];

    /** What the last lookup in an image of integers gave. */
    final long[] integers = new long[4];

    private final Sampler.Reduction reduction;
    private final boolean clampsReference;
    private final boolean integer;
    private final int lastLayer;
    private final double[] border = {0, 0, 0, 1};
    private final float[] texel = new float[4];
    private final long[] integerTexel = new long[4];

    /** Summed in doubles, so that blending equal texels gives exactly their value. */
    private final double[] sum = new double[4];

    private final double[] corner = new double[4];
    private float reference;
    private int layer;

    Filtering(ImageType type, boolean compares, Surface surface, Sampler sampler) {
        this.surface = surface;
        this.sampler = sampler;
        this.footprint = new Footprint(type.dim());
        this.reduction = sampler.filters().reduction();
        this.clampsReference = surface.format().has(Channel.DEPTH)
                && surface.format().numeric().isNormalized();
        this.compare = compares ? sampler.compare() : null;
        this.integer = surface.format().numeric().isInteger();
        this.lastLayer = type.arrayed() ? surface.level(0).slices() / (type.dim() == Dim.CUBE ? 6 : 1) - 1 : 0;
        for (Component component : surface.format().components()) {
            int slot = component.channel().slot();
            double value = sampler.addressing().border().value(slot);
            NumericFormat numeric = component.numeric();
            border[slot] = numeric.isNormalized() ? Math.clamp(value, numeric.isSigned() ? -1 : 0, 1) : value;
        }
    }

    /** Sets the array layer, and the value that depths are compared with. */
    void select(float arrayLayer, float depth) {
        layer = layer(arrayLayer);
        reference = reference(depth);
    }

    boolean isLayered() {
        return lastLayer > 0;
    }

    /** Returns the layer, or the cube, that a coordinate selects. */
    int layer(float arrayLayer) {
        return lastLayer == 0 ? 0 : Math.clamp((int) Math.rint(arrayLayer), 0, lastLayer);
    }

    float reference(float depth) {
        return clampsReference ? Math.clamp(depth, 0f, 1f) : depth;
    }

    /** Filters at the footprint's coordinates. Integers are never blended, and nothing is swizzled. */
    void sample(float lambda) {
        float level = surface.levels() == 1 ? 0 : LevelOfDetail.level(sampler, lambda, surface.levels());
        if (integer) {
            footprint.cover(surface.level(Math.round(level)), layer, sampler.addressing(), false);
            readIntegers(0, integers);
            return;
        }
        Sampler.Filter filter =
                lambda > 0 ? sampler.filters().min() : sampler.filters().mag();
        int finer = (int) level;
        Arrays.fill(
                sum,
                switch (reduction) {
                    case WEIGHTED_AVERAGE -> 0;
                    case MIN -> Double.POSITIVE_INFINITY;
                    case MAX -> Double.NEGATIVE_INFINITY;
                });
        add(finer, filter == Sampler.Filter.LINEAR, 1.0 - (level - finer));
        if (level > finer) {
            add(finer + 1, filter == Sampler.Filter.LINEAR, level - finer);
        }
        for (int slot = 0; slot < 4; slot++) {
            floats[slot] = (float) sum[slot];
        }
    }

    /** Takes one component, after the swizzle, from the texels (i0, j1), (i1, j1), (i1, j0) and (i0, j0). */
    void gather(int swizzled) {
        Swizzle.Source source = surface.swizzle().source(swizzled);
        if (source.isConstant()) {
            Arrays.fill(floats, source == Swizzle.Source.ONE ? 1 : 0);
            Arrays.fill(integers, source == Swizzle.Source.ONE ? 1 : 0);
            return;
        }
        int component = source.ordinal();
        footprint.cover(surface.level(0), layer, sampler.addressing(), true);
        for (int slot = 0; slot < 4; slot++) {
            int corner = slot < 2 ? slot + 2 : 3 - slot;
            if (integer) {
                readIntegers(corner, integerTexel);
                integers[slot] = integerTexel[component];
            } else {
                read(corner);
                floats[slot] = texel[component];
            }
        }
    }

    private void add(int level, boolean linear, double share) {
        int count = footprint.cover(surface.level(level), layer, sampler.addressing(), linear);
        for (int n = 0; n < count; n++) {
            double weight = share * footprint.weights[n];
            // An infinite texel that has no weight must not make the sum NaN.
            if (weight != 0) {
                read(n);
                for (int slot = 0; slot < 4; slot++) {
                    sum[slot] = switch (reduction) {
                        case WEIGHTED_AVERAGE -> sum[slot] + weight * texel[slot];
                        case MIN -> Math.min(sum[slot], texel[slot]);
                        case MAX -> Math.max(sum[slot], texel[slot]);
                    };
                }
            }
        }
    }

    private void read(int n) {
        int address = footprint.texels[n];
        if (address >= 0) {
            fetch(address);
        } else if (address == Surface.OUTSIDE) {
            for (int slot = 0; slot < 4; slot++) {
                texel[slot] = (float) border[slot];
            }
        } else {
            readCorner(n);
        }
        if (compare != null) {
            texel[0] = compare.test(reference, texel[0]) ? 1 : 0;
        }
    }

    private void fetch(int address) {
        tell(address);
        surface.read(address, texel);
    }

    private void tell(int address) {
        if (listener != null) {
            listener.accept(address);
        }
    }

    /** Beyond a cube's corner stands the mean of the three texels that meet there. */
    private void readCorner(int n) {
        Arrays.fill(corner, 0);
        for (int other = 1; other < 4; other++) {
            fetch(footprint.texels[n ^ other]);
            for (int slot = 0; slot < 4; slot++) {
                corner[slot] += texel[slot];
            }
        }
        for (int slot = 0; slot < 4; slot++) {
            texel[slot] = (float) (corner[slot] / 3);
        }
    }

    private void readIntegers(int n, long[] rgba) {
        int address = footprint.texels[footprint.texels[n] == Cube.CORNER ? n ^ 3 : n];
        if (address >= 0) {
            tell(address);
            surface.format().read(surface.storage(), address, rgba);
            return;
        }
        for (int slot = 0; slot < 4; slot++) {
            rgba[slot] = (long) border[slot];
        }
    }
}
