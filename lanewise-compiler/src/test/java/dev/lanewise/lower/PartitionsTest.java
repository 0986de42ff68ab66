package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.check.Checker;
import dev.lanewise.device.Device;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Partitioned subgroup operations against loops over the lanes. */
class PartitionsTest {
    @ParameterizedTest
    @CsvSource({"0x55555555u << (id & 1), false", "0x55555555u, true", "3u << id, true"})
    void ballotsThatAreNoPartitionGiveAnUndefinedResult(String ballot, boolean reported) {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                #extension GL_NV_shader_subgroup_partitioned : require
                layout(local_size_x = 24) in;
                layout(binding = 0) buffer Results { uint results[]; };
                void main() {
                    uint id = gl_LocalInvocationIndex;
                    results[id] = subgroupPartitionedAddNV(id, uvec4(%s, id, 0, 0));
                }""".formatted(ballot)));
        Checker checker = new Checker();
        Shaders.run(shader, 1, Settings.DEFAULT.withObserver(checker), new Storage(96));
        assertEquals(
                reported ? List.of(Kind.UNDEFINED_ARITHMETIC) : List.of(),
                checker.findings().stream().map(Finding::kind).toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4, 32, 128})
    void eachSubsetIsCombinedApart(int size) {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                #extension GL_NV_shader_subgroup_partitioned : require
                #extension GL_KHR_shader_subgroup_ballot : require
                layout(local_size_x = 128) in;
                layout(binding = 0) readonly buffer Keys { float keys[]; };
                layout(binding = 1) buffer Results { ivec4 results[]; };
                void main() {
                    int id = int(gl_LocalInvocationIndex);
                    if (id % 7 == 3) return;
                    uvec4 subset = subgroupPartitionNV(vec2(keys[id], id / 100));
                    results[id] = ivec4(
                        subgroupBallotFindLSB(subset) + 1000 * subgroupBallotBitCount(subset),
                        subgroupPartitionedAddNV(id, subset),
                        subgroupPartitionedInclusiveXorNV(id, subset),
                        subgroupPartitionedExclusiveMaxNV(id, subset));
                }"""));
        float[] choices = {0f, -0f, 1, 2, Float.NaN};
        int[] keys = new SplittableRandom(size)
                .ints(128, 0, choices.length)
                .map(n -> Float.floatToRawIntBits(choices[n]))
                .toArray();
        int[] expected = new int[4 * 128];
        for (int id = 0; id < 128; id++) {
            int own = id;
            int[] subset = IntStream.range(id / size * size, id / size * size + size)
                    .filter(other -> other % 7 != 3 && other / 100 == own / 100)
                    .filter(other ->
                            other == own || Float.intBitsToFloat(keys[other]) == Float.intBitsToFloat(keys[own]))
                    .toArray();
            if (id % 7 != 3) {
                expected[4 * id] = subset[0] % size + 1000 * subset.length;
                expected[4 * id + 1] = IntStream.of(subset).sum();
                expected[4 * id + 2] =
                        IntStream.of(subset).filter(other -> other <= own).reduce(0, (a, b) -> a ^ b);
                expected[4 * id + 3] =
                        IntStream.of(subset).filter(other -> other < own).max().orElse(Integer.MIN_VALUE);
            }
        }
        Storage results = new Storage(4 * expected.length);
        Shaders.run(
                shader,
                1,
                Settings.DEFAULT.withDevice(Device.DEFAULT.withSubgroupSize(size)),
                Storage.of(keys),
                results);
        assertArrayEquals(expected, results.toInts());
    }
}
