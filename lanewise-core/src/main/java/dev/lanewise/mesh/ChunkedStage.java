package dev.lanewise.mesh;

import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.DrawContext;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A task or mesh shader as a compute pipeline that runs chunks. Safe to share between threads. */
final class ChunkedStage {
    private final Lowered shader;
    private final SubgroupControl control;
    private final int indices;
    private final ComputePipeline plain;
    private @Nullable ComputePipeline tracked;

    /** {@code indices} is as for {@link ChunkRewriter#of}. */
    ChunkedStage(Lowered shader, SubgroupControl control, int indices) {
        this.shader = shader;
        this.control = control;
        this.indices = indices;
        this.plain = new ComputePipeline(ChunkRewriter.of(shader, indices, false), control);
    }

    void prepare(Settings settings) {
        plain.prepare(settings);
    }

    /** Runs a chunk, and returns what {@code reader} makes of each workgroup once it has ended, in their order. */
    <T> List<T> run(Chunk chunk, DrawContext context, RuleViolations violations, Function<Group, T> reader) {
        ChunkRun<T> run = new ChunkRun<>(shader.program(), chunk, context, violations, reader);
        ComputePipeline pipeline = violations.wanted() ? tracked() : plain;
        pipeline.run(context.bindings(), chunk.grid(), context.settings(), context.watchdog(), List.of(run));
        return run.results();
    }

    private synchronized ComputePipeline tracked() {
        if (tracked == null) {
            tracked = new ComputePipeline(ChunkRewriter.of(shader, indices, true), control);
        }
        return tracked;
    }
}
