package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_PIPELINE_BIND_POINT_GRAPHICS;

import dev.lanewise.check.sync.AccessType;
import dev.lanewise.check.sync.MemoryListener;
import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.check.sync.RenderPass;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.driver.capture.CaptureScript;
import dev.lanewise.driver.command.BindPoint;
import dev.lanewise.driver.command.Execution;
import dev.lanewise.driver.memory.Buffer;
import dev.lanewise.driver.pipeline.PipelineShader;
import dev.lanewise.driver.pipeline.ShaderFindings;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.driver.session.Journal;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.engine.Watchdog;
import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import dev.lanewise.ir.Dim3;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.mesh.MeshShader;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.DepthStencilState;
import dev.lanewise.raster.Draw;
import dev.lanewise.raster.DrawContext;
import dev.lanewise.raster.DrawListener;
import dev.lanewise.raster.Framebuffer;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.Rectangle;
import dev.lanewise.raster.VertexShader;
import dev.lanewise.report.Finding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One draw: gathers what is bound, has the engine draw it, and passes on what that touched. */
final class DrawCall implements DrawListener {
    private final Execution execution;
    private final GraphicsContext context;
    private final RenderPassInstance pass;
    private final BindPoint bindPoint;
    private final GraphicsPipeline pipeline;
    private final Framebuffer framebuffer;
    private final int drawIndex;

    /** The buffer of each attribute, by location, if the check for missing barriers needs them. */
    private final Map<Integer, Buffer> vertexBuffers = new HashMap<>();

    private GraphicsState state = GraphicsState.DEFAULT;

    /** Takes faults while the checks are on, so that they are reported and captured with those of the shaders. */
    private @Nullable Consumer<Finding> reporter;

    private DrawCall(Execution execution, GraphicsContext context, RenderPassInstance pass, int drawIndex) {
        this.execution = execution;
        this.context = context;
        this.pass = pass;
        this.drawIndex = drawIndex;
        this.bindPoint = execution.bindPoint(VK_PIPELINE_BIND_POINT_GRAPHICS);
        this.pipeline = bindPoint.pipeline(GraphicsPipeline.class);
        this.framebuffer = pass.framebuffer(pipeline.state().samples);
    }

    /** Returns null within a render pass instance that was refused. */
    static @Nullable DrawCall begin(Execution execution, int drawIndex) {
        GraphicsContext context = GraphicsContext.of(execution);
        RenderPassInstance pass = context.renderPass();
        return pass == null ? null : new DrawCall(execution, context, pass, drawIndex);
    }

    void drawVertices(int count, int instances, int firstVertex, int firstInstance) {
        VertexShader vertex = vertexShader();
        draw(vertex, null, firstVertex, signed(count), firstInstance, signed(instances));
    }

    void drawIndices(int count, int instances, int firstIndex, int vertexOffset, int firstInstance) {
        VertexShader vertex = vertexShader();
        Draw.Indices indices = context.vertexBuffers()
                .indices(
                        firstIndex,
                        instances == 0 ? 0 : signed(count),
                        context.state(pipeline).get(StateKey.PRIMITIVE_RESTART),
                        execution.device().isEnabled("robustBufferAccess2"),
                        execution.entryPoint());
        if (execution.memory().isListening()) {
            Buffer buffer = context.vertexBuffers().indexBuffer(execution.entryPoint());
            MemoryRegion region = region(buffer, indices.storage(), indices.offset(), indices.end() - indices.offset());
            execution.memory().read(Stage.INDEX_INPUT, AccessType.INDEX_READ, region);
        }
        draw(vertex, indices, vertexOffset, signed(count), firstInstance, signed(instances));
    }

    /** A count of 2^31 would run past any time limit, as this one does. */
    private static int signed(int count) {
        return count < 0 ? Integer.MAX_VALUE : count;
    }

    private VertexShader vertexShader() {
        VertexShader vertex = pipeline.vertex();
        if (vertex == null) {
            throw new InvalidUsage(rule("stage-06481"), pipeline + " has a mesh shader, and so draws only mesh tasks");
        }
        return vertex;
    }

    private void draw(
            VertexShader vertex,
            Draw.@Nullable Indices indices,
            int first,
            int count,
            int firstInstance,
            int instances) {
        DrawState given = context.state(pipeline);
        List<Draw.Attribute> attributes = new ArrayList<>();
        for (VertexInput.Attribute attribute : given.get(StateKey.VERTEX_INPUT).attributes()) {
            if (pipeline.reads(attribute)) {
                attributes.add(context.vertexBuffers()
                        .resolve(attribute, pipeline.state().dynamicStrides, execution.entryPoint()));
                Buffer buffer =
                        context.vertexBuffers().buffer(attribute.binding().number());
                if (buffer != null && execution.memory().isListening()) {
                    vertexBuffers.put(attribute.location(), buffer);
                }
            }
        }
        Draw draw = new Draw(given.get(StateKey.TOPOLOGY), attributes, indices, first, count, firstInstance, instances);
        run(
                draw.topology().corners(),
                shared -> vertex.draw(draw, pipeline.fragment(), state, framebuffer, shared),
                script -> DrawCapture.ofVertices(script, draw, drawIndex, state, framebuffer));
    }

    void drawMeshTasks(Dim3 groups) {
        MeshShader mesh = pipeline.mesh();
        if (mesh == null) {
            throw new InvalidUsage(rule("stage-06480"), pipeline + " has no mesh shader");
        }
        run(
                mesh.outputs().corners(),
                shared -> mesh.draw(pipeline.task(), groups, pipeline.fragment(), state, framebuffer, shared),
                script -> DrawCapture.ofMeshTasks(script, groups, drawIndex, state, framebuffer));
    }

    private void run(int corners, Consumer<DrawContext> work, Consumer<CaptureScript> capture) {
        state = context.build(pipeline, corners, framebuffer);
        if (!pipeline.state().discards) {
            checkCompatibility();
        }
        execution.runShaders(Journal.Work.DRAW, bindPoint, pipeline, new Execution.ShaderWork() {
            @Override
            public void run(Bindings bindings, Settings settings) {
                reporter =
                        settings.observer() == null ? null : settings.observer().reporter();
                work.accept(new DrawContext(
                        bindings, settings, new Watchdog(settings.timeout()), DrawCall.this, drawIndex, 0));
            }

            @Override
            public void describe(CaptureScript script) {
                capture.accept(script);
            }
        });
    }

    /** A pipeline that was made for other attachments draws garbage on a GPU. Here it is reported, and draws. */
    private void checkCompatibility() {
        RenderTargets targets = pipeline.state().targets;
        boolean dynamic = pass.subpassIndex() < 0;
        if (targets.subpass() != pass.subpassIndex()) {
            String rule = dynamic ? "renderPass-06198" : targets.subpass() < 0 ? "renderPass-02684" : "subpass-02685";
            mismatch(rule, describe(targets.subpass()), describe(pass.subpassIndex()));
        } else if (targets.viewMask() != framebuffer.viewMask()) {
            mismatch(
                    dynamic ? "viewMask-06178" : "renderPass-02684",
                    "view mask " + targets.viewMask(),
                    "view mask " + framebuffer.viewMask());
        } else if (pipeline.state().samples != framebuffer.samples()
                && !state.rasterization().rasterizerDiscardEnable()) {
            mismatch(
                    "multisampledRenderToSingleSampled-07284",
                    pipeline.state().samples + " samples",
                    framebuffer.samples() + " samples");
        }
        for (Map.Entry<Integer, ImageView> color : framebuffer.colors().entrySet()) {
            Format wanted = targets.hasColor(color.getKey())
                    ? Format.byNumber(targets.colors().get(color.getKey()))
                    : null;
            if (wanted != null && !wanted.equals(color.getValue().format())) {
                mismatch(
                        dynamic ? "dynamicRenderingUnusedAttachments-08910" : "renderPass-02684",
                        wanted + " at location " + color.getKey(),
                        color.getValue().format().toString());
            }
        }
    }

    private static String describe(int subpass) {
        return subpass < 0 ? "dynamic rendering" : "subpass " + subpass;
    }

    private void mismatch(String rule, String made, String found) {
        Finding finding = new InvalidUsage(rule(rule), pipeline + " was made for " + made + ", but draws with " + found)
                .at(execution.entryPoint());
        execution.report(
                finding, () -> ProgramFinding.of(finding.withRelated(finding.location(), "in " + execution.place())));
    }

    private String rule(String rest) {
        return "VUID-" + execution.entryPoint() + "-" + rest;
    }

    @Override
    public void report(Finding fault) {
        if (reporter != null) {
            reporter.accept(fault);
            return;
        }
        PipelineShader producer = pipeline.shaders().get(pipeline.task() == null ? 0 : 1);
        execution.report(
                fault,
                () -> ShaderFindings.describe(
                        fault,
                        producer.module(),
                        pipeline.label(),
                        "in a draw with " + pipeline + ", in " + execution.place()));
    }

    @Override
    public void fetched(Draw.Attribute attribute, long first, long last) {
        Buffer buffer = vertexBuffers.get(attribute.location());
        if (buffer != null) {
            long size = (last - first) * attribute.stride() + attribute.format().bytes();
            MemoryRegion region =
                    region(buffer, attribute.storage(), attribute.offset() + first * attribute.stride(), size);
            execution
                    .memory()
                    .readVertices(region, attribute.stride(), attribute.format().bytes());
        }
    }

    private static MemoryRegion region(Buffer buffer, Storage part, long offset, long size) {
        long base = buffer.bytes(0, 0, null).address();
        return buffer.region(part.address() + offset - base, size);
    }

    @Override
    public void rasterized(Rectangle bounds, int firstLayer, int lastLayer, long samplesPassed) {
        context.queries().count(samplesPassed);
        MemoryListener memory = execution.memory();
        if (!memory.isListening()) {
            return;
        }
        Function<RenderPass.Reference, MemoryRegion> touched =
                attachment -> pass.region(attachment, bounds, firstLayer, lastLayer - firstLayer + 1);
        DepthStencilState tests = state.depthStencil();
        CompareOp compare = tests.depthTestEnable() ? tests.depthCompareOp() : CompareOp.ALWAYS;
        if (compare != CompareOp.ALWAYS && compare != CompareOp.NEVER) {
            memory.compare(touched.apply(pass.subpass().depth()));
        }
        if (tests.depthTestEnable() || tests.depthBoundsTestEnable()) {
            tested(touched.apply(pass.subpass().depth()), tests.depthWriteEnable() && samplesPassed > 0);
        }
        if (tests.stencilTestEnable()) {
            tested(touched.apply(pass.subpass().stencil()), tests.writesStencil());
        }
        for (int location : framebuffer.colors().keySet()) {
            if (samplesPassed > 0
                    && pipeline.fragment().writes(location)
                    && state.colorBlend().at(location).colorWriteMask() != 0) {
                memory.draw(touched.apply(pass.subpass().colors().get(location)));
            }
        }
    }

    private void tested(MemoryRegion region, boolean written) {
        execution.memory().read(Stage.FRAGMENT_TESTS, AccessType.DEPTH_STENCIL_ATTACHMENT_READ, region);
        if (written) {
            execution.memory().draw(region);
        }
    }
}
