package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.engine.Batch;
import dev.lanewise.image.ImageView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Takes the primitives of one bin after another through scanning, the tests, the shader and blending. One for each thread. */
final class FragmentWorker implements ScanConverter.Sink {
    /** How many primitives may go by without a look at the clock. */
    private static final int POLL_INTERVAL = 256;

    private final Rasterizer draw;
    private final GraphicsStage stage;
    private final FragmentInputs inputs;
    private final Fragments fragments;
    private final Batch batch;
    private final ScanConverter scanner;
    private final Setup setup;
    private final SampleTests tests;
    private final boolean postDepthCoverage;
    private final List<ColorOutput> colors = new ArrayList<>();
    private Polygon polygon = new Polygon();
    private Planes planes;

    FragmentWorker(Rasterizer draw, Primitives primitives, int lanes) {
        FragmentShader shader = draw.shader();
        Framebuffer framebuffer = draw.framebuffer();
        GraphicsState state = draw.state();
        this.draw = draw;
        stage = draw.stage();
        fragments = new Fragments(lanes, stage.device(), framebuffer, draw.shadesSamples(), primitives);
        inputs = draw.inputs();
        batch = stage.batch(lanes, fragments);
        scanner = new ScanConverter(framebuffer.samples(), this);
        int depthBits = DepthStencilTests.fixedBits(framebuffer.depthStencil());
        setup = new Setup(state.rasterization(), draw.projection(), depthBits, scanner);
        tests = new SampleTests(draw, lanes);
        postDepthCoverage = shader.seesPostDepthCoverage();
        for (Map.Entry<Integer, ImageView> color : framebuffer.colors().entrySet()) {
            if (shader.writes(color.getKey())
                    && state.colorBlend().at(color.getKey()).colorWriteMask() != 0) {
                colors.add(new ColorOutput(color.getKey(), color.getValue(), state, shader, lanes));
            }
        }
        planes = fragments.nextRun();
    }

    void draw(Primitives primitives, Bins bins, int bin) {
        fragments.from(primitives);
        int[] members = bins.primitives(bin);
        int viewport = -1;
        for (int n = 0; n < bins.size(bin); n++) {
            if (n % POLL_INTERVAL == POLL_INTERVAL - 1) {
                stage.poll();
            }
            int own = draw.projection().viewportOf(primitives, members[n]);
            if (own != viewport) {
                viewport = own;
                scanner.within(bins.pixels(bin, viewport));
            }
            setup.add(primitives, members[n], draw.layerOf(primitives, members[n]));
        }
        shade();
    }

    /** Returns how many samples have passed every test since the last call. */
    long takeSamplesPassed() {
        return tests.takePassed();
    }

    @Override
    public void begin(Polygon next, int x, int y) {
        polygon = next;
        planes = fragments.nextRun();
        planes.set(next, x, y);
    }

    @Override
    public void add(Quads quads) {
        tests.mask(quads);
        long[] passed = tests.before(planes, quads);
        long[] seen = postDepthCoverage ? passed : quads.coverage;
        if (fragments.isDense()) {
            for (int n = fragments.addAll(planes, quads, 0, passed, seen);
                    n < quads.count;
                    n = fragments.addAll(planes, quads, n, passed, seen)) {
                shadeAndGoOn();
            }
            return;
        }
        int invocations = fragments.perSample ? fragments.framebuffer.samples() : 1;
        for (int n = 0; n < quads.count; n++) {
            for (int sample = 0; sample < invocations; sample++) {
                long own = fragments.perSample ? Coverage.FIRST_SAMPLES << sample : -1;
                while ((passed[n] & own) != 0
                        && !fragments.add(planes, quads.x[n], quads.y[n], sample, passed[n] & own, seen[n] & own)) {
                    shadeAndGoOn();
                }
            }
        }
    }

    /** Empties a full batch in the middle of a polygon. */
    private void shadeAndGoOn() {
        // The same origin gives the same depths, wherever a batch happens to end.
        int originX = planes.originX;
        int originY = planes.originY;
        shade();
        begin(polygon, originX, originY);
    }

    private void shade() {
        if (fragments.quads == 0) {
            return;
        }
        fragments.markLanes();
        inputs.fill(fragments, batch);
        batch.run(fragments.live, fragments.helpers);
        tests.after(fragments, batch);
        for (int n = 0; n < colors.size(); n++) {
            colors.get(n).write(fragments, batch);
        }
        fragments.clear();
    }
}
