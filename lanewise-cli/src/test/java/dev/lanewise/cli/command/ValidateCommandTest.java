package dev.lanewise.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.cli.Call;
import dev.lanewise.compiler.ValidationOptions.Feature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ValidateCommandTest {
    private static final String SOUND = "#version 450\nvoid main() {}\n";
    private static final String FAULTY = """
            OpCapability Shader
            OpMemoryModel Logical GLSL450
            OpEntryPoint Vertex %main "main" %helper
            OpDecorate %helper BuiltIn HelperInvocation
            %void = OpTypeVoid %fn = OpTypeFunction %void %bool = OpTypeBool %pointer = OpTypePointer Input %bool
            %helper = OpVariable %pointer Input
            %main = OpFunction %void None %fn %start = OpLabel OpReturn OpFunctionEnd
            """;

    @TempDir
    private Path folder;

    @Test
    void reportsEachShaderOfAFolderAndSkipsHeaders() throws IOException {
        Files.writeString(folder.resolve("a.comp"), SOUND);
        Files.writeString(folder.resolve("b.spv"), "not a module");
        Files.writeString(folder.resolve("c.spvasm"), FAULTY);
        Files.writeString(folder.resolve("common.glsl"), "float half(float x);");
        Call call = Call.of("validate", folder, "--format", "json");
        assertEquals(2, call.exitCode());
        assertEquals(3, ((List<?>) call.json("results")).size());
        assertEquals("pass", call.json("results", 0, "status"));
        assertEquals("error", call.json("results", 1, "status"));
        assertEquals("fail", call.json("results", 2, "status"));
        assertEquals("VUID-HelperInvocation-HelperInvocation-04239", call.json("results", 2, "findings", 0, "rule"));
        assertEquals(6, call.json("results", 2, "findings", 0, "line"));
    }

    @Test
    void textQuotesTheLine() throws IOException {
        Call call = Call.of("validate", Files.writeString(folder.resolve("c.spvasm"), FAULTY));
        assertEquals(1, call.exitCode());
        assertTrue((call.out() + call.err()).contains("6 | %helper = OpVariable"), call::toString);
    }

    @Test
    void runValidatesFirstUnlessToldNotTo() throws IOException {
        String compute = FAULTY.replace("Vertex", "GLCompute")
                .replace("OpDecorate", "OpExecutionMode %main LocalSize 1 1 1 OpDecorate");
        Path file = Files.writeString(folder.resolve("c.spvasm"), compute);
        Call refused = Call.of("run", file, "--groups", 1, "--format", "json");
        assertEquals("VUID-HelperInvocation-HelperInvocation-04239", refused.json("results", 0, "findings", 0, "rule"));
        Call forced = Call.of("run", file, "--groups", 1, "--no-validate");
        assertEquals(0, forced.exitCode(), forced::toString);
    }

    @Test
    void scriptsAreValidatedFirstUnlessToldNotTo() throws IOException {
        String compute = FAULTY.replace("Vertex", "GLCompute")
                .replace("OpDecorate", "OpExecutionMode %main LocalSize 1 1 1 OpDecorate");
        Path script = Files.writeString(
                folder.resolve("c.vkscript"), "[compute shader spirv]\n" + compute + "\n[test]\ncompute 1 1 1");
        for (String command : List.of("test", "check")) {
            assertEquals(1, Call.of(command, script).exitCode());
            Call forced = Call.of(command, script, "--no-validate");
            assertEquals(0, forced.exitCode(), forced::toString);
        }
    }

    @Test
    void everyFeatureThatAFindingMayNameIsAnOption() throws IOException {
        Path file = Files.writeString(folder.resolve("a.comp"), SOUND);
        for (Feature feature : Feature.values()) {
            assertEquals(0, Call.of("validate", file, "--" + feature.id()).exitCode(), feature::id);
        }
    }
}
