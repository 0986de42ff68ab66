package dev.lanewise.script.run;

import static dev.lanewise.script.Samples.amber;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.device.Device;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.script.Samples;
import dev.lanewise.script.model.Script;
import dev.lanewise.script.parse.ScriptParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompiledScriptTest {
    /** Lines 2 to 12 of a script: a pipeline p whose shader has a body on line 6. */
    private static String pipeline(String body) {
        return """
                SHADER compute s GLSL
                #version 450
                #extension GL_KHR_shader_subgroup_basic : require
                layout(binding = 0) buffer Data { uint data[]; };
                void main() { %s }
                END
                BUFFER data DATA_TYPE uint32 SIZE 2 FILL 0
                PIPELINE compute p
                  ATTACH s
                  BIND BUFFER data AS storage DESCRIPTOR_SET 0 BINDING 0
                END
                """.formatted(body);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "compute.amber",
                "compute.vkscript",
                "graphics.amber",
                "graphics.vkscript",
                "fragment-inputs.amber",
                "draw-state.amber"
            })
    void passesTheSamplesAgainAndAgain(String name) {
        CompiledScript script = CompiledScript.load(Samples.path(name), true);
        assertEquals(List.of(), script.run(Settings.DEFAULT).findings());
        assertEquals(List.of(), script.run(on(4)).findings());
    }

    @Test
    void letsARequiredSubgroupSizeWinOverTheDevice() {
        String derived = "DERIVE_PIPELINE q FROM p\nSUBGROUP s\nREQUIRED_SIZE MAX\nEND\nEND\nRUN p 1 1 1\nRUN q 1 1 1";
        Script script = amber(pipeline("data[1] = data[0]; data[0] = gl_SubgroupSize;") + derived);
        Outcome outcome = CompiledScript.of(script, true).run(on(16));
        assertArrayEquals(
                new int[] {128, 16}, outcome.resources().storage("data").toInts());
    }

    @Test
    void clampsIndicesWhereAPassAsksForIt() {
        String derived = "DERIVE_PIPELINE q FROM p\nSHADER_OPTIMIZATION s\n--graphics-robust-access\nEND\nEND\n";
        Script script = amber(pipeline("data[data[0] + 9u] += 1u;") + derived + "RUN p 1 1 1\nRUN q 1 1 1");
        Outcome outcome = CompiledScript.of(script, true).run(Settings.DEFAULT);
        assertArrayEquals(new int[] {0, 1}, outcome.resources().storage("data").toInts());
    }

    @Test
    void warnsOfFullSubgroupsThatCannotBeFull() {
        String derived = "DERIVE_PIPELINE q FROM p\nSUBGROUP s\nFULLY_POPULATED on\nEND\nEND\nRUN q 1 1 1";
        Outcome outcome = CompiledScript.of(amber(pipeline("data[0] = 1u;") + derived), true)
                .run(Settings.DEFAULT);
        assertEquals(
                "VUID-VkPipelineShaderStageCreateInfo-flags-02759",
                outcome.findings().getFirst().rule());
        assertTrue(outcome.finished());
    }

    @Test
    void includesBetweenVirtualFilesOfHlsl() {
        Script script = amber("""
                VIRTUAL_FILE lib/a.hlsl
                #include "b.hlsl"
                RWStructuredBuffer<uint> data : register(u0);
                [numthreads(1, 1, 1)] void go() { data[0] = SEVEN; }
                END
                VIRTUAL_FILE "lib/b.hlsl"
                #define SEVEN 7
                END
                SHADER compute s HLSL VIRTUAL_FILE ./lib/a.hlsl
                BUFFER data DATA_TYPE uint32 DATA 0 END
                PIPELINE compute p
                  ATTACH s ENTRY_POINT go
                  BIND BUFFER data AS storage DESCRIPTOR_SET 0 BINDING 0
                END
                RUN p 1 1 1
                """);
        Outcome outcome = CompiledScript.of(script, true).run(Settings.DEFAULT);
        assertArrayEquals(new int[] {7}, outcome.resources().storage("data").toInts());
    }

    @Test
    void warnsOfABufferBoundAsTheWrongType() {
        Script script =
                amber(pipeline("data[0] = 1u;").replace("AS storage", "AS uniform") + "RUN p 1 1 1\nRUN p 1 1 1");
        List<Finding> warnings = CompiledScript.of(script, true).warnings();
        assertEquals(
                List.of(new Location("a.amber", 11)),
                warnings.stream().map(Finding::location).toList());
    }

    @Test
    void runsTheManualsExample() throws IOException {
        Path manual = Stream.of("docs/scripts.md", "../docs/scripts.md")
                .map(Path::of)
                .filter(Files::exists)
                .findFirst()
                .orElseThrow();
        Script script = ScriptParser.parse(manual, Files.readString(manual).split("```", -1)[1]);
        assertEquals(2, script.commands().size());
        assertEquals(
                List.of(), CompiledScript.of(script, true).run(Settings.DEFAULT).findings());
    }

    @Test
    void placesACompilerErrorInTheScript() {
        Script script = amber(pipeline("data[0] = ;"));
        assertEquals(new Location("a.amber", 6), refusal(script).location());
    }

    @Test
    void countsAFailureThatRepeats() {
        Script script = amber(pipeline("data[0]++;") + "REPEAT 5\nRUN p 1 1 1\nEXPECT data IDX 0 LE 2\nEND");
        Outcome outcome = CompiledScript.of(script, true).run(Settings.DEFAULT);
        Finding finding = outcome.findings().getFirst();
        assertEquals(15, finding.location().line());
        assertEquals(3, finding.count());
        assertTrue(outcome.finished());
    }

    @Test
    void stopsAShaderThatHangs() {
        Script script = amber(pipeline("while (data[0] == 0u) data[1]++;") + "RUN p 1 1 1\nEXPECT data IDX 0 EQ 9");
        Outcome outcome = CompiledScript.of(script, true).run(Settings.DEFAULT.withTimeout(Duration.ofMillis(100)));
        assertEquals(
                List.of(Kind.TIMEOUT),
                outcome.findings().stream().map(Finding::kind).toList());
        assertFalse(outcome.finished());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"DEVICE_FEATURE geometryShader", "DEVICE_EXTENSION VK_KHR_ray_query", "DEVICE_PROPERTY a.b"})
    void namesARequirementThatIsNotMet(String line) {
        Finding finding = refusal(amber(line));
        assertEquals(Kind.UNSUPPORTED, finding.kind());
        assertTrue(finding.message().endsWith(line.substring(line.indexOf(' '))), finding.message());
    }

    @Test
    void loosensARuleOnlyWhereTheScriptRequiresIt() {
        String shader = """
                SHADER compute s SPIRV-ASM
                OpCapability Shader
                OpCapability Int64
                OpMemoryModel Logical GLSL450
                OpEntryPoint GLCompute %main "main"
                OpExecutionMode %main LocalSize 1 1 1
                %void = OpTypeVoid
                %function = OpTypeFunction %void
                %long = OpTypeInt 64 0
                %one = OpConstant %long 1
                %main = OpFunction %void None %function
                %start = OpLabel
                %reversed = OpBitReverse %long %one
                OpReturn
                OpFunctionEnd
                END
                """;
        Finding finding = refusal(amber(shader));
        assertEquals(new Location("a.amber", 14), finding.location());
        assertTrue(finding.help().contains("DEVICE_EXTENSION VK_KHR_maintenance9"), finding.help());
        assertEquals(List.of(), CompiledScript.of(amber(shader), false).warnings());
        Script allowed = amber("DEVICE_EXTENSION VK_KHR_maintenance9\n" + shader);
        assertEquals(List.of(), CompiledScript.of(allowed, true).warnings());
    }

    private static Settings on(int subgroupSize) {
        return Settings.DEFAULT.withDevice(Device.DEFAULT.withSubgroupSize(subgroupSize));
    }

    private static Finding refusal(Script script) {
        return assertThrows(LanewiseException.class, () -> CompiledScript.of(script, true))
                .findings()
                .getFirst();
    }
}
