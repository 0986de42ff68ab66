package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInFragDepth;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInFragStencilRefEXT;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSampleMask;

import dev.lanewise.engine.Batch;
import dev.lanewise.lower.Port;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decides which samples of each quad are written, before the shader and after it: the sample masks, alpha to coverage,
 * depth and stencil, and the count for occlusion queries. One for each thread.
 */
final class SampleTests {
    private final int samples;
    private final long sampleMask;
    private final boolean early;
    private final @Nullable DepthStencilTests tests;
    private final double[] sampleX;
    private final double[] sampleY;
    private final @Nullable Output mask;
    private final @Nullable Output alpha;
    private final @Nullable Output depth;
    private final @Nullable Output reference;
    private final boolean masks;
    private long[] survivors = {};
    private long passed;

    /** An output of the shader that the tests need. */
    private static final class Output {
        final Port port;
        final int[] bits;

        Output(Port port, int lanes) {
            this.port = port;
            this.bits = new int[lanes];
        }

        static @Nullable Output of(@Nullable Port port, int lanes) {
            return port == null ? null : new Output(port, lanes);
        }
    }

    SampleTests(Rasterizer draw, int lanes) {
        FragmentShader shader = draw.shader();
        MultisampleState multisample = draw.state().multisample();
        samples = draw.framebuffer().samples();
        sampleMask = Coverage.FIRST_SAMPLES * (multisample.sampleMask() & 0xFFFF);
        masks = (Coverage.full(samples) & ~sampleMask) != 0;
        early = shader.testsEarly(multisample);
        tests = DepthStencilTests.of(
                draw.state(), draw.viewports(), draw.framebuffer().depthStencil());
        mask = Output.of(shader.output(SpvBuiltInSampleMask), lanes);
        alpha = Output.of(
                multisample.alphaToCoverageEnable() && shader.writes(0) ? shader.colorOutput(0)[3] : null, lanes);
        depth = Output.of(early ? null : shader.output(SpvBuiltInFragDepth), lanes);
        reference = Output.of(early ? null : shader.output(SpvBuiltInFragStencilRefEXT), lanes);
        sampleX = new double[samples];
        sampleY = new double[samples];
        for (int n = 0; n < samples; n++) {
            sampleX[n] = SampleLocations.x(samples, n) / 16.0;
            sampleY[n] = SampleLocations.y(samples, n) / 16.0;
        }
    }

    /** Applies the pipeline's sample mask. */
    void mask(Quads quads) {
        for (int n = 0; masks && n < quads.count; n++) {
            quads.coverage[n] &= sampleMask;
        }
    }

    /** Returns the samples of each quad that the shader is to run for. The array is valid until the next call. */
    long[] before(Planes planes, Quads quads) {
        if (!early || tests == null) {
            return quads.coverage;
        }
        survivors = survivors.length > 0 ? survivors : new long[quads.coverage.length];
        for (int n = 0; n < quads.count; n++) {
            survivors[n] = test(tests, planes, quads.x[n], quads.y[n], quads.coverage[n], 0);
        }
        return survivors;
    }

    /** Takes away the samples that the shader has discarded or masked, and those that fail the late tests. */
    void after(Fragments fragments, Batch batch) {
        long[] helpers = batch.helpers();
        if (early) {
            count(fragments);
        }
        if (early && mask == null && alpha == null && Arrays.equals(helpers, fragments.helpers)) {
            return;
        }
        read(batch, mask, fragments);
        read(batch, alpha, fragments);
        read(batch, depth, fragments);
        read(batch, reference, fragments);
        for (int quad = 0; quad < fragments.quads; quad++) {
            long coverage =
                    fragments.coverage[quad] & ~Coverage.spread((int) (helpers[quad >> 4] >>> (4 * quad)) & 0xF);
            for (int pixel = 0; (mask != null || alpha != null) && pixel < 4; pixel++) {
                coverage &= ~((~keptBy(4 * quad + pixel) & 0xFFFFL) << (16 * pixel));
            }
            fragments.coverage[quad] = early || tests == null
                    ? coverage
                    : test(
                            tests,
                            fragments.planes(4 * quad),
                            fragments.quadX[quad],
                            fragments.quadY[quad],
                            coverage,
                            4 * quad);
        }
        if (!early) {
            count(fragments);
        }
    }

    private void count(Fragments fragments) {
        for (int quad = 0; quad < fragments.quads; quad++) {
            passed += Long.bitCount(fragments.coverage[quad]);
        }
    }

    long takePassed() {
        long count = passed;
        passed = 0;
        return count;
    }

    /** Returns the samples that a lane's outputs leave. Alpha keeps its share of them, from sample 0 up. */
    private int keptBy(int lane) {
        int kept = mask == null ? -1 : mask.bits[lane];
        if (alpha != null) {
            kept &= (1 << Math.clamp(Math.round(Float.intBitsToFloat(alpha.bits[lane]) * samples), 0, samples)) - 1;
        }
        return kept;
    }

    private static void read(Batch batch, @Nullable Output output, Fragments fragments) {
        if (output != null) {
            GraphicsStage.read(batch, output.port, 4 * fragments.quads, output.bits);
        }
    }

    /** Returns the samples of a quad that pass. */
    private long test(DepthStencilTests with, Planes planes, int quadX, int quadY, long coverage, int firstLane) {
        long kept = coverage;
        int corner = with.attachment().pixel(quadX, quadY, planes.layer);
        if (depth == null && with.testsOnlyDepth()) {
            for (int sample = 0; sample < samples; sample++) {
                long own = coverage >>> sample & Coverage.FIRST_SAMPLES;
                long failed =
                        with.testDepths(corner, sample, planes, quadX + sampleX[sample], quadY + sampleY[sample], own);
                kept &= ~(failed << sample);
            }
            return kept;
        }
        for (long rest = coverage; rest != 0; rest &= rest - 1) {
            int bit = Long.numberOfTrailingZeros(rest);
            int lane = firstLane + (bit >> 4);
            double z = depth != null
                    ? Float.intBitsToFloat(depth.bits[lane])
                    : planes.depthAt(
                            quadX + (bit >> 4 & 1) + sampleX[bit & 15], quadY + (bit >> 5) + sampleY[bit & 15]);
            int exported = reference != null ? reference.bits[lane] & 0xFF : DepthStencilTests.STATE_REFERENCE;
            if (!with.test(with.attachment().sample(corner, bit), z, planes, exported)) {
                kept &= ~(1L << bit);
            }
        }
        return kept;
    }
}
