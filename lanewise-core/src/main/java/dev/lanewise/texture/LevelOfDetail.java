package dev.lanewise.texture;

import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.image.Sampler;

/** From derivatives to mip levels. */
final class LevelOfDetail {
    private static final double LOG2_E = 1 / Math.log(2);
    private static final long SQRT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));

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

    /** Returns half the binary logarithm: exact for a power of two, else within 1e-7, and quicker than Math.log. */
    static float fromScaleSquared(double scaleSquared) {
        if (!(scaleSquared >= Double.MIN_NORMAL && scaleSquared <= Double.MAX_VALUE)) {
            return (float) (0.5 * LOG2_E * Math.log(scaleSquared));
        }
        long bits = Double.doubleToRawLongBits(scaleSquared);
        long exponent = (bits - SQRT_HALF_BITS) >> 52;
        double mantissa = Double.longBitsToDouble(bits - (exponent << 52));
        double z = (mantissa - 1) / (mantissa + 1);
        double square = z * z;
        return (float) (0.5 * (int) exponent + LOG2_E * z * (1 + square * (1 / 3.0 + square * (0.2 + square / 7))));
    }

    static float biased(Sampler sampler, float base, float bias) {
        return base + Math.clamp(sampler.lod().bias() + bias, -Sampler.MAX_BIAS, Sampler.MAX_BIAS);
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
