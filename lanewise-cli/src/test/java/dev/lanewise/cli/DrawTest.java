package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code run} on fragment shaders, and the picture of helpers. */
class DrawTest {
    private static final String GRADIENT = """
            #version 450
            layout(location = 2) in vec2 uv;
            layout(location = 0) out vec4 color;
            layout(location = 1) out int row;
            void main() { color = vec4(uv, gl_FrontFacing, 1); row = -int(gl_FragCoord.y); }""";

    @TempDir
    Path folder;

    private Call run(Object... options) throws IOException {
        Path shader = Files.writeString(folder.resolve("a.frag"), GRADIENT);
        return Call.of(
                Stream.concat(Stream.of("run", shader), Stream.of(options)).toArray());
    }

    private static int[] pixels(Path png, int width, int height) throws IOException {
        return ImageIO.read(png.toFile()).getRGB(0, 0, width, height, null, 0, width);
    }

    @Test
    void drawsTheWholeFrame() throws IOException {
        Path color = folder.resolve("color.png");
        Path rows = folder.resolve("rows.bin");
        Call call = run("--size", "2x2", "--save", "color=" + color, "--save", "color1=" + rows);
        assertEquals(0, call.exitCode(), call.err());
        assertArrayEquals(new int[] {0xFF4040FF, 0xFFBF40FF, 0xFF40BFFF, 0xFFBFBFFF}, pixels(color, 2, 2));
        assertEquals(-1, Files.readAllBytes(rows)[2 * 16]);
    }

    @Test
    void showsTheHelpersOfSmallPrimitives() throws IOException {
        Path vertex = Files.writeString(folder.resolve("a.vert"), """
                #version 450
                layout(location = 2) out vec2 uv;
                void main() { uv = vec2(0); gl_Position = vec4(-0.75 + 0.5 * gl_VertexIndex, -0.5, 0, 1); gl_PointSize = 1; }""");
        Path picture = folder.resolve("helpers.png");
        Call call = run(
                "--size",
                "4x2",
                "--vertex",
                vertex,
                "--vertices",
                2,
                "--topology",
                "point-list",
                "--helper-image",
                picture);
        assertTrue(call.out().contains("6 of 8 fragment lanes (75.0%) were helpers"), call.out() + call.err());
        int one = 0xFF2C7BB6;
        int two = 0xFF2CA25F;
        int none = 0xFF000000;
        assertArrayEquals(new int[] {one, one, none, none, two, two, none, none}, pixels(picture, 4, 2));
    }

    @ParameterizedTest
    @CsvSource({
        "--seed 1, --size",
        "--size 0x4, from 1 to",
        "--size 99999x4, from 1 to",
        "--size 4, is not a size",
        "--size 4x4:RGB, is not a format",
        "--size 4x4:D16_UNORM, cannot be a colour attachment",
        "--size 16384x16384, MiB",
        "--size 4x4 --helper-image a.txt, .png"
    })
    void refusesAWrongCall(String options, String message) throws IOException {
        Call call = run((Object[]) options.split(" "));
        assertEquals(2, call.exitCode());
        assertTrue((call.out() + call.err()).contains(message), call.out() + call.err());
    }
}
