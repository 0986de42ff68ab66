package dev.lanewise.raster;

import dev.lanewise.device.Device;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.pipeline.ShaderStage;
import dev.lanewise.report.LanewiseException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A vertex shader, which draws with a fragment shader. Safe to share between threads. */
public final class VertexShader {
    private final ShaderStage stage;
    private final SubgroupControl control;
    private final StagePorts inputs;
    private final StagePorts outputs;

    public VertexShader(Lowered shader, SubgroupControl control) {
        this.stage = new ShaderStage(shader);
        this.control = control;
        this.inputs = StagePorts.inputs(shader);
        this.outputs = StagePorts.outputs(shader);
    }

    public Lowered shader() {
        return stage.shader();
    }

    /** Optimises and plans the shader as a draw would, without running it. */
    public void prepare(Settings settings) {
        GraphicsStage.plan(stage, GraphicsStage.device(shader(), control, settings.device()), settings);
    }

    /**
     * Draws, and returns when every fragment is written.
     *
     * @throws LanewiseException if the stages and the vertex data do not fit together, a binding is missing, or time runs out
     */
    public void draw(
            Draw draw, FragmentShader fragment, GraphicsState state, Framebuffer framebuffer, DrawContext context) {
        if (draw.topology() == Topology.PATCH_LIST) {
            throw LanewiseException.unsupported(framebuffer.location(), "tessellation, which a list of patches needs");
        }
        try {
            Device device =
                    GraphicsStage.device(shader(), control, context.settings().device());
            for (DrawContext view : context.begin(shader(), draw, fragment, state, framebuffer)) {
                GraphicsStage running = new GraphicsStage(stage, device, view, List.of());
                Rasterizer rasterizer =
                        new Rasterizer(outputs, draw.topology().corners(), fragment, state, framebuffer, view);
                run(draw, running, rasterizer, view);
                running.end();
                rasterizer.end();
            }
        } finally {
            context.end();
        }
    }

    private void run(Draw draw, GraphicsStage running, Rasterizer rasterizer, DrawContext context) {
        List<Vertices.Source> sources = Vertices.sources(running, inputs, draw);
        List<@Nullable Port> ports = rasterizer.linkage().vertexPorts();
        int lanes = running.width((long) draw.count() * draw.instances());
        WorkerPool<Vertices> workers = new WorkerPool<>(running, () -> new Vertices(running, draw, sources, lanes));
        Primitives primitives = rasterizer.primitives();
        Projection projection = rasterizer.projection();
        InputAssembly assembly = new InputAssembly(draw, primitives, running::poll);
        assembly.run(() -> {
            int count = primitives.vertexCount();
            projection.reserve(count);
            workers.run(Math.ceilDiv(count, lanes), count <= 4 * lanes, (vertices, n) -> {
                vertices.shade(assembly, n * lanes, primitives, ports);
                projection.project(primitives, n * lanes, Math.min((n + 1) * lanes, count));
            });
            rasterizer.drawProjected();
        });
        if (draw.count() > 0 && draw.instances() > 0) {
            VertexFetch.report(sources, draw, assembly, context);
        }
    }
}
