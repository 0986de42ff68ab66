package dev.lanewise.raster;

import dev.lanewise.lower.Port;
import dev.lanewise.lower.Port.Sampling;
import dev.lanewise.raster.Linkage.Varying;
import dev.lanewise.raster.Planes.Plane;
import org.jspecify.annotations.Nullable;

/** Works out the inputs of the fragments in a batch, a run at a time. Positions and weights are made once per batch. */
final class Interpolation {
    /** Two numbers for each lane: a position, or the weights of the second and third vertex. */
    static final class Pair {
        final float[] first;
        final float[] second;
        boolean known;

        Pair(int lanes) {
            first = new float[lanes];
            second = new float[lanes];
        }
    }

    private final Fragments fragments;
    private final float[] divisors;

    /** The positions, the weights with perspective and those without: each at the centre, and then at a sample. */
    private final @Nullable Pair[] pairs = new Pair[6];

    Interpolation(Fragments fragments, int lanes) {
        this.fragments = fragments;
        this.divisors = new float[lanes];
    }

    /** Notes that the batch is about to hold other fragments. */
    void forget() {
        for (Pair pair : pairs) {
            if (pair != null) {
                pair.known = false;
            }
        }
    }

    /** Returns each lane's x and y in the framebuffer. */
    Pair positions(Sampling sampling) {
        Pair pair = pair(0, sampling);
        if (pair.known) {
            return pair;
        }
        pair.known = true;
        float[] xs = pair.first;
        float[] ys = pair.second;
        for (int quad = 0; quad < fragments.quads; quad++) {
            float x = fragments.quadX[quad] + 0.5f;
            float y = fragments.quadY[quad] + 0.5f;
            int lane = 4 * quad;
            xs[lane] = x;
            xs[lane + 1] = x + 1;
            xs[lane + 2] = x;
            xs[lane + 3] = x + 1;
            ys[lane] = y;
            ys[lane + 1] = y;
            ys[lane + 2] = y + 1;
            ys[lane + 3] = y + 1;
        }
        if (!isCentred(sampling)) {
            moveToSamples(xs, ys);
        }
        return pair;
    }

    /** The centroid is the centre of a pixel that is wholly covered or not at all, and else its first covered sample. */
    private void moveToSamples(float[] xs, float[] ys) {
        int samples = fragments.framebuffer.samples();
        for (int lane = 0; lane < 4 * fragments.quads; lane++) {
            int mask = Coverage.of(fragments.visible[lane >> 2], lane & 3);
            if (fragments.perSample || (mask != 0 && mask != (1 << samples) - 1)) {
                int sample = fragments.perSample ? fragments.sample(lane) : Integer.numberOfTrailingZeros(mask);
                xs[lane] += SampleLocations.x(samples, sample) / 16f - 0.5f;
                ys[lane] += SampleLocations.y(samples, sample) / 16f - 0.5f;
            }
        }
    }

    /** Fills in an interpolated input. */
    void smooth(Varying varying, float[] into) {
        Pair weights = weights(varying.sampling(), varying.interpolation() == Port.Interpolation.PERSPECTIVE);
        Primitives primitives = fragments.primitives();
        for (int run = 0; run < fragments.runCount; run++) {
            int primitive = fragments.run(run).primitive;
            float a = primitives.value(
                    primitives.vertex(primitive, 0), varying.word().index());
            float b = primitives.value(
                    primitives.vertex(primitive, 1), varying.word().index());
            float c = primitives.value(
                    primitives.vertex(primitive, 2), varying.word().index());
            mix(a, towards(a, b), towards(a, c), weights, into, fragments.runStart[run], fragments.runStart[run + 1]);
        }
    }

    /** Equal values, even infinite ones, interpolate to themselves. */
    private static float towards(float from, float to) {
        return from == to ? 0 : to - from;
    }

    private static void mix(float a, float toB, float toC, Pair weights, float[] into, int from, int end) {
        float[] second = weights.first;
        float[] third = weights.second;
        for (int lane = from; lane < end; lane++) {
            into[lane] = a + toB * second[lane] + toC * third[lane];
        }
    }

    /** Fills in the weight of one of each primitive's vertices. */
    void barycentric(int corner, Sampling sampling, boolean perspective, float[] into) {
        Pair weights = weights(sampling, perspective);
        float first = corner == 0 ? 1 : 0;
        mix(first, (corner == 1 ? 1 : 0) - first, (corner == 2 ? 1 : 0) - first, weights, into, 0, 4 * fragments.quads);
    }

    /** Returns the bits of an input that is not interpolated. A vertex that a point or line lacks is its last. */
    int flat(Varying varying, Planes planes) {
        Primitives primitives = fragments.primitives();
        if (varying.interpolation() != Port.Interpolation.PER_VERTEX) {
            return primitives.flat(planes.primitive, varying.word());
        }
        int vertex = primitives.vertex(planes.primitive, Math.min(varying.corner(), primitives.corners() - 1));
        return primitives
                .vertices()[
                vertex * primitives.layout().vertexWords() + varying.word().index()];
    }

    /** Returns an input of one lane's primitive at any position in the framebuffer. */
    float at(Varying varying, int lane, double x, double y) {
        Planes planes = fragments.planes(lane);
        if (!varying.interpolation().isSmooth()) {
            return Float.intBitsToFloat(flat(varying, planes));
        }
        Primitives primitives = fragments.primitives();
        int word = varying.word().index();
        return mixAt(
                planes,
                varying.interpolation() == Port.Interpolation.PERSPECTIVE,
                x,
                y,
                primitives.value(primitives.vertex(planes.primitive, 0), word),
                primitives.value(primitives.vertex(planes.primitive, 1), word),
                primitives.value(primitives.vertex(planes.primitive, 2), word));
    }

    /** Returns the value at any position of what has the given values at a primitive's vertices. */
    float mixAt(Planes planes, boolean perspective, double x, double y, float a, float b, float c) {
        double inverseW = planes.inverseW.value(x - planes.originX, y - planes.originY);
        double value = a;
        for (int corner = 1; corner < 3; corner++) {
            double weight = (corner == 1 ? planes.second : planes.third).value(x - planes.originX, y - planes.originY);
            float other = corner == 1 ? b : c;
            value += towards(a, other) * (perspective ? weight / inverseW : weight * clipW(planes, corner));
        }
        return (float) value;
    }

    /** Returns the weights of each primitive's second and third vertex. */
    private Pair weights(Sampling sampling, boolean perspective) {
        Pair pair = pair(perspective ? 1 : 2, sampling);
        if (pair.known) {
            return pair;
        }
        pair.known = true;
        Pair positions = positions(sampling);
        for (int run = 0; run < fragments.runCount; run++) {
            Planes planes = fragments.run(run);
            int from = fragments.runStart[run];
            int end = fragments.runStart[run + 1];
            if (perspective) {
                divide(planes, positions, pair, from, end);
            } else {
                evaluate(planes, planes.second, clipW(planes, 1), positions, pair.first, from, end);
                evaluate(planes, planes.third, clipW(planes, 2), positions, pair.second, from, end);
            }
        }
        return pair;
    }

    /** A weight divided by the fragment's w, times the vertex's own, is its weight on the screen. */
    private double clipW(Planes planes, int corner) {
        return fragments.primitives().value(fragments.primitives().vertex(planes.primitive, corner), 3);
    }

    /** Writes a multiple of a plane's value at each position. */
    static void evaluate(Planes planes, Plane plane, double scale, Pair positions, float[] into, int from, int end) {
        float[] xs = positions.first;
        float[] ys = positions.second;
        float originX = planes.originX;
        float originY = planes.originY;
        float at = (float) (plane.at * scale);
        float perX = (float) (plane.perX * scale);
        float perY = (float) (plane.perY * scale);
        for (int lane = from; lane < end; lane++) {
            into[lane] = at + perX * (xs[lane] - originX) + perY * (ys[lane] - originY);
        }
    }

    /** Writes the weights with perspective. The planes are scaled first, so that floats can hold them for any w. */
    private void divide(Planes planes, Pair positions, Pair into, int from, int end) {
        Plane inverseW = planes.inverseW;
        double scale = 1 / (Math.abs(inverseW.at) + Math.abs(inverseW.perX) + Math.abs(inverseW.perY));
        evaluate(planes, planes.second, scale, positions, into.first, from, end);
        evaluate(planes, planes.third, scale, positions, into.second, from, end);
        if (inverseW.perX != 0 || inverseW.perY != 0) {
            evaluate(planes, inverseW, scale, positions, divisors, from, end);
            for (int lane = from; lane < end; lane++) {
                into.first[lane] /= divisors[lane];
                into.second[lane] /= divisors[lane];
            }
        }
    }

    /** An input at the sample implies sample shading, under which the centroid is that sample too. */
    private boolean isCentred(Sampling sampling) {
        return fragments.framebuffer.samples() == 1 || sampling == Sampling.CENTER;
    }

    private Pair pair(int kind, Sampling sampling) {
        int index = 2 * kind + (isCentred(sampling) ? 0 : 1);
        Pair pair = pairs[index];
        if (pair == null) {
            pair = new Pair(divisors.length);
            pairs[index] = pair;
        }
        return pair;
    }
}
