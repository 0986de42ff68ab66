package dev.lanewise.compiler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs stand-ins for naga and slangc, which record their arguments and copy a module that is ready. */
@DisabledOnOs(OS.WINDOWS)
class ExternalCompilerTest {
    @TempDir
    Path folder;

    private SpirvModule compile(Language language, String file, ShaderOptions options) {
        return ExternalCompiler.compile(language, Path.of("src", file), options, folder.toString());
    }

    private void tool(String name, String script) throws IOException {
        assertTrue(Files.writeString(folder.resolve(name), "#!/bin/sh\n" + script + "\n")
                .toFile()
                .setExecutable(true));
    }

    @Test
    void aMissingToolIsUnsupportedAndPointsToExec() {
        Finding finding = assertThrows(
                        LanewiseException.class, () -> compile(Language.WGSL, "a.wgsl", ShaderOptions.DEFAULT))
                .findings()
                .getFirst();
        assertEquals(Kind.UNSUPPORTED, finding.kind());
        assertTrue(finding.message().contains("naga") && finding.help().contains("lanewise exec"));
    }

    @Test
    void theModuleSpeaksOfTheFileAsTheUserDoes() throws IOException {
        SpirvModule made = ShaderLoader.load(
                Language.GLSL,
                new SourceText("a.slang", 1, "#version 450\nvoid main() {}"),
                ShaderOptions.DEFAULT.withStage(Stage.COMPUTE));
        Files.write(folder.resolve("made.spv"), Storage.of(made.words()).toBytes());
        tool(
                "slangc",
                "echo \"$@\" >'%1$s/arguments'; for last; do :; done; cp '%1$s/made.spv' \"$last\"".formatted(folder));
        SpirvModule module = compile(
                Language.SLANG,
                "a.slang",
                ShaderOptions.DEFAULT.withEntry("blur").withDefine("N", "2"));
        assertEquals(
                new Location("src/a.slang", 2),
                module.location(module.instructions().get(module.instructions().size() - 2)));
        String arguments = Files.readString(folder.resolve("arguments"));
        assertTrue(
                arguments.startsWith("src/a.slang -target spirv") && arguments.contains("-entry blur -DN=2"),
                arguments);
    }

    @Test
    void aToolsErrorKeepsItsLine() throws IOException {
        tool("naga", "echo 'error: expected a type'; echo '  at src/a.wgsl:7:3' >&2; exit 1");
        Finding finding = assertThrows(
                        LanewiseException.class, () -> compile(Language.WGSL, "a.wgsl", ShaderOptions.DEFAULT))
                .findings()
                .getFirst();
        assertEquals(new Location("src/a.wgsl", 7), finding.location());
        assertTrue(finding.message().contains("expected a type"));
    }
}
