package dev.lanewise.script.parse;

import static dev.lanewise.script.Samples.amber;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.image.ImageShape;
import dev.lanewise.raster.CullMode;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.script.Samples;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.Expectation;
import dev.lanewise.script.model.GraphicsCommand;
import dev.lanewise.script.model.Script;
import dev.lanewise.script.model.ShaderCode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptParserTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            BUFER b                                          | 2 | found 'BUFER'
            ~~BUFFER b DATA_TYPE uint33 DATA END             | 4 | expected a data type
            BUFFER b DATA_TYPE int32 DATA~1~2.5~END          | 4 | expected a value of type int32, found '2.5'
            BUFFER b DATA_TYPE int32 DATA~1~2                | 2 | expected END to close this DATA
            BUFFER b DATA_TYPE int32 \\~SIZE 4 FIL 0         | 3 | expected FILL, SERIES_FROM, DATA, FILE or
            BUFFER b DATA_TYPE int32 SIZE 4 FILL 0 0         | 2 | expected the end of the line
            BUFFER b DATA_TYPE int32 SIZE 4000000000 FILL 0  | 2 | the limit is
            BUFFER b DATA_TYPE int32 SIZE 1 FILE BINARY none | 2 | no such file
            BUFFER b DATA_TYPE int32 SIZE 1 FILE BINARY .    | 2 | not a regular file
            IMAGE i FORMAT R8_UNORM WIDTH 99999 HEIGHT 1     | 2 | from 1 to 16384
            SHADER compute s GLSL~void main() {}             | 2 | expected END to close this SHADER
            SHADER fragment s PASSTHROUGH                    | 2 | for vertex shaders only
            SAMPLER s~SAMPLER s                              | 3 | already a sampler named 's'
            PIPELINE compute p~ATTACH s~END                  | 3 | a shader declared above
            PIPELINE compute p~END                           | 3 | has no compute shader
            REPEAT 2000000000~END                            | 2 | the limit is 1000000
            BUFFER b DATA_TYPE int32 DATA 1 END~EXPECT b IDX 1 EQ 1 | 3 | IDX counts bytes
            """)
    void namesLineAndCause(String lines, int line, String cause) {
        Finding finding = refusal(() -> amber(lines.replace('~', '\n')));
        assertEquals(Kind.INPUT, finding.kind());
        assertEquals(new Location("a.amber", line), finding.location());
        assertTrue(finding.message().contains(cause), finding.message());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            SHADER compute s GLSL           | 1 | expected #!amber on the first line
            [require]~~[tests]              | 3 | found 'tests'
            [test]~compute 1 1 1            | 2 | no compute shader
            [test]~~ssbo 0 subdata vec2 0 1 | 3 | a multiple of 2 values
            [test]~probe ssbo int 0 0 == 1  | 2 | a buffer declared above
            [test]~ssbo 0 2000000000        | 2 | the limit is
            [vertex data]~0/R8G8_UNORM~1 2~3 | 4 | found the end of the
            """)
    void namesLineAndCauseInVkScript(String lines, int line, String cause) {
        Finding finding = refusal(() -> ScriptParser.parse(Path.of("a.amber"), lines.replace('~', '\n')));
        assertEquals(line, finding.location().line());
        assertTrue(finding.message().contains(cause), finding.message());
    }

    @ParameterizedTest
    @ValueSource(strings = {"SHADER compute s OPENCL-C", "SHADER miss s GLSL", "ACCELERATION_STRUCTURE BOTTOM_LEVEL a"})
    void namesWhatIsUnsupported(String line) {
        assertEquals(Kind.UNSUPPORTED, refusal(() -> amber(line)).kind());
    }

    @Test
    void endsAShaderOnlyAtAnEndOfItsOwn() {
        Script script = amber("SHADER compute s GLSL\nint END_OF = BLEND; // END\n} END # done\n");
        assertEquals(
                new ShaderCode.Text(Language.GLSL, new SourceText("a.amber", 3, "int END_OF = BLEND; // END\n} ")),
                script.shaders().getFirst().body());
    }

    @Test
    void sizesAttachmentsAndCollectsState() {
        Script script = ScriptParser.parse(Samples.path("graphics.amber"));
        assertEquals(ImageShape.of(8, 4).withLevels(2), script.buffer("frame").shape());
        GraphicsCommand.DrawRect rect =
                (GraphicsCommand.DrawRect) script.commands().get(4);
        assertEquals(new GraphicsCommand.Rect(-0.5f, -1, 1, 2), rect.rect());
        assertEquals(7, rect.graphics().state().depthStencil().back().reference());
        assertEquals(16, rect.graphics().vertexData().getFirst().stride());
        assertEquals(3, ((GraphicsCommand.DrawArrays) script.commands().get(6)).count());
    }

    @Test
    void takesAFramebufferThatIsDeclaredLateForTheDefaultOne() {
        Script script = amber("""
                SHADER vertex v PASSTHROUGH
                PIPELINE graphics p
                  ATTACH v
                  FRAMEBUFFER_SIZE 3 2
                END
                BUFFER framebuffer FORMAT R32G32_SFLOAT
                """);
        assertEquals(3 * 2 * 8, script.buffer("framebuffer").size());
    }

    @Test
    void givesEachVkScriptDrawTheStateOfItsTime() {
        List<Command> commands =
                ScriptParser.parse(Samples.path("graphics.vkscript")).commands();
        GraphicsState first = ((GraphicsCommand) commands.get(3)).graphics().state();
        GraphicsState second = ((GraphicsCommand) commands.get(5)).graphics().state();
        assertEquals(CullMode.FRONT_AND_BACK, first.rasterization().cullMode());
        assertEquals(CullMode.NONE, second.rasterization().cullMode());
        assertEquals(0b0011, second.colorBlend().at(0).colorWriteMask());
        Expectation.Pixels relative = (Expectation.Pixels) commands.get(6);
        assertEquals(List.of(4, 0, 4, 4), List.of(relative.x(), relative.y(), relative.width(), relative.height()));
    }

    private static Finding refusal(Runnable parsing) {
        return assertThrows(LanewiseException.class, parsing::run).findings().getFirst();
    }
}
