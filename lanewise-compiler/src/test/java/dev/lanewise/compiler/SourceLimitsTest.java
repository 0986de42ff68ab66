package dev.lanewise.compiler;

import static dev.lanewise.compiler.ShaderLoaderTest.glsl;
import static dev.lanewise.compiler.ShaderLoaderTest.shader;
import static dev.lanewise.compiler.ShaderOptions.DEFAULT;
import static dev.lanewise.compiler.TextFilesTest.refusal;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.report.Location;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SourceLimitsTest {
    private static String doubling(int levels) {
        return "#define A0 data[1]\n"
                + IntStream.range(0, levels)
                        .mapToObj(n -> "#define A" + (n + 1) + " (A" + n + " + A" + n + ")\n")
                        .collect(Collectors.joining());
    }

    private static void assertCompiles(String head, String body) {
        assertEquals(1, glsl(shader(head, body), DEFAULT).entryPoints().size());
    }

    @Test
    void refusesMacrosThatExplode() {
        refusal(() -> glsl(shader(doubling(40), "data[0] = A40;"), DEFAULT), "macros expanded");
        refusal(() -> glsl(shader(doubling(40) + "#if A40\n#endif", ""), DEFAULT), "macros expanded");
        refusal(() -> glsl(shader(doubling(13), "data[0] = A13;".repeat(100)), DEFAULT), "the shader is over");
        String nested = "data[0] = " + "TWICE(0,\n".repeat(40) + "1u" + ")".repeat(40) + ";";
        assertEquals(
                new Location("a.comp", 5),
                refusal(() -> glsl(shader("#define TWICE(unused, x) x + x", nested), DEFAULT), "macros expanded")
                        .location());
    }

    @Test
    void seesMacrosInIncludes() {
        ShaderOptions options = DEFAULT.withVirtualFile("lib/h.glsl", new SourceText("h", 1, doubling(40)));
        refusal(() -> glsl(shader("#include <lib/h.glsl>", "data[0] = A40;"), options), "macros expanded");
    }

    @Test
    void refusesDeepTrees() {
        refusal(() -> glsl(shader("", "{".repeat(3000) + "}".repeat(3000)), DEFAULT), "nest");
        refusal(() -> glsl(shader("", "uint x = 1u; data[0] = x" + "+x".repeat(150_000) + ";"), DEFAULT), "expression");
    }

    @Test
    void refusesIncludesThatExplode() {
        ShaderOptions doubling = DEFAULT.withVirtualFile("0", new SourceText("0", 1, ""));
        for (int n = 0; n < 40; n++) {
            doubling = doubling.withVirtualFile(
                    "" + (n + 1), new SourceText("h", 1, ("#include <" + n + ">\n").repeat(2)));
        }
        ShaderOptions options = doubling;
        refusal(() -> glsl(shader("#include <40>", ""), options), "limit of 10000 files");
    }

    @Test
    void recognisesTypesThatMayRunAway() {
        String nested = IntStream.range(0, 9)
                .mapToObj(n -> "struct S" + (n + 1) + " { S" + n + " a, b; };")
                .collect(Collectors.joining());
        assertTrue(outsized("struct S0 { uint a; };" + nested));
        assertTrue(outsized("uint a[100000000];"));
        assertTrue(outsized("uint a" + "[2]".repeat(9) + ";"));
        assertFalse(outsized("struct S { uint a[4096][2]; }; struct T { S s; }; const uint k = 100000000u;"));
    }

    private static boolean outsized(String head) {
        return SourceLimits.check(new SourceText("a.comp", 1, shader(head, "")), DEFAULT);
    }

    @Test
    void acceptsWhatOnlyLooksLarge() {
        assertCompiles(doubling(40), "data[0] = A3; // A40\n/* A40 */");
        assertCompiles(
                "#define STEP(sum, x) (sum + x * x * x * x)",
                "data[0] = " + "STEP(".repeat(40) + "0u" + ", 2u)".repeat(40) + ";");
        assertCompiles(
                "#define data data\n#if 0\n#include <absent>\n#endif",
                "data[0] = " + "(".repeat(1000) + "1u" + ")".repeat(1000) + ";");
        String table = "const uint table[] = uint[](" + "1u + 2u, ".repeat(41_000) + "3u);";
        assertCompiles(table, "data[0] = table[7];");
    }
}
