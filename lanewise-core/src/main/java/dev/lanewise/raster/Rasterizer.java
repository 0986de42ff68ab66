package dev.lanewise.raster;

import dev.lanewise.report.LanewiseException;
import org.jspecify.annotations.Nullable;

/**
 * One view of one draw, from its primitives on. The stage that makes them fills {@link #primitives} as the {@link
 * #linkage} says, and calls {@link #draw} a chunk at a time, from one thread.
 */
public final class Rasterizer {
    /** Up to this many lanes, a chunk may be done before another thread has woken. */
    private static final int SMALL = 1 << 14;

    private final FragmentShader shader;
    private final GraphicsState state;
    private final Framebuffer framebuffer;
    private final DrawContext context;
    private final Viewports viewports;
    private final GraphicsStage stage;
    private final FragmentInputs inputs;
    private final Projection projection;
    private final Primitives primitives;
    private final Bins bins;
    private final Routing routing;
    private @Nullable WorkerPool<FragmentWorker> workers;
    private int lanes;

    /**
     * Starts a draw.
     *
     * @param producer the outputs of the vertex or mesh shader
     * @param corners of each primitive: 1, 2 or 3
     * @throws LanewiseException if the stages do not fit together, a binding is missing or a viewport is impossible
     */
    public Rasterizer(
            StagePorts producer,
            int corners,
            FragmentShader shader,
            GraphicsState state,
            Framebuffer framebuffer,
            DrawContext context) {
        RasterizationState rasterization = state.rasterization();
        this.shader = shader;
        this.state = state;
        this.framebuffer = framebuffer;
        this.context = context;
        this.viewports =
                new Viewports(state, framebuffer, corners == 3 && rasterization.polygonMode() == PolygonMode.FILL);
        this.stage = shader.begin(context, this::linkage);
        this.inputs = shader.link(stage, producer);
        this.projection = new Projection(viewports, rasterization);
        this.primitives = new Primitives(corners, inputs.linkage().layout(), rasterization.lastVertexProvokes());
        this.bins = new Bins(rasterization, projection, viewports);
        this.routing = new Routing(inputs.linkage(), framebuffer, viewports.count(), context);
    }

    public Linkage linkage() {
        return inputs.linkage();
    }

    public Primitives primitives() {
        return primitives;
    }

    /** Draws the primitives, on all threads, and then clears the list. */
    public void draw() {
        projection.reserve(primitives.vertexCount());
        projection.project(primitives, 0, primitives.vertexCount());
        drawProjected();
    }

    /** The same, for vertices that the caller has put through the {@link #projection}. */
    void drawProjected() {
        if (!state.rasterization().rasterizerDiscardEnable()) {
            bins.sort(primitives);
            routing.survey(primitives, projection);
            if (bins.area() > 0) {
                shade();
            }
        }
        stage.poll();
        primitives.clear();
    }

    /** Ends a view that has been drawn without failing. */
    public void end() {
        stage.end();
    }

    private void shade() {
        int[] busy = bins.busy();
        long work = bins.area() * (shadesSamples() ? framebuffer.samples() : 1);
        WorkerPool<FragmentWorker> pool = workers(stage.width(work / busy.length));
        pool.run(busy.length, work <= SMALL, (worker, n) -> worker.draw(primitives, bins, busy[n]));
        long passed = 0;
        for (FragmentWorker worker : pool.workers()) {
            passed += worker.takeSamplesPassed();
        }
        context.listener().rasterized(bins.bounds(), routing.firstLayer(), routing.lastLayer(), passed);
    }

    /** Batches are only as wide as the draw has needed so far, which keeps a small one cheap. */
    private WorkerPool<FragmentWorker> workers(int width) {
        if (workers == null || width > lanes) {
            lanes = width;
            workers = new WorkerPool<>(stage, () -> new FragmentWorker(this, primitives, width));
        }
        return workers;
    }

    boolean shadesSamples() {
        return framebuffer.samples() > 1 && (state.multisample().sampleShadingEnable() || shader.shadesSamples());
    }

    int layerOf(Primitives source, int primitive) {
        return routing.layerOf(source, primitive);
    }

    FragmentShader shader() {
        return shader;
    }

    GraphicsState state() {
        return state;
    }

    Framebuffer framebuffer() {
        return framebuffer;
    }

    Viewports viewports() {
        return viewports;
    }

    GraphicsStage stage() {
        return stage;
    }

    FragmentInputs inputs() {
        return inputs;
    }

    Projection projection() {
        return projection;
    }
}
