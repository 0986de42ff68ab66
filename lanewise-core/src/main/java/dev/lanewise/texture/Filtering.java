package dev.lanewise.texture;

import dev.lanewise.image.Channel;
import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Component;
import dev.lanewise.image.ImageType;
import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.image.Sampler;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Looks up one image through one sampler, a lane at a time. It belongs to one thread. */
final class Filtering {
    final Surface surface;
    final Sampler sampler;
    final Footprint footprint;

    /** The quick way to sample, where there is one. */
    final @Nullable PlaneFiltering plane;

    /** What the last lookup in an image of floats gave. */
    final float[] floats = new float[4];

    /** What the last lookup in an image of integers gave. */
    final long[] integers = new long[4];

    private final @Nullable CompareOp compare;
    private final boolean integer;
    private final int lastLayer;
    private final float[] border = {0, 0, 0, 1};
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
        this.plane = !compares && PlaneFiltering.suits(type, sampler) ? new PlaneFiltering(surface, sampler) : null;
        this.compare = compares ? sampler.compare() : null;
        this.integer = surface.format().numeric().isInteger();
        this.lastLayer = type.arrayed() ? surface.level(0).slices() / (type.dim() == Dim.CUBE ? 6 : 1) - 1 : 0;
        for (Component component : surface.format().components()) {
            int slot = component.channel().slot();
            border[slot] = (float) sampler.addressing().border().value(slot);
        }
    }

    /** Sets the array layer, and the value that depths are compared with. */
    void select(float arrayLayer, float depth) {
        layer = lastLayer == 0 ? 0 : Math.clamp((int) Math.rint(arrayLayer), 0, lastLayer);
        boolean fixedPoint = compare != null && surface.format().numeric().isNormalized();
        reference = fixedPoint && surface.format().has(Channel.DEPTH) ? Math.clamp(depth, 0f, 1f) : depth;
    }

    /** Filters at the footprint's coordinates. Integers are never blended. */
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
        Arrays.fill(sum, 0);
        add(finer, filter == Sampler.Filter.LINEAR, 1.0 - (level - finer));
        if (level > finer) {
            add(finer + 1, filter == Sampler.Filter.LINEAR, level - finer);
        }
        for (int slot = 0; slot < 4; slot++) {
            floats[slot] = (float) sum[slot];
        }
    }

    /** Takes one component from the texels (i0, j1), (i1, j1), (i1, j0) and (i0, j0). */
    void gather(int component) {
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
                    sum[slot] += weight * texel[slot];
                }
            }
        }
    }

    private void read(int n) {
        int offset = footprint.texels[n];
        if (offset >= 0) {
            surface.format().read(surface.storage(), offset, texel);
        } else if (offset == Surface.OUTSIDE) {
            System.arraycopy(border, 0, texel, 0, 4);
        } else {
            readCorner(n);
        }
        if (compare != null) {
            texel[0] = compare.test(reference, texel[0]) ? 1 : 0;
        }
    }

    /** Beyond a cube's corner stands the mean of the three texels that meet there. */
    private void readCorner(int n) {
        Arrays.fill(corner, 0);
        for (int other = 1; other < 4; other++) {
            surface.format().read(surface.storage(), footprint.texels[n ^ other], texel);
            for (int slot = 0; slot < 4; slot++) {
                corner[slot] += texel[slot];
            }
        }
        for (int slot = 0; slot < 4; slot++) {
            texel[slot] = (float) (corner[slot] / 3);
        }
    }

    private void readIntegers(int n, long[] rgba) {
        int offset = footprint.texels[footprint.texels[n] == Cube.CORNER ? n ^ 3 : n];
        if (offset >= 0) {
            surface.format().read(surface.storage(), offset, rgba);
            return;
        }
        for (int slot = 0; slot < 4; slot++) {
            rgba[slot] = (long) border[slot];
        }
    }
}
