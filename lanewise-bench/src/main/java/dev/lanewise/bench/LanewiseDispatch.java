package dev.lanewise.bench;

import dev.lanewise.bench.work.Job;
import dev.lanewise.bench.work.Kernel;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Lowering;
import dev.lanewise.lower.Specialization;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.spirv.SpirvModule;
import java.util.function.Supplier;

/** A kernel on Lanewise. */
final class LanewiseDispatch implements Job {
    private final SpirvModule module;
    private final Dim3 groups;
    private final Supplier<Settings> settings;
    private final Storage output;
    private final Bindings bindings;

    LanewiseDispatch(Kernel kernel, Supplier<Settings> settings) {
        this.module = kernel.shader();
        this.groups = kernel.groups();
        this.settings = settings;
        this.output = new Storage(4 * kernel.outputWords());
        this.bindings = new Bindings().bind(0, 0, Storage.of(kernel.input())).bind(0, 1, output);
    }

    static Lowered lower(SpirvModule module) {
        return Lowering.lower(module, module.entryPoints().getFirst(), Specialization.NONE);
    }

    @Override
    public Runnable compile() {
        ComputePipeline pipeline = new ComputePipeline(lower(module), SubgroupControl.NONE);
        return () -> pipeline.dispatch(bindings, groups, Dim3.ZERO, settings.get());
    }

    @Override
    public int[] output() {
        return output.toInts();
    }
}
