package dev.lanewise.script.run;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.device.Device;
import dev.lanewise.device.Discard;
import dev.lanewise.device.Helpers;
import dev.lanewise.device.Packing;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Kind;
import dev.lanewise.script.Samples;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Quads, helper invocations and subgroups in draws. */
class HelpersTest {
    private static final String ONE_PIXEL = "RUN p DRAW_RECT POS 1 0 SIZE 1 1";
    private static final Device DEMOTING = Device.DEFAULT.withDiscard(Discard.DEMOTE);

    private static Scene quad(String statements) {
        return new Scene(2, 2, "void main() { ivec2 p = ivec2(gl_FragCoord); " + statements + " }").covered("", "");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4, 32, 128})
    void uncoveredLanesRunAsHelpersWithoutEffect(int size) {
        Scene scene = new Scene(2, 2, """
                void main() {
                  int seen = int(gl_HelperInvocation) + 2 * gl_SampleMaskIn[0];
                  atomicAdd(data[4], 1);
                  data[0] = subgroupQuadBroadcast(seen, 0);
                  data[1] = subgroupQuadBroadcast(seen, 1);
                  data[2] = subgroupQuadBroadcast(seen, 2);
                  data[3] = int(gl_SubgroupInvocationID);
                  color = vec4(1);
                }""").run(ONE_PIXEL).on(Device.DEFAULT.withSubgroupSize(size));
        assertArrayEquals(new int[] {1, 2, 1, 1, 1}, Arrays.copyOf(scene.words("data"), 5));
        assertEquals("0 1 / 0 0", scene.red());
    }

    @Test
    void helpersCountInSubgroupOperationsOnlyWhereTheDeviceSays() {
        Scene scene = new Scene(2, 2, "void main() { color = vec4(subgroupAdd(1)); }").run(ONE_PIXEL);
        assertEquals("0 4 / 0 0", scene.red());
        assertEquals(
                "0 1 / 0 0",
                scene.on(Device.DEFAULT.withHelpers(Helpers.INACTIVE)).red());
    }

    @Test
    void maximalReconvergenceKeepsHelpersActive() {
        Scene scene = new Scene(2, 2, """
                #extension GL_EXT_maximal_reconvergence : require
                void main() [[maximally_reconverges]] { color = vec4(subgroupAdd(1)); }""");
        assertEquals(
                "0 4 / 0 0",
                scene.run(ONE_PIXEL)
                        .on(Device.DEFAULT.withHelpers(Helpers.INACTIVE))
                        .red());
    }

    @Test
    void packingDecidesWhichLanesQuadsGet() {
        Scene scene = new Scene(6, 1, "void main() { color = vec4(gl_SubgroupInvocationID); }")
                .vertex("void main() { gl_Position = vec4((gl_VertexIndex - 1) / 1.5, 0, 0, 1); gl_PointSize = 2; }")
                .run("RUN p DRAW_ARRAY AS POINT_LIST START_IDX 0 COUNT 3");
        assertEquals("0 1 4 5 8 9", scene.red());
        assertEquals(
                "0 1 0 1 0 1",
                scene.on(Device.DEFAULT.withPacking(Packing.PRIMITIVE)).red());
        assertEquals(
                "4 5 12 13 20 21",
                scene.on(Device.DEFAULT.withPacking(Packing.SPARSE)).red());
    }

    @Test
    void fineDerivativesAreOfTheLanesOwnRowOrColumn() {
        String value = "float v = float[](1, 3, 10, 30)[2 * p.y + p.x]; ";
        assertEquals("2 2 / 20 20", quad(value + "color = vec4(dFdxFine(v));").red());
        assertEquals("9 27 / 9 27", quad(value + "color = vec4(dFdyFine(v));").red());
        assertEquals(
                "11 29 / 29 47", quad(value + "color = vec4(fwidthFine(-v));").red());
        assertEquals(
                "11 11 / 11 11",
                quad(value + "color = vec4(dFdxCoarse(v) + dFdyCoarse(v));").red());
    }

    @Test
    void computeShadersTakeDerivativesWithinTheirGroups() {
        Outcome outcome = CompiledScript.of(Samples.amber("""
                SHADER compute c GLSL TARGET_ENV spv1.3
                #version 450
                #extension GL_NV_compute_shader_derivatives : require
                layout(local_size_x = 4, local_size_y = 2, derivative_group_quadsNV) in;
                layout(binding = 0) buffer Data { float data[]; };
                void main() {
                  float v = gl_LocalInvocationIndex * gl_LocalInvocationIndex;
                  data[gl_LocalInvocationIndex] = dFdxFine(v) + 100 * dFdyFine(v);
                }
                END
                BUFFER data DATA_TYPE float SIZE 8 FILL 0
                PIPELINE compute p
                ATTACH c
                BIND BUFFER data AS storage DESCRIPTOR_SET 0 BINDING 0
                END
                RUN p 1 1 1
                EXPECT data IDX 0 EQ 1601 2401 3205 4005 1609 2409 3213 4013
                """), true).run(Settings.DEFAULT);
        assertEquals(List.of(), outcome.findings());
    }

    @Test
    void aKilledLaneGoesOnOnlyWhereTheDeviceDemotes() {
        Scene scene = quad("if (p == ivec2(0)) discard; atomicAdd(data[0], 1); color = vec4(subgroupAdd(1));");
        assertEquals("0 3 / 3 3", scene.red());
        assertEquals("0 4 / 4 4", scene.on(DEMOTING).red());
        assertEquals(3, scene.words("data")[0]);
    }

    @Test
    void aKillInsideACallAndASwitchGoesOnAfterThem() {
        Scene scene = new Scene(2, 2, """
                float pick(int n) {
                  float v = 5;
                  switch (n) { case 0: discard; case 1: v = 6; break; default: v = 7; }
                  return v;
                }
                void main() { color = vec4(subgroupQuadSwapHorizontal(pick(int(gl_FragCoord.x)))); }""");
        assertEquals("0 5 / 0 5", scene.covered("", "").on(DEMOTING).red());
    }

    @Test
    void demotionShowsInLaterQuestions() {
        Scene scene = quad("""
                bool before = helperInvocationEXT();
                if (p.x == 0) demote;
                color = vec4(subgroupQuadSwapHorizontal(int(before) + 2 * int(helperInvocationEXT())));""");
        assertEquals("0 2 / 0 2", scene.red());
    }

    @Test
    void aQuadOfHelpersLeavesItsLoop() {
        for (String statements : List.of(
                "while (data[0] == 0) { if (p.x >= 0) discard; } color = vec4(1);",
                "if (p.x >= 0) demote; while (data[0] == 0) { } color = vec4(1);")) {
            assertEquals("0 0 / 0 0", quad(statements).on(DEMOTING).red());
        }
    }

    @Test
    void anEndlessLoopRunsOutOfTime() {
        Settings brief = Settings.DEFAULT.withTimeout(Duration.ofMillis(200));
        Outcome outcome =
                quad("while (data[0] == 0) { } color = vec4(1);").with(brief).outcome();
        assertEquals(Kind.TIMEOUT, outcome.findings().getFirst().kind());
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 16, 128})
    void verticesHaveSubgroupsToo(int size) {
        int[] data = new Scene(1, 1, "void main() { color = vec4(1); }")
                .vertex("""
                        void main() {
                          int lane = int(gl_SubgroupInvocationID);
                          data[gl_VertexIndex] = 1000 * int(gl_SubgroupSize) + subgroupExclusiveAdd(1) - lane;
                        }""")
                .run("RUN p DRAW_ARRAY AS TRIANGLE_LIST START_IDX 0 COUNT 64")
                .on(Device.DEFAULT.withSubgroupSize(size))
                .words("data");
        assertEquals(
                List.of(1000 * size), Arrays.stream(data).distinct().boxed().toList());
    }
}
