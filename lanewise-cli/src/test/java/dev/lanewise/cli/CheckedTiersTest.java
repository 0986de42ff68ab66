package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.check.Checker;
import dev.lanewise.check.Fault;
import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.jit.Jit;
import dev.lanewise.lower.Lowering;
import dev.lanewise.lower.Specialization;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;
import org.junit.jupiter.api.Test;

class CheckedTiersTest {
    /** In lock step the last lanes fail first, and in machine code a few subgroups at a time the first ones do. */
    private static final String SHADER = """
            #version 450
            layout(local_size_x = 256) in;
            layout(binding = 0) readonly buffer In { uint data[]; };
            layout(binding = 1) writeonly buffer Out { uint sums[]; };
            void main() {
              uint workgroup = gl_WorkGroupID.y * 8 + gl_WorkGroupID.x, sum = 0;
              for (uint n = 0; n < data[0] + 256; n++) sum += data[workgroup >= 21 ? gl_LocalInvocationIndex + n : 0];
              sums[workgroup * 256 + gl_LocalInvocationIndex] = sum;
            }
            """;

    @Test
    void theFirstOccurrenceAndTheCountAreTheSameInBothTiers() {
        SpirvModule module = ShaderLoader.load(
                Language.GLSL,
                new SourceText("test.comp", 1, SHADER),
                ShaderOptions.DEFAULT.withStage(Stage.parse("comp").orElseThrow()));
        ComputePipeline pipeline = new ComputePipeline(
                Lowering.lower(module, module.entryPoints().getFirst(), Specialization.NONE), SubgroupControl.NONE);
        Bindings bindings = new Bindings().bind(0, 0, new Storage(4 * 300)).bind(0, 1, new Storage(4 * 256 * 24));
        for (Jit jit : List.of(Jit.OFF, Jit.FORCED, Jit.FORCED)) {
            Checker checker = new Checker();
            pipeline.dispatch(
                    bindings,
                    new Dim3(8, 3, 1),
                    Dim3.ZERO,
                    Settings.DEFAULT.withJit(jit).withObserver(checker));
            Fault fault = checker.faults().getFirst();

            // Lane 45 is the lowest to reach index 300, which it does once, and each later one does once more.
            assertEquals(
                    "invocation (45,0,0) of workgroup (5,2,0)",
                    fault.participants().getFirst().description());
            assertEquals(3 * 211 * 212 / 2, fault.finding().count());
        }
    }
}
