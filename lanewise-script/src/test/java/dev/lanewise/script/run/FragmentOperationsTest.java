package dev.lanewise.script.run;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Kind;
import dev.lanewise.script.parse.ScriptParser;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tests and the blending around a fragment shader. */
class FragmentOperationsTest {
    private static final String DEPTH_TEST = """
            BIND BUFFER depth AS depth_stencil
            DEPTH
              TEST on
              WRITE on
              COMPARE_OP less
            END
            """;

    /** Draws depths from 0 to 1 across four pixels, over a cleared depth of a half. */
    private static Scene ramp(String format, String fragment) {
        return new Scene(4, 1, fragment)
                .covered("", "gl_Position.z = uv.x;")
                .declare("BUFFER depth FORMAT " + format)
                .state(DEPTH_TEST)
                .run("CLEAR_DEPTH p 0.5\nCLEAR p\nRUN p DRAW_ARRAY AS TRIANGLE_LIST START_IDX 0 COUNT 3");
    }

    /** Runs a VkScript of four pixels a side, which draws the colour of its push constants and must pass. */
    private static void assertPasses(String requirements, String sections) {
        String script = "[require]\nfbsize 4 4\n" + requirements + """

                [vertex shader passthrough]
                [fragment shader]
                #version 450
                layout(push_constant) uniform P { vec4 given; };
                layout(location = 0) out vec4 color;
                void main() { color = given; }
                """ + sections;
        CompiledScript compiled = CompiledScript.of(ScriptParser.parse(Path.of("a.vkscript"), script), true);
        assertEquals(List.of(), compiled.run(Settings.DEFAULT).findings());
    }

    @ParameterizedTest
    @ValueSource(strings = {"D16_UNORM", "D24_UNORM_S8_UINT", "D32_SFLOAT", "D32_SFLOAT_S8_UINT"})
    void testsTheInterpolatedOrTheWrittenDepth(String format) {
        assertEquals("1 1 0 0", ramp(format, "void main() { color = vec4(1); }").red());
        assertEquals(
                "0 0 1 1",
                ramp(format, "void main() { color = vec4(1); gl_FragDepth = 1 - gl_FragCoord.z; }")
                        .red());
    }

    @Test
    void onlyEarlyTestsHideSideEffectsAndOutliveADiscard() {
        String main = "void main() { atomicAdd(data[0], 1); if (gl_FragCoord.x < 1) discard; }";
        Scene late = ramp("D32_SFLOAT", main);
        Scene early = ramp("D32_SFLOAT", "layout(early_fragment_tests) in;" + main);
        assertEquals(4, late.words("data")[0]);
        assertEquals(2, early.words("data")[0]);
        assertEquals(0.5f, Float.intBitsToFloat(late.words("depth")[0]));
        assertEquals(0.125f, Float.intBitsToFloat(early.words("depth")[0]));
    }

    @Test
    void theShaderMayExportTheStencilReference() {
        Scene scene = new Scene(4, 1, "void main() { gl_FragStencilRefARB = 0x110 + int(gl_FragCoord.x); }")
                .declare("BUFFER stencil FORMAT S8_UINT")
                .state("""
                        BIND BUFFER stencil AS depth_stencil
                        STENCIL front_and_back
                          TEST on
                          PASS_OP replace
                          COMPARE_OP always
                          WRITE_MASK 254
                        END""");
        assertArrayEquals(new int[] {0x12121010}, scene.words("stencil"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void everyPixelSeesThePrimitivesInOrder(int threads) {
        // Blending halves what is there and adds the triangle's number, which any other order would get wrong.
        int[] frame = new Scene(
                        5, 35, "layout(location = 0) flat in int n; void main() { color = vec4(n, 0, 0, 0.5); }")
                .covered("layout(location = 0) out int n;", "n = gl_InstanceIndex;")
                .state("BLEND\nSRC_COLOR_FACTOR one\nDST_COLOR_FACTOR src_alpha\nEND")
                .run("RUN p DRAW_ARRAY AS TRIANGLE_LIST START_IDX 0 COUNT 3 INSTANCE_COUNT 12000")
                .with(Settings.DEFAULT.withThreads(threads))
                .words("frame");
        for (int pixel = 0; pixel < 5 * 35; pixel++) {
            assertEquals(2 * 11999 - 2, Float.intBitsToFloat(frame[4 * pixel]), 0.01);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "blendEnable true; srcColorBlendFactor VK_BLEND_FACTOR_SRC_ALPHA; dstColorBlendFactor VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA, 0.36 0.32 0.72",
        "blendEnable true; dstColorBlendFactor VK_BLEND_FACTOR_ONE; colorBlendOp VK_BLEND_OP_REVERSE_SUBTRACT, 0 0.4 0.4",
        "blendEnable true; colorBlendOp VK_BLEND_OP_MAX, 1 0.4 0.8",
        "logicOpEnable true; logicOp VK_LOGIC_OP_XOR, 0.8 0.4 0.667",
        "logicOpEnable true; logicOp VK_LOGIC_OP_AND_REVERSE, 0.8 0 0.133",
        "colorWriteMask VK_COLOR_COMPONENT_G_BIT, 0.2 0 0.8",
        "rasterizerDiscardEnable true, 0.2 0.4 0.8",
        "cullMode VK_CULL_MODE_FRONT_AND_BACK, 0.2 0.4 0.8"
    })
    void combinesWithWhatIsThere(String state, String expected) {
        assertPasses("", """
                [test]
                clear color 0.2 0.4 0.8 1
                clear
                %s
                uniform vec4 0 2 -1 0.4 0.2
                draw rect -1 -1 2 2
                tolerance 0.005
                probe all rgb %s
                """.formatted(state.replace("; ", "\n"), expected));
    }

    @Test
    void blendsWithASecondSource() {
        Scene scene = new Scene(1, 1, """
                layout(location = 0, index = 1) out vec4 other;
                void main() { color = vec4(3); other = vec4(0.25, 0, 0, 5); }""")
                .state("BLEND\nSRC_COLOR_FACTOR src1_alpha\nDST_COLOR_FACTOR one_minus_src1_color\nEND")
                .run("CLEAR_COLOR p 255 0 0 0\nCLEAR p\nRUN p DRAW_RECT POS 0 0 SIZE 1 1");
        assertEquals("15.75", scene.red());
    }

    @Test
    void aViewportPlacesFlipsAndCuts() {
        Scene scene = new Scene(4, 2, "layout(location = 0) in float v; void main() { color = vec4(v); }")
                .covered("layout(location = 0) out float v;", "v = uv.y;");
        assertEquals(
                "0 0.75 0.75 0 / 0 0.25 0.25 0",
                scene.state("VIEWPORT 1 2 SIZE 2 -2").red());
        assertEquals(
                "0 0.5 0 0 / 0 0 0 0",
                scene.state("VIEWPORT 0.75 0.25 SIZE 1.5 0.5").red());
        assertEquals(
                Kind.INPUT,
                scene.state("VIEWPORT 0 0 SIZE 1000000 4")
                        .outcome()
                        .findings()
                        .getFirst()
                        .kind());
    }

    @Test
    void roundsAndClampsToEightBits() {
        assertPasses("", """
                [test]
                uniform vec4 0 -3 0.501 1e30 0.0021
                draw rect -1 -1 2 2
                tolerance 0.0001
                probe all rgba 0 0.50196 1 0.00392
                """);
    }

    @Test
    void depthBoundsTestWhatIsStored() {
        assertPasses("depthstencil D16_UNORM", """
                [test]
                clear depth 0.5
                clear
                depthBoundsTestEnable true
                minDepthBounds 0.6
                maxDepthBounds 1
                uniform vec4 0 1 0 0 1
                draw rect -1 -1 2 2
                minDepthBounds 0.4
                draw rect 0 -1 1 2
                probe rect rgb (0, 0, 2, 4) (0, 0, 0)
                probe rect rgb (2, 0, 2, 4) (1, 0, 0)
                """);
    }

    @Test
    void anIndexOfAllOnesRestartsTheStrip() {
        assertPasses("", """
                [vertex data]
                0/R32G32_SFLOAT
                -1 -1
                -1 1
                -0.5 -1
                -0.5 1
                0.5 -1
                0.5 1
                1 -1
                1 1
                [indices]
                0 1 2 3 4294967295 4 5 6 7
                [test]
                clear
                primitiveRestartEnable true
                uniform vec4 0 1 0 0 1
                draw arrays indexed TRIANGLE_STRIP 0 9
                probe rect rgb (0, 0, 1, 4) (1, 0, 0)
                probe rect rgb (1, 0, 2, 4) (0, 0, 0)
                probe rect rgb (3, 0, 1, 4) (1, 0, 0)
                """);
    }
}
