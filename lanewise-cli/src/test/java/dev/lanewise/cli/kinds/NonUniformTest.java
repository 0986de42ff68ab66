package dev.lanewise.cli.kinds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NonUniformTest {
    private static final String DECLARATIONS = """
            layout(binding = 1) buffer Row { float value; } rows[2];
            layout(binding = 2) uniform texture2D images[2];
            layout(binding = 3) uniform sampler nearest;
            layout(binding = 4, r32ui) uniform uimage2D counters[2];
            layout(push_constant) uniform Push { float table[2]; vec2 pair; };
            """;
    private static final String BINDINGS = """
            BUFFER a DATA_TYPE float SIZE 4 FILL 0
            BUFFER b DATA_TYPE float SIZE 4 FILL 0
            IMAGE c FORMAT R32_SFLOAT DIM_2D WIDTH 1 HEIGHT 1 FILL 0
            IMAGE d FORMAT R32_UINT DIM_2D WIDTH 1 HEIGHT 1 FILL 0
            IMAGE e FORMAT R32_UINT DIM_2D WIDTH 1 HEIGHT 1 FILL 0
            SAMPLER nearest
            |BIND BUFFER_ARRAY a b AS storage DESCRIPTOR_SET 0 BINDING 1
            BIND BUFFER_ARRAY c c AS sampled_image DESCRIPTOR_SET 0 BINDING 2
            BIND SAMPLER nearest DESCRIPTOR_SET 0 BINDING 3
            BIND BUFFER_ARRAY d e AS storage_image DESCRIPTOR_SET 0 BINDING 4
            BIND BUFFER a AS push_constant""";

    @TempDir
    Path folder = Path.of("");

    private List<String> findings(String command, String value) {
        return Checked.of(
                        folder,
                        command,
                        Checked.compute(DECLARATIONS, "results[me] = float(" + value + "); // here", BINDINGS))
                .findings();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            rows[me & 1].value; rows[nonuniformEXT(me & 1)].value + rows[u].value
            textureLod(sampler2D(images[me & 1], nearest), vec2(0), 0).x; textureLod(nonuniformEXT(sampler2D(images[me & 1], nearest)), vec2(0), 0).x
            imageAtomicAdd(counters[me & 1], ivec2(0), 1u); imageAtomicAdd(counters[nonuniformEXT(me & 1)], ivec2(0), 1u)
            imageLoad(counters[me & 1], ivec2(0)).x; (me & 1) == 0 ? imageLoad(counters[me & 1], ivec2(0)).x : 0
            table[me & 1]; table[u] + pair[me & 1]
            subgroupBroadcast(f, me ^ 1); subgroupBroadcast(f, u) + subgroupShuffle(f, me ^ 1)
            subgroupQuadBroadcast(f, me & 3); subgroupQuadBroadcast(f, u + 3)
            subgroupRotate(f, me); subgroupRotate(f, u + 1)
            subgroupInverseBallot(uvec4(me)); subgroupInverseBallot(subgroupBallot(me > 3))
            """)
    void findsAnOperandThatDiffersBetweenLanes(String faulty, String sound) {
        assertEquals(List.of("error non-uniform"), findings("test --check", faulty));
        assertEquals(List.of(), findings("test --check", sound));
    }

    @Test
    void anIndexMayDifferBetweenSubgroups() {
        assertEquals(List.of(), findings("test --check --subgroup-size 16", "rows[me / 16].value"));
        assertTrue(findings("check", "rows[me / 16].value").contains("error non-uniform"));
    }
}
