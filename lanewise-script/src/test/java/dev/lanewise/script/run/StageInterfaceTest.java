package dev.lanewise.script.run;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Kind;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes into a vertex shader, and from there into a fragment shader. */
class StageInterfaceTest {
    private static final String WHITE = "void main() { color = vec4(1); }";

    /** Returns a row of pixels across which v runs from 0, where w is 1, to 1, where w is 3. */
    private static Scene slope(String qualifier, String expression, String depth) {
        return new Scene(
                        4,
                        1,
                        "layout(location = 0) " + qualifier + " in float v; void main() { color = vec4(" + expression
                                + "); }")
                .vertex("layout(location = 0) in vec2 at; layout(location = 0) out float v;"
                        + "void main() { v = (at.x + 1) / 2; gl_Position = vec4(at, " + depth
                        + ", 1) * (1 + 2 * v); }");
    }

    @Test
    void interpolatesWithAndWithoutPerspective() {
        // With t across the screen, v = (t / 3) / (1 - t + t / 3), and 1 / w is that divisor.
        assertEquals("0.045 0.167 0.357 0.7", slope("", "v", "0").red());
        assertEquals("0.125 0.375 0.625 0.875", slope("noperspective", "v", "0").red());
        assertEquals("0.917 0.75 0.583 0.417", slope("", "gl_FragCoord.w", "0").red());
        assertEquals("0.125 0.375 0.625 0.875", slope("", "gl_FragCoord.z", "v").red());
        assertEquals(
                "0 0.1 0.25 0.5",
                slope("", "interpolateAtOffset(v, vec2(-0.5, 0))", "0").red());
    }

    @Test
    void clippingLeavesInterpolationAlone() {
        assertEquals("0 0.167 0.357 0", slope("", "v", "2 * v - 0.5").red());
        assertEquals(
                "0 0.375 0.625 0", slope("noperspective", "v", "2 * v - 0.5").red());
    }

    @Test
    void carriesBlocksArraysMatricesComponentsAndAllWidths() {
        String ports = """
                layout(location = 0) DIRECTION Block { mat2 m; flat ivec2 pair[2]; layout(location = 9) float late; } b;
                layout(location = 4, component = 2) flat DIRECTION uint packed;
                layout(location = 5) flat DIRECTION dvec3 wide;
                layout(location = 7) DIRECTION float16_t narrow;
                layout(location = 8) flat DIRECTION int16_t small;
                """;
        int[] data = new Scene(1, 1, ports.replace("DIRECTION", "in") + """
                void main() {
                  int[] all = {int(b.m[1][0]), b.pair[1].y, int(b.late), int(packed), int(wide.z - 1e15lf), int(narrow), small};
                  for (int n = 0; n < 7; n++) data[n] = all[n];
                }""")
                .covered(ports.replace("DIRECTION", "out"), """
                        b.m = mat2(1, 2, 3, 4); b.pair[1] = ivec2(5, -6); b.late = 7; packed = 8;
                        wide = dvec3(0, 0, 1e15lf + 9); narrow = 10.5hf; small = -11s;""")
                .words("data");
        assertArrayEquals(new int[] {3, -6, 7, 8, 9, 10, -11}, Arrays.copyOf(data, 7));
    }

    @ParameterizedTest
    @CsvSource({
        "POINT_LIST, 1 2 3 4 5 6 7 8",
        "LINE_LIST, 1 3 5 7",
        "LINE_STRIP, 1 2 3 4 5 6 7",
        "TRIANGLE_LIST, 1 4",
        "TRIANGLE_STRIP, 1 2 3 4 5 6",
        "TRIANGLE_FAN, 2 3 4 5 6 7",
        "LINE_LIST_WITH_ADJACENCY, 2 6",
        "LINE_STRIP_WITH_ADJACENCY, 2 3 4 5 6",
        "TRIANGLE_LIST_WITH_ADJACENCY, 1",
        "TRIANGLE_STRIP_WITH_ADJACENCY, 1 3"
    })
    void eachPrimitiveHasItsProvokingVertex(String topology, String expected) {
        int[] data = new Scene(64, 64, "layout(location = 0) flat in int v; void main() { data[gl_PrimitiveID] = v; }")
                .vertex("layout(location = 0) out int v; void main() { v = gl_VertexIndex + 1; gl_PointSize = 1;"
                        + "gl_Position = vec4(0.9 * cos(0.75 * v), 0.9 * sin(0.75 * v), 0, 1); }")
                .run("RUN p DRAW_ARRAY AS " + topology + " START_IDX 0 COUNT 8")
                .words("data");
        assertEquals(
                expected,
                String.join(
                        " ",
                        Arrays.stream(data)
                                .filter(v -> v > 0)
                                .mapToObj(Integer::toString)
                                .toList()));
    }

    @Test
    void fetchesByVertexAndByInstance() {
        int[] data = new Scene(1, 1, WHITE)
                .vertex("""
                        layout(location = 0) in vec4 a;
                        layout(location = 1) in int b;
                        void main() { data[2 * (gl_InstanceIndex - gl_BaseInstance) + gl_VertexIndex - 1] = b + int(round(255 * a.y + 10 * a.w)); }""")
                .declare("""
                        BUFFER a DATA_TYPE R8G8_UNORM DATA 0 1  0 2  0 3 END
                        BUFFER b DATA_TYPE int16 DATA -100 -200 -300 END""")
                .state("VERTEX_DATA a LOCATION 0\nVERTEX_DATA b LOCATION 1 RATE instance")
                .run("RUN p DRAW_ARRAY AS LINE_LIST START_IDX 1 COUNT 2 START_INSTANCE 1 INSTANCE_COUNT 2")
                .words("data");
        assertArrayEquals(new int[] {-188, -187, -288, -287}, Arrays.copyOf(data, 4));
    }

    @Test
    void pointsHaveCoordinatesAndTrianglesAFace() {
        Scene point = new Scene(2, 2, "void main() { color = vec4(gl_PointCoord.x + 10 * gl_PointCoord.y); }")
                .vertex("void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 2; }")
                .run("RUN p DRAW_ARRAY AS POINT_LIST START_IDX 0 COUNT 1");
        assertEquals("2.75 3.25 / 7.75 8.25", point.red());
        Scene face = new Scene(1, 1, "void main() { color = vec4(gl_FrontFacing ? 1 : 2); }");
        assertEquals("1", face.covered("", "").red());
        assertEquals("2", face.covered("", "gl_Position.x *= -1;").red());
    }

    @Test
    void distancesClipAndCull() {
        Scene scene = new Scene(4, 1, "in float gl_ClipDistance[1]; void main() { color = vec4(gl_ClipDistance[0]); }");
        String outputs = "out float gl_ClipDistance[1], gl_CullDistance[1];";
        String clip = "gl_ClipDistance[0] = 4 * uv.x - 2;";
        assertEquals(
                "0 0 0.5 1.5",
                scene.covered(outputs, clip + "gl_CullDistance[0] = uv.x - 1;").red());
        assertEquals(
                "0 0 0 0",
                scene.covered(outputs, clip + "gl_CullDistance[0] = -1;").red());
    }

    @Test
    void samplesAreShadedAndMaskedOneByOne() {
        Scene positions = new Scene(1, 1, """
                layout(location = 0) sample in float u;
                void main() { data[gl_SampleID] = int(round(1000 * u)) + 1000 * gl_SampleMaskIn[0]; color = vec4(gl_SamplePosition.y); }""");
        positions.covered("layout(location = 0) out float u;", "u = uv.x;").samples(4);
        assertArrayEquals(new int[] {1375, 2875, 4125, 8625}, Arrays.copyOf(positions.words("data"), 4));
        assertEquals("0.5", positions.red());
        Scene masked =
                new Scene(2, 1, "void main() { gl_SampleMask[0] = gl_FragCoord.x < 1 ? 7 : 8; color = vec4(1); }");
        assertEquals("0.75 0.25", masked.covered("", "").samples(4).red());
    }

    @Test
    void theCentroidLiesInsideThePrimitive() {
        // Only the sample at x = 0.125 is covered, and resolving divides by four.
        Scene scene = new Scene(1, 1, "layout(location = 0) centroid in float u; void main() { color = vec4(4 * u); }")
                .covered(
                        "layout(location = 0) out float u; out float gl_ClipDistance[1];",
                        "u = uv.x; gl_ClipDistance[0] = 0.25 - u;");
        assertEquals("0.125", scene.samples(4).red());
    }

    @ParameterizedTest
    @CsvSource({
        "'', '', VUID-RuntimeSpirv-OpEntryPoint-08743",
        "layout(location = 3) out int v;, v = 1;, VUID-RuntimeSpirv-OpEntryPoint-07754",
        "layout(location = 3) out float v; layout(location = 2) in float a;, v = a;, VUID-VkGraphicsPipelineCreateInfo-Input-07904"
    })
    void refusesStagesThatDoNotFit(String outputs, String statements, String rule) {
        Scene scene = new Scene(1, 1, "layout(location = 3) in float v; void main() { color = vec4(v); }");
        assertEquals(
                rule,
                scene.covered(outputs, statements)
                        .outcome()
                        .findings()
                        .getFirst()
                        .rule());
    }

    @Test
    void aHugeDrawRunsOutOfTime() {
        Outcome outcome = new Scene(1, 1, WHITE)
                .covered("", "")
                .run("RUN p DRAW_ARRAY AS TRIANGLE_LIST START_IDX 0 COUNT 2000000000 INSTANCE_COUNT 2000000000")
                .with(Settings.DEFAULT.withTimeout(Duration.ofMillis(200)))
                .outcome();
        assertEquals(Kind.TIMEOUT, outcome.findings().getFirst().kind());
    }
}
