package dev.lanewise.mesh;

import dev.lanewise.engine.Grid;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.DrawContext;
import dev.lanewise.report.LanewiseException;
import java.util.List;

/** A {@code ClusterCullingHUAWEI} shader. Safe to share between threads. */
public final class ClusterShader {
    private final Lowered shader;
    private final ComputePipeline pipeline;

    public ClusterShader(Lowered shader, SubgroupControl control) {
        this.shader = shader;
        this.pipeline = new ComputePipeline(ChunkRewriter.of(shader, -1, true), control);
    }

    public Lowered shader() {
        return shader;
    }

    /** Prepares the shader as a run would, without running it. */
    public void prepare(Settings settings) {
        pipeline.prepare(settings);
    }

    /**
     * Runs the workgroups and returns their draws: by workgroup, then by call, then by invocation.
     *
     * @throws LanewiseException if a binding is missing, there are too many draws, or time runs out
     */
    public List<ClusterDraw> run(Dim3 groups, DrawContext context) {
        try (RuleViolations violations = new RuleViolations(context.settings())) {
            ClusterRun run = new ClusterRun(shader, violations);
            pipeline.run(context.bindings(), Grid.of(groups), context.settings(), context.watchdog(), List.of(run));
            return run.draws();
        }
    }
}
