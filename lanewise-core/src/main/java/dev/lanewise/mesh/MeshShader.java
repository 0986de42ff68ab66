package dev.lanewise.mesh;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskNV;

import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Memory;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.DrawContext;
import dev.lanewise.raster.FragmentShader;
import dev.lanewise.raster.Framebuffer;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.Rasterizer;
import dev.lanewise.raster.StagePorts;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A {@code MeshEXT} or {@code MeshNV} shader, which runs after a task shader or without one. Safe to share between threads. */
public final class MeshShader {
    private final Lowered shader;
    private final MeshOutputs outputs;
    private final StagePorts ports;
    private final ChunkedStage stage;

    public MeshShader(Lowered shader, SubgroupControl control) {
        this.shader = shader;
        this.outputs = new MeshOutputs(shader);
        this.ports = StagePorts.outputs(shader);
        this.stage = new ChunkedStage(outputs.shader(), control, outputs.indices());
    }

    public Lowered shader() {
        return shader;
    }

    public MeshOutputs outputs() {
        return outputs;
    }

    /** Prepares the shader as a draw would, without running it. */
    public void prepare(Settings settings) {
        stage.prepare(settings);
    }

    /**
     * Draws {@code groups} workgroups of the first stage, and returns when every fragment is written.
     *
     * @throws LanewiseException as {@link #run} does
     */
    public void draw(
            @Nullable TaskShader task,
            Dim3 groups,
            FragmentShader fragment,
            GraphicsState state,
            Framebuffer framebuffer,
            DrawContext context) {
        try (RuleViolations violations = new RuleViolations(context.settings())) {
            for (DrawContext view : context.begin(shader, outputs.corners(), fragment, state, framebuffer)) {
                Rasterizer rasterizer = new Rasterizer(ports, outputs.corners(), fragment, state, framebuffer, view);
                RasterSink sink = new RasterSink(rasterizer, fragment.shader());
                emit(task, groups, framebuffer.location(), view, violations, sink);
                sink.flush();
                rasterizer.end();
            }
        }
    }

    /**
     * Runs {@code groups} workgroups of the first stage, and hands over what the mesh workgroups emit.
     *
     * @param where the command, for errors
     * @throws LanewiseException if the stages do not fit together, a binding is missing, a count or an index is past its
     *     limit, or time runs out
     */
    public void run(@Nullable TaskShader task, Dim3 groups, Location where, DrawContext context, MeshSink sink) {
        try (RuleViolations violations = new RuleViolations(context.settings())) {
            emit(task, groups, where, context, violations, sink);
        }
    }

    private void emit(
            @Nullable TaskShader task,
            Dim3 groups,
            Location where,
            DrawContext context,
            RuleViolations violations,
            MeshSink sink) {
        Meshlets meshlets = new Meshlets(outputs, sink);
        Consumer<List<Launch>> shade = launches -> Chunk.forEach(
                launches,
                meshlets.mostWords(),
                chunk -> stage.run(chunk, context, violations, meshlets::read).forEach(sink::accept));
        if (task == null) {
            MeshLimits.requireDrawable(groups, shader.stage(), where);
            shade.accept(List.of(new Launch(null, groups, null)));
        } else {
            requireMatch(task.shader(), where);
            task.run(groups, where, context, violations, shade);
        }
    }

    private void requireMatch(Lowered task, Location where) {
        if (outputs.isNv() != (task.stage() == SpvExecutionModelTaskNV)) {
            throw new LanewiseException(Finding.error(
                            Kind.INVALID,
                            where,
                            "the task and mesh shaders must both be of the EXT extension, or both of NV")
                    .withRule("VUID-VkGraphicsPipelineCreateInfo-TaskNV-07063"));
        }
        int given = TaskShader.payloadOf(task);
        int taken = TaskShader.payloadOf(shader);
        if (given < 0 || taken < 0) {
            return;
        }
        Memory theirs = task.program().memories().get(given);
        Memory ours = shader.program().memories().get(taken);
        if (ours.size() > theirs.size()) {
            throw new LanewiseException(Finding.error(
                            Kind.INVALID,
                            shader.program().origin().location(),
                            "the mesh shader's payload `" + ours.name() + "` is larger than the task shader's")
                    .withRelated(task.program().origin().location(), "this task shader passes `" + theirs.name() + "`")
                    .withRule(TaskShader.PAYLOAD_RULE)
                    .withHelp("declare the payload alike in both"));
        }
    }
}
