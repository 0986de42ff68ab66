package dev.lanewise.raster;

import dev.lanewise.device.Device;
import dev.lanewise.device.Packing;
import dev.lanewise.engine.Invocations;
import dev.lanewise.engine.Masks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The quads in a batch of the fragment shader, and so who each lane is. Quad {@code n} has lanes {@code 4n} to {@code 4n
 * + 3}, in row order. Neighbouring quads of one polygon form a <i>run</i>.
 */
public final class Fragments implements Invocations {
    final int[] quadX;
    final int[] quadY;
    final int[] quadLayer;

    /** The sample that each quad shades, under sample shading. */
    final int[] quadSample;

    /** The {@link Coverage} that is still to be written. It is empty for a quad of lanes that holds nothing. */
    final long[] coverage;

    /** The coverage that the shader sees. */
    final long[] visible;

    final int[] runOfQuad;
    private final @Nullable Planes[] runs;

    /** The first lane of each run, and after the last run the number of lanes in use. */
    final int[] runStart;

    final long[] live;
    final long[] helpers;
    final Framebuffer framebuffer;
    final boolean perSample;
    int quads;
    int runCount;

    private final Packing packing;
    private final int quadsPerSubgroup;
    private final Interpolation interpolation;
    private Primitives primitives;

    /** By a hash of a quad's place, the last quad there. Entries can be stale. */
    private int[] lastAt = {};

    Fragments(int lanes, Device device, Framebuffer framebuffer, boolean perSample, Primitives primitives) {
        int capacity = lanes / 4;
        this.framebuffer = framebuffer;
        this.perSample = perSample;
        this.packing = device.packing();
        this.quadsPerSubgroup = device.subgroupSize() / 4;
        this.quadX = new int[capacity];
        this.quadY = new int[capacity];
        this.quadLayer = new int[capacity];
        this.quadSample = new int[capacity];
        this.coverage = new long[capacity];
        this.visible = new long[capacity];
        this.runOfQuad = new int[capacity];
        this.runs = new Planes[capacity + 1];
        this.runStart = new int[capacity + 2];
        this.live = Masks.of(lanes);
        this.helpers = Masks.of(lanes);
        this.primitives = primitives;
        this.interpolation = new Interpolation(this, lanes);
    }

    /** Returns the column of a lane's pixel. A helper's may lie just outside the framebuffer. */
    public int x(int lane) {
        return quadX[lane >> 2] + (lane & 1);
    }

    public int y(int lane) {
        return quadY[lane >> 2] + (lane >> 1 & 1);
    }

    /** Returns the layer of the framebuffer that a lane is drawn to. */
    public int layer(int lane) {
        return quadLayer[lane >> 2];
    }

    /** Returns the samples that a lane covers as it starts, which are none for a helper. */
    public int coverage(int lane) {
        return Coverage.of(coverage[lane >> 2], lane & 3);
    }

    /** Returns the sample that a lane shades, which is 0 without sample shading. */
    public int sample(int lane) {
        return quadSample[lane >> 2];
    }

    /** Returns a number that two lanes of a draw share just if they belong to the same primitive. */
    public long primitive(int lane) {
        return primitives.drawnBefore() + planes(lane).primitive;
    }

    /** Returns whether a lane was a helper from the start, rather than by demotion. */
    public boolean startedAsHelper(int lane) {
        return Masks.get(helpers, lane);
    }

    public Framebuffer framebuffer() {
        return framebuffer;
    }

    @Override
    public String describe(int lane) {
        return describe(startedAsHelper(lane), x(lane), y(lane), perSample ? sample(lane) : -1, primitive(lane));
    }

    private static String describe(boolean helper, int x, int y, int sample, long primitive) {
        return (helper ? "the helper at (" : "fragment (") + x + "," + y + ")"
                + (sample >= 0 ? ", sample " + sample + "," : "") + " of primitive " + primitive;
    }

    @Override
    public Invocations snapshot(long[] lanes) {
        long[] started = helpers.clone();
        int[] columns = Arrays.copyOf(quadX, quads);
        int[] rows = Arrays.copyOf(quadY, quads);
        int[] samples = new int[quads];
        long[] numbers = new long[quads];
        for (int quad = 0; quad < quads; quad++) {
            samples[quad] = perSample ? quadSample[quad] : -1;
            numbers[quad] = primitive(4 * quad);
        }
        return lane -> describe(
                Masks.get(started, lane),
                columns[lane >> 2] + (lane & 1),
                rows[lane >> 2] + (lane >> 1 & 1),
                samples[lane >> 2],
                numbers[lane >> 2]);
    }

    Planes planes(int lane) {
        return run(runOfQuad[lane >> 2]);
    }

    /** Returns the planes of a run. */
    Planes run(int run) {
        Planes planes = runs[run];
        if (planes == null) {
            planes = new Planes();
            runs[run] = planes;
        }
        return planes;
    }

    /** Returns the first quad after {@code from} that may share a sample with one since, or else the number of quads. */
    int firstOverlap(int from) {
        if (runOfQuad[from] == runCount - 1) {
            return quads;
        }
        lastAt = lastAt.length > 0 ? lastAt : new int[8 * Integer.highestOneBit(coverage.length)];
        for (int quad = from; quad < quads; quad++) {
            if (coverage[quad] == 0) {
                continue;
            }
            int hash = hashOf(quad);
            int earlier = lastAt[hash];
            // The quads of one run never share a sample.
            if (earlier >= from && earlier < quad && hashOf(earlier) == hash && runOfQuad[earlier] != runOfQuad[quad]) {
                return quad;
            }
            lastAt[hash] = quad;
        }
        return quads;
    }

    private int hashOf(int quad) {
        return (4 * quadX[quad] + (quadY[quad] >> 1 & 7)) & (lastAt.length - 1);
    }

    Primitives primitives() {
        return primitives;
    }

    Interpolation interpolation() {
        return interpolation;
    }

    void from(Primitives source) {
        primitives = source;
    }

    /** Returns the planes to fill in for the quads that follow. They are the last run's once a quad has been added. */
    Planes nextRun() {
        return run(runCount);
    }

    /** Adds a quad, which starts a run if it has the planes of {@link #nextRun}. Returns false if there is no room. */
    boolean add(Planes planes, int x, int y, int sample, long covered, long seen) {
        boolean starts = planes == runs[runCount];
        int quad = quads;
        if (packing == Packing.SPARSE) {
            quad |= 1;
        } else if (packing == Packing.PRIMITIVE
                && starts
                && quad > 0
                && run(runCount - 1).primitive != planes.primitive) {
            quad = Math.ceilDiv(quad, quadsPerSubgroup) * quadsPerSubgroup;
        }
        if (quad >= coverage.length) {
            return false;
        }
        if (starts) {
            runStart[runCount++] = 4 * quads;
        }
        for (; quads <= quad; quads++) {
            quadX[quads] = x;
            quadY[quads] = y;
            quadLayer[quads] = planes.layer;
            quadSample[quads] = sample;
            coverage[quads] = 0;
            runOfQuad[quads] = runCount - 1;
        }
        coverage[quad] = covered;
        visible[quad] = seen;
        runStart[runCount] = 4 * quads;
        return true;
    }

    /** Returns whether quads simply follow each other, one for each place, so that {@link #addAll} may be used. */
    boolean isDense() {
        return packing == Packing.DENSE && !perSample;
    }

    /** Adds as {@link #add} does the quads from {@code from} on that are not empty. Returns the first that found no room. */
    int addAll(Planes planes, Quads more, int from, long[] covered, long[] seen) {
        boolean starts = planes == runs[runCount];
        int run = starts ? runCount : runCount - 1;
        int quad = quads;
        int n = from;
        for (; n < more.count && quad < coverage.length; n++) {
            quadX[quad] = more.x[n];
            quadY[quad] = more.y[n];
            quadLayer[quad] = planes.layer;
            runOfQuad[quad] = run;
            coverage[quad] = covered[n];
            visible[quad] = seen[n];
            quad += (int) ((covered[n] | -covered[n]) >>> 63);
        }
        if (quad > quads) {
            runCount = run + 1;
            runStart[runCount] = 4 * quad;
            quads = quad;
        }
        return n;
    }

    /** Works out which lanes run, and which of those are helpers, once all quads are in. */
    void markLanes() {
        for (int word = 0; word < live.length; word++) {
            long covered = 0;
            for (int quad = 16 * word; quad < Math.min(16 * word + 16, quads); quad++) {
                covered |= (long) Coverage.pixels(coverage[quad]) << (4 * quad);
            }
            long pairs = covered | covered >>> 1;
            live[word] = ((pairs | pairs >>> 2) & 0x1111_1111_1111_1111L) * 0xF;
            helpers[word] = live[word] & ~covered;
        }
    }

    void clear() {
        quads = 0;
        runCount = 0;
        interpolation.forget();
    }
}
