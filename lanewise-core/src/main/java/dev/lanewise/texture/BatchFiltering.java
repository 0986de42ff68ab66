package dev.lanewise.texture;

import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageType.Dim;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Sampler.Filter;
import java.util.Arrays;

/**
 * {@link Filtering} of floats for many lanes at once, a step at a time. It leaves the rare lanes to that class: those
 * that reach a border or another face of a cube, and those that meet an infinity or a NaN.
 */
final class BatchFiltering {
    /** What one call shares among its lanes, but for the layers and references, which are per lane. */
    record Request(Dim dim, Filtering filtering, int[] offsets, float[] layers, float[] references) {}

    private final BatchFootprints footprints;
    private final int[] levels;
    private final float[] levelFractions;
    private final float[][] onFaces;
    private final int[] addresses;
    private final int[] words;
    private final float[] texel = new float[4];

    /** Partial results: by axis and then for the mip level, the second of the two texels that are blended along it. */
    private final float[][][] seconds;

    private int from;
    private int to;

    /** The slots that the format has, as bits. */
    private int slots;

    BatchFiltering(int lanes) {
        footprints = new BatchFootprints(lanes);
        levels = new int[lanes];
        levelFractions = new float[lanes];
        onFaces = new float[2][lanes];
        addresses = new int[lanes];
        words = new int[lanes];
        seconds = new float[4][4][lanes];
    }

    /**
     * Sets the texels of the lookups' lanes.
     *
     * @return the lanes that are left to do, which is valid until the next call
     */
    long[] sample(Request request, Lookups lookups) {
        Surface surface = request.filtering.surface;
        Sampler sampler = request.filtering.sampler;
        from = lookups.from;
        to = lookups.to;
        slots = 0;
        for (int slot = 0; slot < 4; slot++) {
            slots |= surface.format().hasSlot(slot) ? 1 << slot : 0;
        }
        footprints.begin(from, to);
        float[][] coordinates = selectSlices(request, lookups.coordinates);
        boolean linear = selectFilters(sampler.filters(), lookups.lambdas);
        boolean between = surface.levels() > 1 && selectLevels(sampler, surface.levels(), lookups.lambdas);
        boolean shared = surface.levels() == 1 || inOneLevel();
        for (int further = 0; further < (between ? 2 : 1); further++) {
            if (shared) {
                footprints.useLevel(
                        surface, surface.levels() == 1 ? 0 : Math.min(levels[from] + further, surface.levels() - 1));
            } else {
                footprints.useLevels(surface, levels, further);
            }
            footprints.cover(request.dim, request.filtering, coordinates, request.offsets, linear);
            blend(request, linear ? request.dim.extents() : 0, 0, further == 0 ? lookups.texels : seconds[3]);
        }
        if (between) {
            mix(lookups.texels, seconds[3], levelFractions);
        }
        // In a fixed-point format only a coordinate can be at fault, and it spoils every blended value.
        int suspects = !surface.format().numeric().isNormalized() ? slots : linear ? Integer.lowestOneBit(slots) : 0;
        for (int rest = suspects; rest != 0; rest &= rest - 1) {
            footprints.markNotFinite(lookups.texels[Integer.numberOfTrailingZeros(rest)]);
        }
        WordTexels.fillMissing(surface.format(), lookups.texels, from, to);
        return footprints.marked;
    }

    /** Sets the axes that the image does not filter along, and returns the coordinates on the others. */
    private float[][] selectSlices(Request request, float[][] coordinates) {
        int[] slices = footprints.low[2];
        if (request.dim == Dim.D1) {
            Arrays.fill(footprints.low[1], from, to, 0);
        }
        if (request.filtering.isLayered()) {
            for (int lane = from; lane < to; lane++) {
                slices[lane] = request.filtering.layer(request.layers[lane]);
            }
        } else {
            Arrays.fill(slices, from, to, 0);
        }
        if (request.dim != Dim.CUBE) {
            return coordinates;
        }
        for (int lane = from; lane < to; lane++) {
            float x = coordinates[0][lane];
            float y = coordinates[1][lane];
            float z = coordinates[2][lane];
            int face = Cube.face(x, y, z);
            float major = Cube.major(face, x, y, z);
            onFaces[0][lane] = Cube.onFace(Cube.sc(face, x, z), major);
            onFaces[1][lane] = Cube.onFace(Cube.tc(face, y, z), major);
            slices[lane] = 6 * slices[lane] + face;
        }
        return onFaces;
    }

    /** Returns whether any lane filters linearly. */
    private boolean selectFilters(Sampler.Filters filters, float[] lambdas) {
        float magnified = filters.mag() == Filter.LINEAR ? 0.5f : 0;
        if (filters.mag() == filters.min()) {
            Arrays.fill(footprints.halves, from, to, magnified);
            return filters.mag() == Filter.LINEAR;
        }
        for (int lane = from; lane < to; lane++) {
            footprints.halves[lane] = lambdas[lane] > 0 ? 0.5f - magnified : magnified;
        }
        return true;
    }

    /** Returns whether any lane lies between two levels. */
    private boolean selectLevels(Sampler sampler, int count, float[] lambdas) {
        float last = Float.NaN;
        int whole = 0;
        float fraction = 0;
        boolean between = false;
        for (int lane = from; lane < to; lane++) {
            if (lambdas[lane] != last) {
                last = lambdas[lane];
                float level = LevelOfDetail.level(sampler, last, count);
                whole = (int) level;
                fraction = level - whole;
                between |= fraction > 0;
            }
            levels[lane] = whole;
            levelFractions[lane] = fraction;
        }
        return between;
    }

    private boolean inOneLevel() {
        return Arrays.equals(levels, from, to - 1, levels, from + 1, to);
    }

    /** Blends along the first {@code axes} axes. A bit of {@code corner} picks the high texel on each later one. */
    private void blend(Request request, int axes, int corner, float[][] rgba) {
        if (axes == 0) {
            fetch(request, corner, rgba);
            return;
        }
        int axis = axes - 1;
        blend(request, axis, corner, rgba);
        blend(request, axis, corner | 1 << axis, seconds[axis]);
        mix(rgba, seconds[axis], footprints.fractions[axis]);
    }

    private void fetch(Request request, int corner, float[][] rgba) {
        Surface surface = request.filtering.surface;
        Format format = surface.format();
        footprints.addresses(surface, side(corner, 0), side(corner, 1), side(corner, 2), addresses);
        if (WordTexels.suits(format)) {
            WordTexels.read(surface, addresses, words, rgba, from, to);
        } else {
            for (int lane = from; lane < to; lane++) {
                surface.read(addresses[lane], texel);
                for (int slot = 0; slot < 4; slot++) {
                    rgba[slot][lane] = texel[slot];
                }
            }
        }
        CompareOp compare = request.filtering.compare;
        for (int lane = from; compare != null && lane < to; lane++) {
            rgba[0][lane] = compare.test(request.filtering.reference(request.references[lane]), rgba[0][lane]) ? 1 : 0;
        }
    }

    private int[] side(int corner, int axis) {
        return (corner >> axis & 1) == 0 ? footprints.low[axis] : footprints.high[axis];
    }

    private void mix(float[][] firsts, float[][] others, float[] fractions) {
        for (int rest = slots; rest != 0; rest &= rest - 1) {
            int slot = Integer.numberOfTrailingZeros(rest);
            mix(firsts[slot], others[slot], fractions, from, to);
        }
    }

    /** Equal values come out exactly. */
    private static void mix(float[] firsts, float[] others, float[] fractions, int from, int to) {
        for (int lane = from; lane < to; lane++) {
            firsts[lane] += (others[lane] - firsts[lane]) * fractions[lane];
        }
    }
}
