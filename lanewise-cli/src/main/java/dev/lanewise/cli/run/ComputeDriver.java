package dev.lanewise.cli.run;

import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.List;

/** Dispatches a compute shader. */
final class ComputeDriver implements Driver {
    private final ComputePipeline pipeline;
    private final Dim3 groups;
    private final Dim3 base;

    ComputeDriver(Lowered shader, RunOptions options, Location file) {
        if (options.groups == null) {
            throw LanewiseException.input(file, "say how many workgroups to run, as in --groups 64 or --groups 8,8");
        }
        this.pipeline = new ComputePipeline(shader, options.subgroupControl());
        this.groups = options.groups;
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
    public void run(Resources resources, Settings settings) {
        pipeline.dispatch(resources.bindings(), groups, base, settings);
    }
}
