package dev.lanewise.cli.run;

import dev.lanewise.cli.bind.Resources;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Dispatches a compute shader. */
final class ComputeDriver implements Driver {
    private final ComputePipeline pipeline;
    private final Dim3 base;

    ComputeDriver(Lowered shader, RunOptions options) {
        this.pipeline = new ComputePipeline(shader, options.subgroupControl());
        this.base = options.baseGroup;
    }

    @Override
    public List<Lowered> shaders() {
        return List.of(pipeline.shader());
    }

    @Override
    public SubgroupControl subgroupControl() {
        return pipeline.control();
    }

    @Override
    public void run(@Nullable Dim3 groups, Resources resources, Settings settings) {
        pipeline.dispatch(resources.bindings(), groups == null ? Dim3.ONE : groups, base, settings);
    }
}
