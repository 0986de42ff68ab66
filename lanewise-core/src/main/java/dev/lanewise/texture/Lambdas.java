package dev.lanewise.texture;

import static dev.lanewise.image.ImageOperation.Sampled.GRADIENTS;
import static dev.lanewise.image.ImageOperation.Sampled.LOD;
import static dev.lanewise.image.ImageOperation.Sampled.MIN_LOD;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.ImageOperation.Lod;
import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.image.Sampler;
import java.util.Arrays;

/** Finds the level of detail of each lane of a call. The lanes of a quad share one, from coarse derivatives. */
final class Lambdas {
    private final Dim dim;
    private final Lod lod;
    private final float[][] gradients = new float[6][];
    private final float[] centre = new float[3];

    /** Of the last footprint: the derivatives of s, t and r in x and in y, which is longer, and its samples. */
    private final float[][] derivatives = new float[2][3];

    private int longer;
    private int taps;

    Lambdas(Dim dim, Lod lod) {
        this.dim = dim;
        this.lod = lod;
    }

    float maxAnisotropy(Sampler sampler) {
        return LevelOfDetail.maxAnisotropy(sampler, dim, lod);
    }

    /**
     * Sets the lambdas of some lanes, and with anisotropy their taps and spans.
     *
     * @return the most taps that any has
     */
    int find(Call call, long[] lanes, Surface surface, Sampler sampler, boolean clamps, Lookups lookups) {
        float[] given = call.floats(LOD);
        float[] least = call.floats(MIN_LOD);
        float[] lambdas = lookups.lambdas;
        boolean uniform = call.isUniform(LOD) && call.isUniform(MIN_LOD);
        for (int n = 0; lod == Lod.GRADIENTS && n < gradients.length; n++) {
            gradients[n] = call.floats(GRADIENTS + n);
        }
        float anisotropy = maxAnisotropy(sampler);
        int most = 1;
        for (int lane = Masks.next(lanes, 0); lane >= 0; ) {
            float base = lod == Lod.EXPLICIT ? given[lane] : base(surface.level(0), lane, anisotropy, lookups);
            int end = lod == Lod.IMPLICIT ? (lane | 3) + 1 : lod == Lod.EXPLICIT && uniform ? lookups.to : lane + 1;
            end = Math.min(end, lookups.to);
            float lambda = 0;
            for (int n = lane; n < end; n++) {
                if (n == lane || !uniform) {
                    lambda = LevelOfDetail.biased(sampler, base, lod == Lod.EXPLICIT ? 0 : given[n]);
                    lambda = clamps ? LevelOfDetail.clamped(sampler, lambda, least[n]) : lambda;
                }
                lambdas[n] = lambda;
            }
            if (anisotropy > 1) {
                Arrays.fill(lookups.taps, lane, end, taps);
                Arrays.fill(lookups.spans[0], lane, end, derivatives[longer][0]);
                Arrays.fill(lookups.spans[1], lane, end, derivatives[longer][1]);
                most = Math.max(most, taps);
            }
            lane = Masks.next(lanes, end);
        }
        return most;
    }

    private float base(Surface.Level first, int lane, float anisotropy, Lookups lookups) {
        int corner = lod == Lod.GRADIENTS ? lane : lane & ~3;
        float[] inX = derivatives[0];
        float[] inY = derivatives[1];
        for (int axis = 0; axis < dim.coordinates(); axis++) {
            float[] coordinates = lookups.coordinates[axis];
            centre[axis] = coordinates[corner];
            inX[axis] = lod == Lod.GRADIENTS ? gradients[axis][lane] : coordinates[corner + 1] - centre[axis];
            inY[axis] = lod == Lod.GRADIENTS ? gradients[3 + axis][lane] : coordinates[corner + 2] - centre[axis];
        }
        float across = LevelOfDetail.scaleSquared(dim, first, centre, inX[0], inX[1], inX[2]);
        float down = LevelOfDetail.scaleSquared(dim, first, centre, inY[0], inY[1], inY[2]);
        float major = Math.max(across, down);
        if (anisotropy == 1) {
            return LevelOfDetail.fromScaleSquared(major);
        }
        // Samples are never closer than a texel, so magnification takes one.
        float ratio = Math.min((float) Math.sqrt(major / Math.max(Math.min(across, down), 1)), anisotropy);
        float eta = ratio > 1 ? ratio : 1;
        longer = across >= down ? 0 : 1;
        taps = (int) Math.ceil(eta - LevelOfDetail.TAP_SLACK);
        return LevelOfDetail.fromScaleSquared(major / (eta * eta));
    }
}
