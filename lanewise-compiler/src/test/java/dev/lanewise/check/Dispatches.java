package dev.lanewise.check;

import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.compiler.TargetEnv;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowering;
import dev.lanewise.lower.Specialization;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Kind;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;

/** Compiles and runs the shaders of these tests. */
final class Dispatches {
    private Dispatches() {}

    /** Compiles GLSL, whose first line is line 2. */
    static ComputePipeline pipeline(String glsl) {
        ShaderOptions options = ShaderOptions.DEFAULT
                .withStage(Stage.parse("comp").orElseThrow())
                .withTarget(TargetEnv.VULKAN_1_3);
        SpirvModule module =
                ShaderLoader.load(Language.GLSL, new SourceText("test.comp", 1, "#version 460\n" + glsl), options);
        return new ComputePipeline(
                Lowering.lower(module, module.entryPoints().getFirst(), Specialization.NONE), SubgroupControl.NONE);
    }

    static List<Fault> faults(ComputePipeline pipeline, Bindings bindings, Dim3 groups, Checker checker) {
        pipeline.dispatch(bindings, groups, Dim3.ZERO, Settings.DEFAULT.withObserver(checker));
        return checker.drain();
    }

    static List<Kind> kinds(List<Fault> faults) {
        return faults.stream().map(fault -> fault.finding().kind()).toList();
    }
}
