package dev.lanewise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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

    /** Returns the exit code and all that the launcher printed, with a stand-in that runs a script as its java. */
    private Call launch(String script, String before) throws IOException, InterruptedException {
        Path home = jdk("jdk", "25");
        Files.writeString(home.resolve("bin/java"), "#!/bin/sh\n" + script + "\n");
        Path dist = Path.of(Files.isDirectory(Path.of("src")) ? "src/dist" : "lanewise-cli/src/dist");
        ProcessBuilder call = new ProcessBuilder(
                "sh",
                "-c",
                before + "; exec sh \"$0\" check a.comp",
                dist.resolve("bin/lanewise").toString());
        call.environment().putAll(Map.of("JAVA_HOME", home.toString(), "LANEWISE_AOT", "off"));
        Process process = call.start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Call(
                process.waitFor(), out, new String(process.getErrorStream().readAllBytes(), UTF_8));
    }

    @Test
    void yieldsToTheUsersCollectorAndMemoryLimit() throws IOException, InterruptedException {
        assertTrue(launch("echo \"$@\"", "export JAVA_TOOL_OPTIONS=-XX:+UseG1GC")
                .out()
                .contains("-XX:-UseSerialGC"));
        assertTrue(launch("echo \"$@\"", "ulimit -v 2000000").out().contains("-Xmx500000k"));
    }

    @Test
    void aJvmThatCannotStartIsAnErrorWithItsCause() throws IOException, InterruptedException {
        Call call = launch("echo Too small maximum heap; exit 1", "export JAVA_TOOL_OPTIONS=-Xmx1k");
        assertEquals(2, call.exitCode());
        assertEquals("", call.out());
        assertTrue(call.err().contains("Too small maximum heap"), call.err());
    }
}
