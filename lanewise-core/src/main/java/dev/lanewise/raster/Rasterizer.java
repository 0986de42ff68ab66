package dev.lanewise.raster;

import dev.lanewise.lower.Lowered;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;

/**
 * One draw from its primitives on. The stage that makes them fills {@link Primitives} as the {@link #linkage} says, and
 * hands them to {@link #draw} a chunk at a time, from one thread.
 */
public final class Rasterizer {
    /** How far from the origin a viewport may reach, in pixels. */
    private static final int MAX_VIEWPORT = 1 << 16;

    private final FragmentShader shader;
    private final GraphicsState state;
    private final Framebuffer framebuffer;
    private final Viewport viewport;
    private final GraphicsStage stage;
    private final Linkage linkage;
    private final Projection projection;
    private final Crew<FragmentWorker> crew;

    /**
     * Starts a draw.
     *
     * @param producer the vertex or mesh shader
     * @throws LanewiseException if the stages do not fit together, a binding is missing or the viewport is impossible
     */
    public Rasterizer(
            Lowered producer,
            FragmentShader shader,
            GraphicsState state,
            Framebuffer framebuffer,
            DrawContext context) {
        this(StagePorts.outputs(producer), shader, state, framebuffer, context);
    }

    Rasterizer(
            StagePorts outputs,
            FragmentShader shader,
            GraphicsState state,
            Framebuffer framebuffer,
            DrawContext context) {
        this.shader = shader;
        this.state = state;
        this.framebuffer = framebuffer;
        Viewport given = state.viewport();
        this.viewport = given != null ? given : Viewport.of(framebuffer.width(), framebuffer.height());
        requirePossible(viewport, framebuffer.location());
        this.stage = shader.begin(context);
        this.linkage = new Linkage(outputs, FragmentInputs.used(stage, shader.inputs()));
        this.projection = new Projection(viewport, !state.rasterization().depthClampEnable(), isOnPixels(viewport));
        this.crew = new Crew<>(stage, () -> new FragmentWorker(this));
    }

    private static void requirePossible(Viewport viewport, Location where) {
        float across = Math.abs(viewport.x()) + viewport.width();
        float down = Math.abs(viewport.y()) + Math.abs(viewport.height());
        boolean finite = Float.isFinite(viewport.minDepth()) && Float.isFinite(viewport.maxDepth());
        if (!(finite && viewport.width() >= 0 && across <= MAX_VIEWPORT && down <= MAX_VIEWPORT)) {
            throw LanewiseException.input(
                    where,
                    "a viewport needs finite depths and a width that is not negative, and must lie within "
                            + MAX_VIEWPORT + " pixels of the origin");
        }
    }

    private static boolean isOnPixels(Viewport viewport) {
        return viewport.x() % 1 == 0
                && viewport.y() % 1 == 0
                && viewport.width() % 1 == 0
                && viewport.height() % 1 == 0;
    }

    public Linkage linkage() {
        return linkage;
    }

    /** Draws the primitives, on all threads, and then clears the list. */
    public void draw(Primitives primitives) {
        RasterizationState rasterization = state.rasterization();
        if (!rasterization.rasterizerDiscardEnable()) {
            Rectangle scissor = new Rectangle(0, 0, framebuffer.width(), framebuffer.height());
            // Wide points and lines may reach past the viewport.
            if (primitives.corners() == 3 && rasterization.polygonMode() == PolygonMode.FILL) {
                scissor = scissor.intersection(Rectangle.around(viewport));
            }
            Bands bands = new Bands(rasterization, projection, scissor);
            bands.sort(primitives);
            int[] busy = bands.busy();
            crew.run(busy.length, (worker, n) -> worker.draw(primitives, bands, busy[n]));
        }
        stage.poll();
        primitives.clear();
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

    Viewport viewport() {
        return viewport;
    }

    GraphicsStage stage() {
        return stage;
    }

    Projection projection() {
        return projection;
    }
}
