package dev.lanewise.cli.kinds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PedanticTest {
    @TempDir
    Path folder = Path.of("");

    @Test
    void laneZeroMayBeEmpty() {
        String body = "results[me] = subgroupMax(gl_SubgroupInvocationID == 0 ? 1.0 : 0.0); // here";
        String script = Checked.compute("", body, "") + "EXPECT data IDX 4 EQ 1\n";

        assertEquals(List.of(), Checked.of(folder, "check", script).findings());
        Checked pedantic = Checked.of(folder, "check --pedantic --subgroup-size 32", script);
        assertEquals(List.of("error partial-subgroup"), pedantic.findings());
        assertTrue(pedantic.first("device").endsWith("--fill upper"));
    }

    /** The outer branch is uniform in each subgroup, but in the workgroup only if {@code limit} is 64. */
    @ParameterizedTest
    @CsvSource({
        "'', 32, true",
        "'', 64, false",
        "[[subgroup_uniform_control_flow]], 32, false",
        "[[maximally_reconverges]], 32, false"
    })
    void lanesRejoinOnlyWhereThatIsPromised(String attribute, int limit, boolean fails) {
        String body = """
                if (gl_SubgroupID * 32 < u + %d) {
                  float value = 0.0;
                  if (subgroupElect()) value = 5.0;
                  results[me] = subgroupMax(value); // here
                }""".formatted(limit);
        String script =
                Checked.compute("layout(local_size_x = 64) in;", body, "").replace("main()", "main() " + attribute)
                        + "EXPECT data IDX 4 EQ 5 5 5\n";

        Checked checked = Checked.of(folder, "check --pedantic --subgroup-size 32 --layout linear --fill full", script);
        assertEquals(fails ? List.of("error inactive-lane") : List.of(), checked.findings());
    }

    /** One pixel is covered, so the other three lanes of its quad are helpers or nothing. */
    @ParameterizedTest
    @CsvSource({"0.0, true", "dFdx(gl_FragCoord.y), false"})
    void helpersAreLaunchedOnlyForDerivatives(String zero, boolean fails) {
        String script = """
                SHADER vertex corners PASSTHROUGH
                SHADER fragment shade GLSL TARGET_ENV spv1.3
                #version 450
                #extension GL_KHR_shader_subgroup_arithmetic : require
                #extension GL_EXT_maximal_reconvergence : require
                layout(location = 0) out vec4 color;
                void main() [[maximally_reconverges]] {
                  color = vec4(subgroupMax(gl_HelperInvocation ? 1.0 : 0.0) + %s); // here
                }
                END
                BUFFER frame FORMAT R8G8B8A8_UNORM
                PIPELINE graphics pipe
                  ATTACH corners
                  ATTACH shade
                  FRAMEBUFFER_SIZE 1 1
                  BIND BUFFER frame AS color LOCATION 0
                END
                RUN pipe DRAW_RECT POS 0 0 SIZE 1 1
                EXPECT frame IDX 0 0 SIZE 1 1 EQ_RGBA 255 255 255 255
                """.formatted(zero);

        assertEquals(List.of(), Checked.of(folder, "check", script).findings());
        assertEquals(
                fails ? List.of("error helper-invocation") : List.of(),
                Checked.of(folder, "check --pedantic", script).findings());
    }
}
