package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.engine.Batch;
import dev.lanewise.image.ImageView;
import dev.lanewise.lower.Port;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes the primitives of one band after another through scanning, the tests, the shader and blending. One for each thread. */
final class FragmentWorker implements Scanner.Quads {
    /** How many primitives may go by without a look at the clock. */
    private static final int POLL_INTERVAL = 256;

    private final GraphicsStage stage;
    private final FragmentInputs inputs;
    private final Fragments fragments;
    private final Batch batch;
    private final Scanner scanner;
    private final Setup setup;
    private final int samples;
    private final @Nullable DepthStencilTests earlyTests;
    private final @Nullable DepthStencilTests lateTests;
    private final boolean postDepthCoverage;
    private final List<ColorOutput> colors = new ArrayList<>();
    private final @Nullable Port sampleMask;
    private final @Nullable Port fragDepth;
    private final @Nullable Port stencilReference;
    private final int[] masks;
    private final int[] depths;
    private final int[] references;
    private final double[] sampleX;
    private final double[] sampleY;
    private Outline outline = new Outline();
    private Planes planes;

    FragmentWorker(Rasterizer draw) {
        FragmentShader shader = draw.shader();
        Framebuffer framebuffer = draw.framebuffer();
        GraphicsState state = draw.state();
        stage = draw.stage();
        samples = framebuffer.samples();
        boolean perSample = samples > 1 && (state.sampleShadingEnable() || shader.shadesSamples());
        int lanes = stage.width((framebuffer.width() + 1L) * Math.min(framebuffer.height() + 1, Bands.ROWS) * samples);
        fragments = new Fragments(lanes, stage.device(), framebuffer, perSample, draw.linkage(), shader.inputs());
        inputs = new FragmentInputs(stage, shader.inputs(), draw.linkage());
        batch = stage.batch(lanes, fragments);
        scanner = new Scanner(samples, this);
        setup = new Setup(
                state.rasterization(),
                draw.projection(),
                DepthStencilTests.fixedBits(framebuffer.depthStencil()),
                scanner);
        DepthStencilTests tests = DepthStencilTests.of(state, draw.viewport(), framebuffer.depthStencil());
        earlyTests = shader.testsEarly() ? tests : null;
        lateTests = shader.testsEarly() ? null : tests;
        postDepthCoverage = shader.seesPostDepthCoverage();
        for (Map.Entry<Integer, ImageView> color : framebuffer.colors().entrySet()) {
            colors.add(new ColorOutput(color.getKey(), color.getValue(), state.colorBlend(), shader.outputs(), lanes));
        }
        colors.removeIf(color -> !color.isWritten());
        sampleMask = shader.output(SpvBuiltInSampleMask);
        fragDepth = shader.testsEarly() ? null : shader.output(SpvBuiltInFragDepth);
        stencilReference = shader.testsEarly() ? null : shader.output(SpvBuiltInFragStencilRefEXT);
        masks = new int[lanes];
        depths = new int[lanes];
        references = new int[lanes];
        sampleX = new double[samples];
        sampleY = new double[samples];
        for (int n = 0; n < samples; n++) {
            sampleX[n] = SampleLocations.x(samples, n) / 16.0;
            sampleY[n] = SampleLocations.y(samples, n) / 16.0;
        }
        planes = fragments.nextRun();
    }

    void draw(Primitives primitives, Bands bands, int band) {
        fragments.from(primitives);
        scanner.within(bands.pixels(band));
        for (int n = 0; n < bands.size(band); n++) {
            if (n % POLL_INTERVAL == 0) {
                stage.poll();
            }
            setup.add(primitives, bands.primitive(band, n));
        }
        shade();
    }

    @Override
    public void begin(Outline next, int x, int y) {
        outline = next;
        planes = fragments.nextRun();
        planes.set(next, x, y);
    }

    @Override
    public void add(int x, int y, long covered) {
        long passed = earlyTests == null ? covered : test(earlyTests, planes, x, y, covered, 0);
        long seen = postDepthCoverage ? passed : covered;
        if (!fragments.perSample) {
            enqueue(x, y, 0, passed, seen);
            return;
        }
        for (int sample = 0; sample < samples; sample++) {
            long own = Coverage.FIRST_SAMPLES << sample;
            enqueue(x, y, sample, passed & own, seen & own);
        }
    }

    private void enqueue(int x, int y, int sample, long passed, long seen) {
        while (passed != 0 && !fragments.add(planes, x, y, sample, passed, seen)) {
            // The same origin gives the same depths, wherever a batch happens to end.
            int originX = planes.originX;
            int originY = planes.originY;
            shade();
            begin(outline, originX, originY);
        }
    }

    private void shade() {
        if (fragments.quads == 0) {
            return;
        }
        stage.poll();
        inputs.fill(fragments, batch);
        batch.run(fragments.live, fragments.helpers);
        updateCoverage();
        for (int n = 0; n < colors.size(); n++) {
            colors.get(n).write(fragments, batch);
        }
        fragments.clear();
    }

    /** Takes away the samples that the shader has discarded or masked, and those that fail the late tests. */
    private void updateCoverage() {
        read(sampleMask, masks);
        read(fragDepth, depths);
        read(stencilReference, references);
        long[] helpers = batch.helpers();
        for (int quad = 0; quad < fragments.quads; quad++) {
            long coverage =
                    fragments.coverage[quad] & ~Coverage.spread((int) (helpers[quad >> 4] >>> (4 * quad)) & 0xF);
            for (int pixel = 0; sampleMask != null && pixel < 4; pixel++) {
                coverage &= ~((~masks[4 * quad + pixel] & 0xFFFFL) << (16 * pixel));
            }
            if (lateTests != null) {
                Planes own = fragments.planes(4 * quad);
                coverage = test(lateTests, own, fragments.quadX[quad], fragments.quadY[quad], coverage, 4 * quad);
            }
            fragments.coverage[quad] = coverage;
        }
    }

    private void read(@Nullable Port output, int[] into) {
        if (output != null) {
            GraphicsStage.read(batch, output, 4 * fragments.quads, into, 0, 1);
        }
    }

    /** Returns the samples of a quad that pass. */
    private long test(DepthStencilTests tests, Planes own, int quadX, int quadY, long coverage, int firstLane) {
        long passed = coverage;
        for (long rest = coverage; rest != 0; rest &= rest - 1) {
            int bit = Long.numberOfTrailingZeros(rest);
            int x = quadX + (bit >> 4 & 1);
            int y = quadY + (bit >> 5);
            int sample = bit & 15;
            int lane = firstLane + (bit >> 4);
            double z = fragDepth != null
                    ? Float.intBitsToFloat(depths[lane])
                    : own.depthAt(x + sampleX[sample], y + sampleY[sample]);
            int reference = stencilReference != null ? references[lane] & 0xFF : DepthStencilTests.STATE_REFERENCE;
            if (!tests.test(x, y, sample, z, own.frontFacing, reference)) {
                passed &= ~(1L << bit);
            }
        }
        return passed;
    }
}
