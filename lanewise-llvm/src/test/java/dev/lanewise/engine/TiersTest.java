package dev.lanewise.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lanewise.device.Device;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Program;
import dev.lanewise.jit.Jit;
import dev.lanewise.llvm.Compilers;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Both tiers, behind the optimiser, give what the unoptimised program says. Raise {@code lanewise.programs} to search longer. */
class TiersTest {
    private static final int PROGRAMS = Integer.getInteger("lanewise.programs", 150);
    private static final Dim3[] SIZES = {
        new Dim3(64, 1, 1), new Dim3(8, 8, 1), new Dim3(5, 3, 1), new Dim3(16, 4, 1), new Dim3(4, 8, 1)
    };

    @Test
    void theInterpreterAgreesWithOneInvocationAtATime() {
        for (int seed = 0; seed < PROGRAMS; seed++) {
            check(seed, Jit.OFF);
        }
    }

    @Test
    void machineCodeAgreesWithOneInvocationAtATime() {
        List<Accelerator> compilers = Compilers.all();
        for (int seed = 0; seed < PROGRAMS / 6; seed++) {
            check(-1 - seed, compilers.get(seed % compilers.size()));
        }
    }

    private static void check(int seed, Accelerator jit) {
        Random random = new Random(seed * 7919L);
        Dim3 size = SIZES[random.nextInt(SIZES.length)];
        Dim3 groups = new Dim3(1 + random.nextInt(5), 1 + random.nextInt(3), 1);
        Device device = Programs.device(random);
        int invocations = (int) (size.volume() * groups.volume());
        Program program = RandomProgram.generate(random, size, invocations);
        int[] input = random.ints(512).toArray();
        int words = RandomProgram.OUTPUTS * invocations;
        assertArrayEquals(
                OneAtATime.run(program, groups, input, words),
                Programs.run(program, groups, device, jit, input, words),
                "seed " + seed);
    }
}
