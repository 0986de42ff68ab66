package dev.lanewise.script.run;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.pipeline.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HelperImageStoresTest {
    /** Nine pixels lie in four quads, whose helpers fill row 0 and column 0. */
    private static final String SCRIPT = """
            #!amber
            SHADER vertex corners PASSTHROUGH
            SHADER fragment marks GLSL
            #version 450
            layout(binding = 0, r32ui) uniform uimage2D counter;
            layout(binding = 1, rgba8) uniform image2D marked;
            layout(location = 0) out vec4 color;
            void main() {
              imageAtomicAdd(counter, ivec2(0), 1);
              imageStore(marked, ivec2(gl_FragCoord.xy), vec4(1));
              color = vec4(dFdx(gl_FragCoord.x));
            }
            END
            IMAGE counter FORMAT R32_UINT DIM_2D WIDTH 1 HEIGHT 1 FILL 0
            IMAGE marked FORMAT R8G8B8A8_UNORM DIM_2D WIDTH 8 HEIGHT 8 FILL 0
            PIPELINE graphics draw
              ATTACH corners
              ATTACH marks
              FRAMEBUFFER_SIZE 8 8
              BIND BUFFER counter AS storage_image DESCRIPTOR_SET 0 BINDING 0
              BIND BUFFER marked AS storage_image DESCRIPTOR_SET 0 BINDING 1
            END
            RUN draw DRAW_RECT POS 1 1 SIZE 3 3
            EXPECT counter IDX 0 EQ 9
            EXPECT marked IDX 0 0 SIZE 8 1 EQ_RGBA 0 0 0 0
            EXPECT marked IDX 1 1 SIZE 3 3 EQ_RGBA 255 255 255 255
            """;

    @Test
    void helpersChangeNoImage(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("helpers.amber"), SCRIPT);
        assertEquals(
                List.of(), CompiledScript.load(file, true).run(Settings.DEFAULT).findings());
    }
}
