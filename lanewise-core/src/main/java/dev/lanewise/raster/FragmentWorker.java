package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.engine.Batch;
import dev.lanewise.image.ImageView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Takes the primitives of one bin after another through scanning, the tests, the shader and blending. One for each thread. */
final class FragmentWorker implements ScanConverter.Quads {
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
    public void add(int x, int y, long rasterized) {
        long covered = tests.mask(rasterized);
        long passed = tests.before(planes, x, y, covered);
        long seen = postDepthCoverage ? passed : covered;
        if (!fragments.perSample) {
            enqueue(x, y, 0, passed, seen);
            return;
        }
        for (int sample = 0; sample < fragments.framebuffer.samples(); sample++) {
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
            begin(polygon, originX, originY);
        }
    }

    private void shade() {
        if (fragments.quads == 0) {
            return;
        }
        inputs.fill(fragments, batch);
        batch.run(fragments.live, fragments.helpers);
        tests.after(fragments, batch);
        for (int n = 0; n < colors.size(); n++) {
            colors.get(n).write(fragments, batch);
        }
        fragments.clear();
    }
}
