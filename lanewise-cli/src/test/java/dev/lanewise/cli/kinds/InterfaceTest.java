package dev.lanewise.cli.kinds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterfaceTest {
    @TempDir
    Path folder = Path.of("");

    private List<String> image(String declaration, String access, String format, String use) {
        String more = "IMAGE image FORMAT " + format
                + " DIM_2D WIDTH 32 HEIGHT 1 FILL 0\nSAMPLER nearest|BIND BUFFER image AS " + use
                + " DESCRIPTOR_SET 0 BINDING 1";
        return Checked.of(folder, "check", Checked.compute(declaration, access + " // here", more))
                .findings();
    }

    @ParameterizedTest
    @CsvSource({
        "rgba8, R8G8B8A8_UNORM, B8G8R8A8_UNORM",
        "rgba16f, R16G16B16A16_SFLOAT, R32G32B32A32_SFLOAT",
        "r32f, R32_SFLOAT, R16G16_SFLOAT"
    })
    void comparesAStorageImageWithItsQualifier(String qualifier, String right, String wrong) {
        String declaration = "layout(binding = 1, " + qualifier + ") uniform writeonly image2D image;";
        String store = "imageStore(image, ivec2(me, 0), vec4(f));";
        assertEquals(List.of(), image(declaration, store, right, "storage_image"));
        assertEquals(List.of("error interface"), image(declaration, store, wrong, "storage_image"));
        assertEquals(List.of(), image(declaration.replace(", " + qualifier, ""), store, wrong, "storage_image"));
    }

    @Test
    void comparesASampledImageWithItsType() {
        String declaration = "layout(binding = 1) uniform isampler2D image;";
        String fetch = "results[me] = texelFetch(image, ivec2(me, 0), 0).x;";
        String use = "combined_image_sampler SAMPLER nearest";
        assertEquals(List.of(), image(declaration, fetch, "R32_SINT", use));
        assertEquals(List.of("error interface"), image(declaration, fetch, "R32_UINT", use));
        assertTrue(image(declaration, fetch, "R32_SFLOAT", use).contains("error interface"));
    }

    @Test
    void judgesOnlyTheElementsThatAreAccessed() {
        String more = """
                IMAGE a FORMAT R32_SFLOAT DIM_2D WIDTH 32 HEIGHT 1 FILL 0
                IMAGE b FORMAT R8G8B8A8_UNORM DIM_2D WIDTH 32 HEIGHT 1 FILL 0
                |BIND BUFFER_ARRAY a b AS storage_image DESCRIPTOR_SET 0 BINDING 1""";
        String script = Checked.compute(
                "layout(binding = 1, r32f) uniform image2D images[2];",
                "results[me] = imageLoad(images[i], ivec2(me, 0)).x; // here",
                more);
        assertEquals(List.of(), Checked.of(folder, "test --check", script).findings());
        assertEquals(
                List.of("error interface"),
                Checked.of(folder, "test --check", script.replace("[i]", "[i + 1]"))
                        .findings());
    }

    @ParameterizedTest
    @CsvSource({
        "uvec4, R8G8B8A8_UNORM, off, error",
        "vec4, R32_UINT, off, error",
        "ivec4, R32_UINT, off, error",
        "uvec4, R32_UINT, off,",
        "vec4, R8G8B8A8_SRGB, on,",
        "vec2, R16G16_SFLOAT, off,",
        "vec3, R8G8B8A8_UNORM, off, warning",
        "vec3, R8G8B8A8_UNORM, on, error"
    })
    void comparesAnOutputWithItsAttachment(String type, String format, String blends, String severity) {
        String script =
                """
                SHADER vertex corners PASSTHROUGH
                SHADER fragment shade GLSL
                #version 450
                layout(location = 0) out %1$s color;
                void main() { color = %1$s(1); } // here
                END
                BUFFER frame FORMAT %2$s
                PIPELINE graphics pipe
                  ATTACH corners
                  ATTACH shade
                  FRAMEBUFFER_SIZE 4 4
                  BIND BUFFER frame AS color LOCATION 0
                  %3$s
                END
                RUN pipe DRAW_RECT POS 0 0 SIZE 4 4
                """.formatted(type, format, blends.equals("on") ? "BLEND\nSRC_COLOR_FACTOR src_alpha\nEND" : "");
        assertEquals(
                severity == null ? List.of() : List.of(severity + " interface"),
                Checked.of(folder, "check", script).findings());
    }

    @Test
    void comparesAnInputWithItsAttribute() {
        String script = """
                SHADER vertex place GLSL
                #version 450
                layout(location = 0) in ivec2 corner;
                void main() { gl_Position = vec4(corner, 0, 1); } // here
                END
                SHADER fragment shade GLSL
                #version 450
                layout(location = 0) out vec4 color;
                void main() { color = vec4(1); }
                END
                BUFFER corners DATA_TYPE vec2<int32> DATA 0 0 1 0 0 1 END
                BUFFER frame FORMAT R8G8B8A8_UNORM
                PIPELINE graphics pipe
                  ATTACH place
                  ATTACH shade
                  FRAMEBUFFER_SIZE 4 4
                  VERTEX_DATA corners LOCATION 0
                  BIND BUFFER frame AS color LOCATION 0
                END
                RUN pipe DRAW_ARRAY AS TRIANGLE_LIST START_IDX 0 COUNT 3
                """;
        assertEquals(List.of(), Checked.of(folder, "check", script).findings());
        assertEquals(
                List.of("error interface"),
                Checked.of(folder, "check", script.replace("<int32>", "<uint32>"))
                        .findings());
    }
}
