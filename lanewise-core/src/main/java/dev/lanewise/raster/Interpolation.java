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

    /** From this many lanes to a run, on average, a vectorised loop for each run beats one loop over all quads. */
    private static final int LONG_RUN = 48;

    /** The origin, and three planes of three numbers. */
    private static final int PLANE_WORDS = 11;

    private final Fragments fragments;
    private final float[] divisors;

    /** For each run, what a loop over the quads needs of it. */
    private final float[] byRun;

    /** The positions, the weights with perspective and those without: each at the centre, and then at a sample. */
    private final @Nullable Pair[] pairs = new Pair[6];

    Interpolation(Fragments fragments, int lanes) {
        this.fragments = fragments;
        this.divisors = new float[lanes];
        this.byRun = new float[PLANE_WORDS * lanes / 4];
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
        float[] values = primitives.vertices(varying.word().index());
        boolean longRuns = hasLongRuns();
        for (int run = 0; run < fragments.runCount; run++) {
            int primitive = fragments.run(run).primitive;
            float a = values[primitives.vertex(primitive, 0)];
            float toB = towards(a, values[primitives.vertex(primitive, 1)]);
            float toC = towards(a, values[primitives.vertex(primitive, 2)]);
            if (longRuns) {
                mix(a, toB, toC, weights, into, fragments.runStart[run], fragments.runStart[run + 1]);
            } else {
                byRun[3 * run] = a;
                byRun[3 * run + 1] = toB;
                byRun[3 * run + 2] = toC;
            }
        }
        if (!longRuns) {
            mixQuads(weights.first, weights.second, into);
        }
    }

    /** Either way gives the same bits. */
    private boolean hasLongRuns() {
        return 4 * fragments.quads >= LONG_RUN * fragments.runCount;
    }

    private void mixQuads(float[] second, float[] third, float[] into) {
        for (int quad = 0; quad < fragments.quads; quad++) {
            int at = 3 * fragments.runOfQuad[quad];
            float a = byRun[at];
            float toB = byRun[at + 1];
            float toC = byRun[at + 2];
            int lane = 4 * quad;
            into[lane] = a + toB * second[lane] + toC * third[lane];
            into[lane + 1] = a + toB * second[lane + 1] + toC * third[lane + 1];
            into[lane + 2] = a + toB * second[lane + 2] + toC * third[lane + 2];
            into[lane + 3] = a + toB * second[lane + 3] + toC * third[lane + 3];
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
        return Float.floatToRawIntBits(primitives.value(vertex, varying.word().index()));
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
        boolean divides = false;
        for (int run = 0; run < fragments.runCount; run++) {
            divides |= keepPlanes(fragments.run(run), perspective, PLANE_WORDS * run);
        }
        evaluate(2, sampling, pair.first);
        evaluate(5, sampling, pair.second);
        if (divides) {
            evaluate(8, sampling, divisors);
            divide(pair.first, divisors, 4 * fragments.quads);
            divide(pair.second, divisors, 4 * fragments.quads);
        }
        return pair;
    }

    /**
     * Puts a run's origin, weights and their divisor in {@link #byRun}, and returns whether the divisor is other than 1.
     * With perspective they are scaled, so that floats can hold them for any w.
     */
    private boolean keepPlanes(Planes planes, boolean perspective, int at) {
        Plane inverseW = planes.inverseW;
        boolean divides = perspective && (inverseW.perX != 0 || inverseW.perY != 0);
        double scale = 1 / (Math.abs(inverseW.at) + Math.abs(inverseW.perX) + Math.abs(inverseW.perY));
        byRun[at] = planes.originX;
        byRun[at + 1] = planes.originY;
        keep(planes.second, perspective ? scale : clipW(planes, 1), at + 2);
        keep(planes.third, perspective ? scale : clipW(planes, 2), at + 5);
        keep(inverseW, divides ? scale : 0, at + 8);
        byRun[at + 8] = divides ? byRun[at + 8] : 1;
        return divides;
    }

    private void keep(Plane plane, double scale, int at) {
        byRun[at] = (float) (plane.at * scale);
        byRun[at + 1] = (float) (plane.perX * scale);
        byRun[at + 2] = (float) (plane.perY * scale);
    }

    /** Writes the value at each position of the plane that starts at a word of its run's record. */
    private void evaluate(int word, Sampling sampling, float[] into) {
        if (isCentred(sampling) && !hasLongRuns()) {
            evaluateQuads(word, into);
            return;
        }
        Pair positions = positions(sampling);
        for (int run = 0; run < fragments.runCount; run++) {
            evaluate(
                    PLANE_WORDS * run,
                    word,
                    positions.first,
                    positions.second,
                    into,
                    fragments.runStart[run],
                    fragments.runStart[run + 1]);
        }
    }

    /** The same at the pixels' centres, of which two share each term. */
    private void evaluateQuads(int word, float[] into) {
        for (int quad = 0; quad < fragments.quads; quad++) {
            int record = PLANE_WORDS * fragments.runOfQuad[quad];
            float x = fragments.quadX[quad] + 0.5f - byRun[record];
            float y = fragments.quadY[quad] + 0.5f - byRun[record + 1];
            float at = byRun[record + word];
            float perX = byRun[record + word + 1];
            float perY = byRun[record + word + 2];
            float left = at + perX * x;
            float right = at + perX * (x + 1);
            float upper = perY * y;
            float lower = perY * (y + 1);
            into[4 * quad] = left + upper;
            into[4 * quad + 1] = right + upper;
            into[4 * quad + 2] = left + lower;
            into[4 * quad + 3] = right + lower;
        }
    }

    private void evaluate(int record, int word, float[] xs, float[] ys, float[] into, int from, int end) {
        float originX = byRun[record];
        float originY = byRun[record + 1];
        float at = byRun[record + word];
        float perX = byRun[record + word + 1];
        float perY = byRun[record + word + 2];
        for (int lane = from; lane < end; lane++) {
            into[lane] = at + perX * (xs[lane] - originX) + perY * (ys[lane] - originY);
        }
    }

    private static void divide(float[] values, float[] by, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            values[lane] /= by[lane];
        }
    }

    /** Fills in the w of {@code FragCoord}. */
    void inverseW(Sampling sampling, float[] into) {
        for (int run = 0; run < fragments.runCount; run++) {
            Planes planes = fragments.run(run);
            byRun[PLANE_WORDS * run] = planes.originX;
            byRun[PLANE_WORDS * run + 1] = planes.originY;
            keep(planes.inverseW, 1, PLANE_WORDS * run + 2);
        }
        evaluate(2, sampling, into);
    }

    /** A weight divided by the fragment's w, times the vertex's own, is its weight on the screen. */
    private double clipW(Planes planes, int corner) {
        return fragments.primitives().value(fragments.primitives().vertex(planes.primitive, corner), 3);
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
