package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.device.Device;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs shaders that compare their own results with values from the specifications. */
class SelfCheckingTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "functions.comp",
                "control-flow.comp",
                "atomics.comp",
                "layouts.comp",
                "dot-products.comp",
                "matrices.comp"
            })
    void everyCheckHolds(String name) {
        assertChecksHold(Shaders.lower(Shaders.resource(name)), Device.DEFAULT);
    }

    @Test
    void subgroupOperationsMatchLoopsOverTheLanesAtEverySize() {
        Lowered shader = Shaders.lower(Shaders.resource("subgroups.comp"));
        for (int size = 1; size <= Device.MAX_SUBGROUP_SIZE; size *= 2) {
            assertChecksHold(shader, Device.DEFAULT.withSubgroupSize(size));
        }
    }

    @Test
    void instructionsThatGlslangSeldomEmitsGiveTheirResults() {
        assertArrayEquals(
                new int[] {-24, 7, 5, 8, 1, 10, 0, 12, 6}, Shaders.results(Shaders.valid("rare.spvasm"), new int[9]));
    }

    private static void assertChecksHold(Lowered shader, Device device) {
        Storage verdict = new Storage(4 * 34);
        Shaders.run(shader, 1, Settings.DEFAULT.withDevice(device), Storage.of(0), verdict);
        int[] words = verdict.toInts();
        List<Integer> lines =
                Arrays.stream(words).skip(2).limit(words[1]).distinct().boxed().toList();
        assertEquals(List.of(), lines, "lines that fail on " + device);
        assertTrue(words[0] > 0, "no check ran");
    }
}
