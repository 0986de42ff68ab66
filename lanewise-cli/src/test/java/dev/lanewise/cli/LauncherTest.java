package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the archive's Unix launcher on stand-in JDKs that print their name and arguments. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    @TempDir
    Path folder;

    private Path jdk(String name, String version) throws IOException {
        Path home = folder.resolve(name);
        Path java = Files.createDirectories(home.resolve("bin")).resolve("java");
        Files.writeString(java, "#!/bin/sh\nprintf '%s\\n' '" + name + "' \"$@\"\n");
        Files.writeString(home.resolve("release"), "IMPLEMENTOR=\"x\"\nJAVA_VERSION=\"" + version + "\"\n");
        assertTrue(java.toFile().setExecutable(true));
        return home;
    }

    @Test
    void passesOverAnOldJdkAndKeepsArgumentsWhole() throws IOException {
        Path dist = Path.of(Files.isDirectory(Path.of("src")) ? "src/dist" : "lanewise-cli/src/dist");
        Path link = Files.createSymbolicLink(
                folder.resolve("a link"), dist.resolve("bin/lanewise").toAbsolutePath());
        ProcessBuilder call = new ProcessBuilder("sh", link.toString(), "run", "two words", "*", "");
        call.environment().put("JAVA_HOME", jdk("old jdk", "17.0.2").toString());
        call.environment().put("PATH", jdk("new jdk", "26").resolve("bin") + ":" + System.getenv("PATH"));
        call.environment().put("LANEWISE_AOT", "off");
        call.environment().put("LANEWISE_JAVA_OPTS", "-Xmx1g -Da=b");
        List<String> lines = call.directory(folder.toFile())
                .redirectErrorStream(true)
                .start()
                .inputReader()
                .lines()
                .toList();
        Files.delete(link);
        assertEquals("new jdk", lines.getFirst());
        assertTrue(lines.containsAll(List.of("-Xmx1g", "-Da=b")), lines.toString());
        assertEquals(List.of("run", "two words", "*", ""), lines.subList(lines.size() - 4, lines.size()));
    }
}
