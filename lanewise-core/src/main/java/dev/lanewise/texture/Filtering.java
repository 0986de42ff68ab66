package dev.lanewise.texture;

import dev.lanewise.image.Channel;
import dev.lanewise.image.CompareOp;
import dev.lanewise.image.ImageType;
import dev.lanewise.image.ImageType.Dim;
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
    private final double[] border = new double[4];
    private final float[] texel = new float[4];
    private final long[] integerTexel = new long[4];

    /** By axis and then for the mip level: the second of the two texels that are blended along it. */
    private final float[][] seconds = new float[4][4];

    private final double[] sum = new double[4];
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
        Arrays.setAll(border, slot -> sampler.addressing().border().value(slot, surface.format()));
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
        inLevel(finer, filter == Sampler.Filter.LINEAR, floats);
        if (level > finer) {
            inLevel(finer + 1, filter == Sampler.Filter.LINEAR, seconds[3]);
            mix(floats, seconds[3], level - finer);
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

    private void inLevel(int level, boolean linear, float[] rgba) {
        int count = footprint.cover(surface.level(level), layer, sampler.addressing(), linear);
        blend(Integer.numberOfTrailingZeros(count), 0, rgba);
    }

    /** Blends along the first {@code axes} axes, and reads no texel that has no weight. */
    private void blend(int axes, int corner, float[] rgba) {
        if (axes == 0) {
            read(corner);
            System.arraycopy(texel, 0, rgba, 0, 4);
            return;
        }
        int axis = axes - 1;
        blend(axis, corner, rgba);
        if (footprint.fractions[axis] != 0) {
            blend(axis, corner | 1 << axis, seconds[axis]);
            mix(rgba, seconds[axis], footprint.fractions[axis]);
        }
    }

    /** Equal values come out exactly, and an infinity stays one. Batches and inlined code must round as this does. */
    private void mix(float[] firsts, float[] others, float fraction) {
        for (int slot = 0; slot < 4; slot++) {
            float a = firsts[slot];
            float b = others[slot];
            float mixed = a + (b - a) * fraction;
            firsts[slot] = switch (reduction) {
                case WEIGHTED_AVERAGE -> Float.isNaN(mixed) ? a + b : mixed;
                case MIN -> Math.min(a, b);
                case MAX -> Math.max(a, b);
            };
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
        Arrays.fill(sum, 0);
        for (int other = 1; other < 4; other++) {
            fetch(footprint.texels[n ^ other]);
            for (int slot = 0; slot < 4; slot++) {
                sum[slot] += texel[slot];
            }
        }
        for (int slot = 0; slot < 4; slot++) {
            texel[slot] = (float) (sum[slot] / 3);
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
