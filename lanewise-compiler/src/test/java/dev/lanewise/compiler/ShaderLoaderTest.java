package dev.lanewise.compiler;

import static dev.lanewise.compiler.ShaderOptions.DEFAULT;
import static dev.lanewise.compiler.TextFilesTest.refusal;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;
import static org.lwjgl.util.spvc.Spv.SpvOpIMul;
import static org.lwjgl.util.spvc.Spv.SpvOpLabel;
import static org.lwjgl.util.spvc.Spv.SpvOpReturn;
import static org.lwjgl.util.spvc.Spv.SpvOpStore;

import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShaderLoaderTest {
    private static final String ASSEMBLY = """
            OpCapability Shader ; OpNot an instruction
            OpMemoryModel Logical GLSL450
            OpEntryPoint GLCompute %main "main"
            OpExecutionMode %main LocalSize 1 1 1
            OpSourceExtension "two ; OpLines
            of \\" text"
            %void = OpTypeVoid %7 = OpTypeFunction %void
            %main =
                OpFunction %void None %7
            %start = OpLabel

            OpReturn
            OpFunctionEnd
            """;

    @TempDir
    private Path folder;

    /** Returns a compute shader whose {@code head} is line 2 and whose {@code body} is line 5. */
    static String shader(String head, String body) {
        return "#version 450\n" + head + "\nlayout(local_size_x = 4) in;\n"
                + "layout(binding = 0) buffer Data { uint data[]; };\nvoid main() { " + body + " }\n";
    }

    static SpirvModule glsl(String text, ShaderOptions options) {
        return ShaderLoader.load(Language.GLSL, new SourceText("a.comp", 1, text), options);
    }

    private static SpirvModule assemble(String text, ShaderOptions options) {
        return ShaderLoader.load(Language.ASSEMBLY, new SourceText("a.amber", 11, text), options);
    }

    private static Location locationOf(SpirvModule module, int opcode) {
        return module.location(module.instructions().stream()
                .filter(in -> in.opcode() == opcode)
                .findFirst()
                .orElseThrow());
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.comp", "B.COMP", "a.comp.glsl", "a b.Comp.GLSL", "a.glsl"})
    void findsTheStageAndKeepsLines(String name) throws IOException {
        Path file = write(name, shader("", "data[0] *= 3u;"));
        SpirvModule module = ShaderLoader.load(file, DEFAULT);
        assertEquals(SpvExecutionModelGLCompute, module.entryPoints().getFirst().model());
        assertEquals(new Location(file.toString(), 5), locationOf(module, SpvOpIMul));
    }

    @Test
    void asksForAStageThatItCannotTell() throws IOException {
        Path file = write("a.glsl", "#version 450\nvoid main() {}");
        refusal(() -> ShaderLoader.load(file, DEFAULT), "--stage");
        SpirvModule module = ShaderLoader.load(file, DEFAULT.withStage(Stage.FRAGMENT));
        assertEquals(SpvExecutionModelFragment, module.entryPoints().getFirst().model());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                 | data[0] = 1u;                      | 0
            '#extension GL_KHR_shader_subgroup_basic : enable' | data[0] = 1u;                      | 0
            '#extension GL_KHR_shader_subgroup_basic : enable' | data[0] = gl_SubgroupInvocationID; | 3
            '#extension GL_KHR_shader_subgroup_basic : enable' | data[0] = uint(subgroupElect());   | 3
            """)
    void takesTheLowestVersion(String head, String body, int minor) {
        assertEquals(minor, glsl(shader(head, body), DEFAULT).minorVersion());
    }

    @Test
    void findsAVersionThatOnlyAnIncludeNeeds() {
        SourceText header = new SourceText("h", 1, "#extension GL_KHR_shader_subgroup_basic : enable\n");
        String text = shader("#include <h>", "data[0] = gl_SubgroupSize;");
        assertEquals(3, glsl(text, DEFAULT.withVirtualFile("h", header)).minorVersion());
    }

    @ParameterizedTest
    @CsvSource({"spv1.0,0", "spv1.4,4", "vulkan1.1,3", "vulkan1.1spv1.4,4", "vulkan1.2,5", "Vulkan1.4,6"})
    void obeysATarget(String name, int minor) {
        ShaderOptions options = DEFAULT.withTarget(TargetEnv.parse(name).orElseThrow());
        assertEquals(minor, glsl(shader("", ""), options).minorVersion());
        assertEquals(minor, assemble(ASSEMBLY, options).minorVersion());
    }

    @Test
    void definesMacros() {
        String text = shader("", "data[0] = FACTOR;");
        refusal(() -> glsl(text, DEFAULT), "FACTOR");
        assertTrue(Disassembler.disassemble(glsl(text, DEFAULT.withDefine("FACTOR", "77u")))
                .contains("OpConstant %uint 77"));
    }

    @Test
    void countsLinesInTheScript() {
        ShaderOptions options = DEFAULT.withStage(Stage.COMPUTE)
                .withVirtualFile("./lib/h.glsl", new SourceText("a.amber", 3, "\nuint f(uint x) { return x * x; }\n"));
        String text = shader("#include \"lib/h.glsl\"", "data[0] = f(data[1]);");
        SpirvModule module = ShaderLoader.load(Language.GLSL, new SourceText("a.amber", 21, text), options);
        assertEquals(new Location("a.amber", 25), locationOf(module, SpvOpStore));
        assertEquals(new Location("a.amber", 4), locationOf(module, SpvOpIMul));
        SourceText broken = new SourceText("a.amber", 21, text.replace("data[1]", "+"));
        assertEquals(
                new Location("a.amber", 25),
                refusal(() -> ShaderLoader.load(Language.GLSL, broken, options), "syntax")
                        .location());
    }

    @Test
    void includesFromBesideTheIncluderAndFromFolders() throws IOException {
        Path inner = write("lib/inner.h", "#pragma once\r\nuint f(uint x) { return x * x; }");
        write("lib/outer.h", "\uFEFF#include \"inner.h\"\n#include \"../lib/inner.h\"\n");
        Path file = write("src/a.comp", shader("#include <outer.h>", "data[0] = f(data[1]);"));
        assertEquals(
                new Location(file.toString(), 2),
                refusal(() -> ShaderLoader.load(file, DEFAULT), "outer.h").location());
        ShaderOptions options = DEFAULT.withIncludeFolder(folder.resolve("lib"));
        assertEquals(new Location(inner.toString(), 2), locationOf(ShaderLoader.load(file, options), SpvOpIMul));
        write("lib/inner.h", "\n\nuint f(;");
        assertEquals(
                new Location(inner.toString(), 3),
                refusal(() -> ShaderLoader.load(file, options), "syntax").location());
    }

    @Test
    void endsAnIncludeCycleThatBranches() throws IOException {
        write("loop.h", "#include \"loop.h\"\n#include \"loop.h\"\n");
        Path file = write("a.comp", shader("#include \"loop.h\"", ""));
        LanewiseException refused = assertThrows(LanewiseException.class, () -> ShaderLoader.load(file, DEFAULT));
        assertEquals(
                List.of("includes nest over the limit of 100: does 'loop.h' include itself, without an include guard?"),
                refused.findings().stream().map(Finding::message).toList());
    }

    @Test
    void namesAnIncludedFileThatIsNoText() throws IOException {
        Path header = write("zero.h", "// a comment\n// another \0 one\n");
        Path file = write("a.comp", shader("#include \"zero.h\"", ""));
        refusal(() -> ShaderLoader.load(file, DEFAULT), header + ":2: this is not a text file");
        Files.delete(header);
        refusal(() -> ShaderLoader.load(file, DEFAULT), "cannot find 'zero.h' as any of [" + header + "]");
    }

    @Test
    void compilesHlslFromAnyEntryPoint() throws IOException {
        Path file = write("a.hlsl", """
                RWStructuredBuffer<uint> data : register(u0);
                [numthreads(4, 1, 1)]
                void Triple(uint3 id : SV_DispatchThreadID) {
                    data[id.x] = data[id.x] * WaveGetLaneCount();
                }
                """);
        SpirvModule module = ShaderLoader.load(file, DEFAULT.withEntry("Triple"));
        assertEquals("Triple", module.entryPoints().getFirst().name());
        assertEquals(3, module.minorVersion());
        assertEquals(new Location(file.toString(), 4), locationOf(module, SpvOpIMul));
        assertEquals(
                "Triple",
                ShaderLoader.load(file, DEFAULT).entryPoints().getFirst().name());
        refusal(() -> ShaderLoader.load(file, DEFAULT.withEntry("Double")), "--entry");
    }

    @Test
    void survivesACrashOfTheHlslCompiler() {
        SourceText crashes = new SourceText("a.geom.hlsl", 1, """
            struct Corner { float4 position : SV_Position; float clip : SV_ClipDistance0; };
            struct Emitted { float4 position : SV_Position; };
            [maxvertexcount(1)]
            void main(triangle Corner corners[3], inout PointStream<Emitted> stream) {}
            """);
        refusal(() -> ShaderLoader.load(Language.HLSL, crashes, DEFAULT), "crashed");
        ShaderOptions options =
                DEFAULT.withDefine("SIZE", "4").withVirtualFile("h", new SourceText("a.amber", 7, "\nvoid f(;\n"));
        SourceText sound = new SourceText("a.hlsl", 1, "[numthreads(SIZE, 1, 1)] void main() {}");
        assertEquals(
                1,
                ShaderLoader.load(Language.HLSL, sound, options).entryPoints().size());
        SourceText broken = new SourceText("a.hlsl", 1, "#include <h>\n" + sound.text());
        assertEquals(
                new Location("a.amber", 8),
                refusal(() -> ShaderLoader.load(Language.HLSL, broken, options), "Expected")
                        .location());
    }

    @Test
    void assemblyKeepsLinesNamesAndNumbers() {
        SpirvModule module = assemble(ASSEMBLY, DEFAULT);
        assertEquals(0, module.minorVersion());
        assertEquals(new Location("a.amber", 20), locationOf(module, SpvOpLabel));
        assertEquals(new Location("a.amber", 22), locationOf(module, SpvOpReturn));
        assertEquals("main", module.name(module.entryPoints().getFirst().functionId()));
        assertEquals(new Location("a.amber", 17), module.location(module.definition(7)));
        assertEquals(List.of(), Validator.validate(module, ValidationOptions.DEFAULT));
        assertEquals(
                5, assemble("; SPIR-V\n; Version: 1.5\n" + ASSEMBLY, DEFAULT).minorVersion());
    }

    @Test
    void assemblyErrorsHaveTheirLine() {
        assertEquals(
                new Location("a.amber", 22),
                refusal(() -> assemble(ASSEMBLY.replace("OpReturn", "OpLeave"), DEFAULT), "OpLeave")
                        .location());
        LanewiseException typo =
                assertThrows(LanewiseException.class, () -> assemble(ASSEMBLY.replace("None %7", "None %fn"), DEFAULT));
        assertEquals("a.amber:19: error[invalid]: %fn is never defined", typo.getMessage());
    }

    @Test
    void compilesOnManyThreadsAtOnce() {
        ShaderOptions options = DEFAULT.withVirtualFile("h", new SourceText("h", 1, "const uint k = 3u;\n"));
        String text = shader("#include <h>", "data[0] *= k;");
        int[] alone = glsl(text, options).words();
        IntStream.range(0, 16)
                .parallel()
                .forEach(_ -> assertArrayEquals(alone, glsl(text, options).words()));
    }
}
