package dev.lanewise.cli.kinds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrecisionTest {
    @TempDir
    Path folder = Path.of("");

    private Checked check(String command, String body, String expected) {
        String lines =
                "float one = f + 1.0, x = one + 0.000244140625;\n" + body + " // here\nresults[me] = 2.0 * (0.5 * y);";
        return Checked.of(folder, command, Checked.compute("", lines, "") + "EXPECT data IDX 4 " + expected + "\n");
    }

    /** The square of x is 1 + 2^-11 + 2^-24, of which a float holds the first two terms. */
    @ParameterizedTest
    @CsvSource(delimiter = '!', textBlock = """
            mediump ! mediump float a = 300.0 * one, b = a * a, y = sqrt(b); ! highp float a = 300.0 * one, y = sqrt(a * a); ! TOLERANCE 1 EQ 300
            mediump ! mediump int a = i + 300, b = a * a; float y = float(b); ! int a = i + 300; float y = float(a * a); ! EQ 90000
            flush ! float tiny = one * 1e-20, y = tiny * tiny > 0.0 ? 1.0 : 0.0; ! float tiny = one * 1e-10, y = tiny * tiny > 0.0 ? 1.0 : 0.0; ! EQ 1
            fused ! float y = x * x - 1.00048828125 == 0.0 ? 1.0 : 0.0; ! precise float d = x * x - 1.00048828125; float y = d == 0.0 ? 1.0 : 0.0; ! EQ 1
            unfused ! float y = fma(x, x, -1.00048828125) > 0.0 ? 1.0 : 0.0; ! float y = fma(x, x, -1.0) > 0.0 ? 1.0 : 0.0; ! EQ 1
            formula ! float y = tanh(100.0 * one); ! float y = tanh(min(100.0 * one, 10.0)); ! TOLERANCE 0.001 EQ 1
            formula ! float y = length(f16vec2(300.0 * one, 400.0)); ! float y = length(vec2(300.0 * one, 400.0)); ! TOLERANCE 1 EQ 500
            """)
    void warnsAtTheLineThatAPrecisionSpoils(String precision, String faulty, String sound, String expected) {
        Checked checked = check("check", faulty, expected);
        assertEquals(List.of("warning precision"), checked.findings());
        assertTrue(checked.first("device").endsWith("--precision " + precision), checked.first("device"));
        assertEquals(
                1,
                check("test --precision " + precision, faulty, expected).call().exitCode());
        assertEquals(List.of(), check("check", sound, expected).findings());
    }

    @Test
    void roundingIsSilentEvenWhereAnExpectationIsExact() {
        String third = "mediump float a = one, y = a / 3.0;";
        assertEquals(
                1,
                check("test --precision mediump", third, "EQ 0.33333334").call().exitCode());
        assertEquals(List.of(), check("check", third, "EQ 0.33333334").findings());
    }

    @ParameterizedTest
    @CsvSource({
        "'', equal, off, true",
        "'', less_or_equal, off, true",
        "invariant gl_Position;, equal, off, false",
        "'', less_or_equal, on, false",
        "'', less, off, false"
    })
    void positionsThatMustMatchNeedInvariant(String declaration, String compare, String writes, boolean warns) {
        String vertex = """
                SHADER vertex %s GLSL
                #version 450
                layout(location = 0) in vec4 corner;
                %s
                void main() { gl_Position = vec4(corner.xy, corner.x * 0.3 + 0.5, 1); } // here
                END
                """;
        String pipeline = """
                PIPELINE graphics %1$s
                  ATTACH %1$s
                  ATTACH shade
                  FRAMEBUFFER_SIZE 4 4
                  BIND BUFFER frame AS color LOCATION 0
                  BIND BUFFER depth AS depth_stencil
                  DEPTH
                    TEST on
                    WRITE %2$s
                    COMPARE_OP %3$s
                  END
                END
                """;
        String script = vertex.formatted("first", declaration) + vertex.formatted("second", declaration) + """
                SHADER fragment shade GLSL
                #version 450
                layout(location = 0) out vec4 color;
                void main() { color = vec4(1); }
                END
                BUFFER frame FORMAT R8G8B8A8_UNORM
                BUFFER depth FORMAT D32_SFLOAT
                """
                + pipeline.formatted("first", "on", "less") + pipeline.formatted("second", writes, compare) + """
                CLEAR first
                RUN first DRAW_RECT POS 0 0 SIZE 4 4
                RUN second DRAW_RECT POS 0 0 SIZE 4 4
                """;
        assertEquals(
                warns ? List.of("warning precision") : List.of(),
                Checked.of(folder, "check", script).findings());
    }
}
