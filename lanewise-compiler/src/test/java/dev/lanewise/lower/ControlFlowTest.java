package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lanewise.compiler.Optimizer;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Random control flow gives what one invocation at a time would, as glslang emits it and once it is all phis. */
class ControlFlowTest {
    private static final int INVOCATIONS = 48;

    @Test
    void pathsMayMeetBeforeTheirMergeBlock() {
        assertArrayEquals(new int[] {1, 124, 134, 245}, Shaders.results(Shaders.valid("joins.spvasm"), 0, 0, 0, 0));
    }

    @Test
    void randomProgramsKeepTheirMeaning() {
        for (int seed = 0; seed < Integer.getInteger("lanewise.programs", 12); seed++) {
            RandomProgram program = new RandomProgram(seed);
            int[] words = new Random(seed).ints(INVOCATIONS).toArray();
            int[] wanted = Arrays.stream(words).map(program::result).toArray();
            SpirvModule plain = Shaders.glsl(program.glsl(INVOCATIONS));
            SpirvModule optimized = Optimizer.run(plain, List.of("-O"), Location.of("test.comp"));
            assertArrayEquals(wanted, Shaders.results(Shaders.lower(plain), words), "seed " + seed);
            assertArrayEquals(wanted, Shaders.results(Shaders.lower(optimized), words), "optimized, seed " + seed);
        }
    }
}
