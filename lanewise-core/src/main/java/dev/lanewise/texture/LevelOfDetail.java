package dev.lanewise.texture;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.image.Sampler;

/** From derivatives to mip levels. */
public final class LevelOfDetail {
    public static final float LOG2_E = (float) (1 / Math.log(2));
    public static final int SQRT_HALF_BITS = Float.floatToRawIntBits((float) Math.sqrt(0.5));

    /** An anisotropic footprint that is this little longer than a whole number of samples takes no further one. */
    public static final float TAP_SLACK = 1 / 64f;

    private LevelOfDetail() {}

    /** Returns the square of the scale factor, in texels of {@code base}, for one screen axis's derivatives. */
    static float scaleSquared(Dim dim, Surface.Level base, float[] at, float ds, float dt, float dr) {
        float du = ds;
        float dv = dt;
        float dw = dim == Dim.D3 ? dr * base.slices() : 0;
        if (dim == Dim.CUBE) {
            int face = Cube.face(at[0], at[1], at[2]);
            float major = Cube.major(face, at[0], at[1], at[2]);
            float growth = Cube.major(face, ds, dt, dr) / major;
            du = (Cube.sc(face, ds, dr) - Cube.sc(face, at[0], at[2]) * growth) / (2 * major);
            dv = (Cube.tc(face, dt, dr) - Cube.tc(face, at[1], at[2]) * growth) / (2 * major);
        }
        du *= base.width();
        dv *= base.height();
        return du * du + dv * dv + dw * dw;
    }

    /** Returns half the binary logarithm: exact for a power of two, else to a float's precision, and quick. */
    static float fromScaleSquared(float scaleSquared) {
        if (!(scaleSquared >= Float.MIN_NORMAL)) {
            return Float.NEGATIVE_INFINITY;
        }
        int bits = Float.floatToRawIntBits(scaleSquared);
        int exponent = (bits - SQRT_HALF_BITS) >> 23;
        float mantissa = Float.intBitsToFloat(bits - (exponent << 23));
        float z = (mantissa - 1) / (mantissa + 1);
        float square = z * z;
        return 0.5f * exponent + z * (LOG2_E + square * (LOG2_E / 3 + square * (LOG2_E / 5 + square * (LOG2_E / 7))));
    }

    /** Returns the degree of anisotropy that lookups through a sampler may have. */
    public static float maxAnisotropy(Sampler sampler, Dim dim, ImageOperation.Lod lod) {
        Sampler.Filters filters = sampler.filters();
        boolean blends =
                filters.min() == Sampler.Filter.LINEAR && filters.reduction() == Sampler.Reduction.WEIGHTED_AVERAGE;
        return blends && dim == Dim.D2 && lod != ImageOperation.Lod.EXPLICIT ? Math.max(filters.maxAnisotropy(), 1) : 1;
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
