package dev.lanewise.texture;

import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Sampler.AddressMode;

/**
 * The texels that one lookup reads in one level, with their weights. One thread reuses it from lane to lane: fill in
 * {@link #coordinates} and {@link #offsets}, then call {@link #cover}.
 */
public final class Footprint {
    /** Coordinates are clamped to this many texels. Past it they have no fraction left. */
    public static final float FARTHEST = 0x1p23f;

    final float[] coordinates = new float[3];
    final int[] offsets = new int[3];

    /** Addresses, i running fastest; {@link Surface#OUTSIDE} for the border, or {@link Cube#CORNER}. */
    final int[] texels = new int[8];

    /** By axis, the weight of the second texel. */
    final float[] fractions = new float[3];

    private final Dim dim;
    private final int[] low = new int[3];
    private final int[] high = new int[3];

    Footprint(Dim dim) {
        this.dim = dim;
    }

    /** Finds the texels in a layer, or in a cube of an array, and returns how many they are: 1, 2, 4 or 8. */
    int cover(Surface.Level level, int layer, Sampler.Addressing addressing, boolean linear) {
        if (dim == Dim.CUBE) {
            return coverCube(level, 6 * layer, linear);
        }
        boolean scaled = !addressing.unnormalized();
        axis(0, level.width(), addressing.u(), scaled, linear);
        if (dim != Dim.D1) {
            axis(1, level.height(), addressing.v(), scaled, linear);
        }
        if (dim == Dim.D3) {
            axis(2, level.slices(), addressing.w(), scaled, linear);
        } else {
            low[2] = layer;
        }
        int count = linear ? 1 << dim.extents() : 1;
        for (int n = 0; n < count; n++) {
            int i = (n & 1) == 0 ? low[0] : high[0];
            int j = (n & 2) == 0 ? low[1] : high[1];
            int k = (n & 4) == 0 ? low[2] : high[2];
            texels[n] = (i | j | k) < 0 ? Surface.OUTSIDE : level.address(i, j, k);
        }
        return count;
    }

    private void axis(int axis, int size, AddressMode mode, boolean scaled, boolean linear) {
        int first = split(axis, scaled ? coordinates[axis] * size : coordinates[axis], linear) + offsets[axis];
        low[axis] = wrap(first, size, mode);
        high[axis] = wrap(first + 1, size, mode);
    }

    /** Returns the first texel along an axis, and notes the weight of the second. NaN lands on texel 0. */
    private int split(int axis, float u, boolean linear) {
        float place = Float.isNaN(u) ? 0 : Math.clamp(u - (linear ? 0.5f : 0), -FARTHEST, FARTHEST);
        int whole = (int) Math.floor(place);
        fractions[axis] = place - whole;
        return whole;
    }

    /** Cubes ignore the address modes: linear filtering reaches into the next face. */
    private int coverCube(Surface.Level level, int firstFace, boolean linear) {
        float x = coordinates[0];
        float y = coordinates[1];
        float z = coordinates[2];
        int size = level.width();
        int face = Cube.face(x, y, z);
        float major = Cube.major(face, x, y, z);
        int i = split(0, Cube.onFace(Cube.sc(face, x, z), major) * size, linear);
        int j = split(1, Cube.onFace(Cube.tc(face, y, z), major) * size, linear);
        if (!linear) {
            texels[0] = level.address(Math.clamp(i, 0, size - 1), Math.clamp(j, 0, size - 1), firstFace + face);
            return 1;
        }
        for (int n = 0; n < 4; n++) {
            texels[n] = Cube.neighbour(level, firstFace, face, i + (n & 1), j + (n >> 1));
        }
        return 4;
    }

    /** Returns the texel that an address mode makes of {@code i}, or -1 for the border. */
    static int wrap(int i, int size, AddressMode mode) {
        if (Surface.within(i, size)) {
            return i;
        }
        return switch (mode) {
            case REPEAT -> (size & (size - 1)) == 0 ? i & (size - 1) : Math.floorMod(i, size);
            case MIRRORED_REPEAT -> size - 1 - mirror(Math.floorMod(i, 2 * size) - size);
            case CLAMP_TO_EDGE -> i < 0 ? 0 : size - 1;
            case CLAMP_TO_BORDER -> -1;
            case MIRROR_CLAMP_TO_EDGE -> Math.min(mirror(i), size - 1);
        };
    }

    private static int mirror(int i) {
        return i >= 0 ? i : -(1 + i);
    }
}
