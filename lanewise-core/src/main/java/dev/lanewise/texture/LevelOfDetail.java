package dev.lanewise.texture;

import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.image.Sampler;

/** From derivatives to mip levels. Anisotropic filtering is off. */
final class LevelOfDetail {
    /** {@code maxSamplerLodBias}. */
    static final float MAX_BIAS = 16;

    private static final double HALF_LOG2 = 0.5 / Math.log(2);

    private LevelOfDetail() {}

    /** Returns the square of the scale factor, in texels of {@code base}, for one screen axis's derivatives. */
    static double scaleSquared(Dim dim, Surface.Level base, float[] at, float ds, float dt, float dr) {
        double du = ds;
        double dv = dt;
        double dw = dim == Dim.D3 ? dr * (double) base.slices() : 0;
        if (dim == Dim.CUBE) {
            int face = Cube.face(at[0], at[1], at[2]);
            double major = Cube.major(face, at[0], at[1], at[2]);
            double growth = Cube.major(face, ds, dt, dr) / major;
            du = (Cube.sc(face, ds, dr) - Cube.sc(face, at[0], at[2]) * growth) / (2 * major);
            dv = (Cube.tc(face, dt, dr) - Cube.tc(face, at[1], at[2]) * growth) / (2 * major);
        }
        du *= base.width();
        dv *= base.height();
        return du * du + dv * dv + dw * dw;
    }

    static float fromScaleSquared(double scaleSquared) {
        return (float) (Math.log(scaleSquared) * HALF_LOG2);
    }

    static float biased(Sampler sampler, float base, float bias) {
        return base + Math.clamp(sampler.lod().bias() + bias, -MAX_BIAS, MAX_BIAS);
    }

    /** Returns lambda. NaN, as from derivatives that are undefined, gives the least. */
    static float clamped(Sampler sampler, float biased, float minLod) {
        float least = minLod > sampler.lod().min() ? minLod : sampler.lod().min();
        return Math.min(biased > least ? biased : least, sampler.lod().max());
    }

    /** Returns the level to read: a whole number, or with linear mip filtering a place between two levels. */
    static float level(Sampler sampler, float lambda, int levels) {
        float level = lambda > 0 ? Math.min(lambda, levels - 1) : 0;
        return sampler.filters().mipmap() == Sampler.Filter.LINEAR ? level : (float) (Math.ceil(level + 0.5) - 1);
    }

    /** Returns whether the level of detail can change what is read. */
    static boolean matters(Sampler sampler, Surface surface) {
        return surface.levels() > 1
                || sampler.filters().mag() != sampler.filters().min();
    }
}
