package dev.lanewise.driver.graphics;

import dev.lanewise.driver.command.ActiveViews;
import dev.lanewise.driver.command.Execution;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.ImageView;
import dev.lanewise.raster.Framebuffer;
import dev.lanewise.raster.GraphicsState;
import org.jspecify.annotations.Nullable;

/** The graphics state that the commands of one command buffer have set. */
final class GraphicsContext {
    /** The last draw's state, and what it depends on besides the dynamic state. */
    private record Built(GraphicsPipeline pipeline, int corners, Framebuffer framebuffer, GraphicsState state) {}

    private final Execution execution;
    private final StateValues dynamic = new StateValues();
    private final VertexBuffers vertexBuffers = new VertexBuffers();
    private final OcclusionQueries queries = new OcclusionQueries();
    private boolean inRenderPass;
    private @Nullable RenderPassInstance pass;
    private @Nullable Built built;

    private GraphicsContext(Execution execution) {
        this.execution = execution;
    }

    static GraphicsContext of(Execution execution) {
        return execution.state(GraphicsContext.class, () -> new GraphicsContext(execution));
    }

    /** Returns the dynamic state, to be changed. */
    StateValues changeState() {
        built = null;
        return dynamic;
    }

    DrawState state(GraphicsPipeline pipeline) {
        return new DrawState(pipeline.state(), dynamic, execution.entryPoint());
    }

    /** Returns the state of a draw, which most often is that of the last. */
    GraphicsState build(GraphicsPipeline pipeline, int corners, Framebuffer framebuffer) {
        if (built == null
                || !built.pipeline().equals(pipeline)
                || built.corners() != corners
                || !built.framebuffer().equals(framebuffer)) {
            ImageView tested = framebuffer.depthStencil();
            boolean unrestricted = execution.device().isEnabled("VK_EXT_depth_range_unrestricted");
            built = new Built(
                    pipeline,
                    corners,
                    framebuffer,
                    state(pipeline).build(corners, tested == null ? null : tested.format(), unrestricted));
        }
        return built.state();
    }

    VertexBuffers vertexBuffers() {
        return vertexBuffers;
    }

    OcclusionQueries queries() {
        return queries;
    }

    /** Notes that a render pass instance starts here, whether or not it can {@linkplain #beginRenderPass begin}. */
    void enterRenderPass() {
        if (inRenderPass) {
            endRenderPass();
            inRenderPass = true;
            throw new InvalidUsage(
                    "VUID-" + execution.entryPoint() + "-renderpass",
                    "the render pass instance before this one has not ended");
        }
        inRenderPass = true;
    }

    void beginRenderPass(RenderPassBegin begin) {
        pass = new RenderPassInstance(begin, execution.memory());
        ActiveViews.of(execution).set(pass.subpass().viewMask());
    }

    /** Returns the instance that a command must be in, or null if that was refused when it began. */
    @Nullable
    RenderPassInstance renderPass() {
        if (!inRenderPass) {
            throw new InvalidUsage(
                    "VUID-" + execution.entryPoint() + "-renderpass",
                    "the command is outside any render pass instance");
        }
        return pass;
    }

    void nextSubpass() {
        RenderPassInstance current = renderPass();
        if (current != null) {
            current.nextSubpass();
            ActiveViews.of(execution).set(current.subpass().viewMask());
        }
    }

    void endRenderPass() {
        RenderPassInstance ended = renderPass();
        inRenderPass = false;
        pass = null;
        ActiveViews.of(execution).set(0);
        if (ended != null) {
            ended.end();
        }
    }
}
