package dev.lanewise.raster;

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

    public VertexShader(Lowered shader, SubgroupControl control) {
        this.stage = new ShaderStage(shader);
        this.control = control;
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
            GraphicsStage running = new GraphicsStage(
                    stage,
                    GraphicsStage.device(shader(), control, context.settings().device()),
                    context,
                    List.of());
            run(draw, running, new Rasterizer(shader(), fragment, state, framebuffer, context));
        } finally {
            context.end();
        }
    }

    private static void run(Draw draw, GraphicsStage stage, Rasterizer rasterizer) {
        List<Vertices.Source> sources = Vertices.sources(stage, draw);
        List<@Nullable Port> outputs = rasterizer.linkage().vertexPorts();
        int lanes = stage.width((long) draw.count() * draw.instances());
        Crew<Vertices> crew = new Crew<>(stage, () -> new Vertices(stage, draw, sources, lanes));
        Primitives primitives =
                new Primitives(draw.topology().corners(), rasterizer.linkage().layout());
        new Assembler(draw, primitives, stage::poll).run(chunk -> {
            int batches = Math.ceilDiv(primitives.vertexCount(), lanes);
            crew.run(batches, (vertices, n) -> vertices.shade(chunk, n * lanes, primitives, outputs));
            rasterizer.draw(primitives);
        });
    }
}
