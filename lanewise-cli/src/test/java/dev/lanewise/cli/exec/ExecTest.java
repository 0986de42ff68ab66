package dev.lanewise.cli.exec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lanewise.cli.Call;
import dev.lanewise.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code exec} and {@code driver} as processes, on a program that is a JVM and on one that is not. */
class ExecTest {
    @TempDir
    Path folder;

    @BeforeAll
    static void needsTheLoader() {
        Gpu.open().close();
    }

    private static List<String> java(Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "--enable-native-access=ALL-UNNAMED",
                "--sun-misc-unsafe-memory-access=allow",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        return command;
    }

    private Process start(List<String> program, String... options) throws IOException {
        List<String> command = java(Main.class, "exec", "--report", "report.json");
        command.addAll(List.of(options));
        command.add("--");
        command.addAll(program);
        return new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile())
                .start();
    }

    /** Returns the exit code, the JSON report and standard error. */
    private Call ended(Process process) throws IOException, InterruptedException {
        process.getOutputStream().close();
        assertTrue(process.waitFor(5, TimeUnit.MINUTES));
        assertTrue(Files.exists(folder.resolve("report.json")), text("err"));
        return new Call(process.exitValue(), text("report.json"), text("err"));
    }

    private String text(String file) throws IOException {
        return Files.readString(folder.resolve(file));
    }

    private static List<Object> kinds(Call call) {
        return ((List<?>) call.json("results", 0, "findings"))
                .stream()
                        .<Object>map(finding -> ((Map<?, ?>) finding).get("kind"))
                        .toList();
    }

    private static void needsVulkaninfo() {
        assumeTrue(Files.exists(Path.of("/usr/bin/vulkaninfo")), "vulkan-tools is not installed");
    }

    @Test
    void anErrorFailsAProgramThatPassedUntilItIsSuppressed() throws Exception {
        List<String> program = java(SampleProgram.class, "overruns");
        Call failed = ended(start(
                program, "--check", "--write-suppressions", "known", "--report", "a.sarif", "--report", "a.html"));
        assertEquals(
                List.of(1, 0, 1, "total 64\n"),
                List.of(
                        failed.exitCode(),
                        failed.json("results", 0, "exit_code"),
                        failed.json("results", 0, "dispatches"),
                        text("out")));
        assertEquals(List.of("out-of-bounds"), kinds(failed));
        assertTrue(
                failed.err().contains("mark 1") && failed.err().contains("a.comp:9: error[out-of-bounds]"),
                failed.err());
        assertTrue(text("a.sarif").contains("\"startLine\":9") && text("a.html").contains("sum of ones"));
        assertTrue(text("known").contains("out-of-bounds file=a.comp line=9"), text("known"));
        Call passed = ended(start(program, "--check", "--suppressions", "known"));
        assertEquals(List.of(0, List.of()), List.of(passed.exitCode(), kinds(passed)));
    }

    @Test
    void findingsSurviveACrashAndTheExitCodeIsTheProgramsOwn() throws Exception {
        Call call = ended(start(java(SampleProgram.class, "crashes"), "--check"));
        assertEquals(List.of(77, List.of("out-of-bounds", "expectation")), List.of(call.exitCode(), kinds(call)));
    }

    @Test
    void findingsSurviveAnInterruption() throws Exception {
        Process process = start(java(SampleProgram.class, "waits"), "--check");
        while (process.isAlive() && text("out").isEmpty()) {
            Thread.sleep(20);
        }
        List<ProcessHandle> programs = process.descendants().toList();
        process.destroy();
        assertEquals("out-of-bounds", kinds(ended(process)).getFirst());
        assertTrue(programs.stream().noneMatch(ProcessHandle::isAlive));
    }

    @Test
    void aSweepNamesTheAxisAndCapturesARegressionTest() throws Exception {
        Call call = ended(start(
                java(SampleProgram.class, "assumes-32"),
                "--sweep",
                "--capture",
                "captures",
                "--subgroup-size",
                "32,16",
                "--layout",
                "linear",
                "--fill",
                "full",
                "--order",
                "forward"));
        assertEquals(
                List.of(1, List.of("subgroup-size"), "total 64\n"), List.of(call.exitCode(), kinds(call), text("out")));
        assertEquals("a.comp", call.json("results", 0, "findings", 0, "file"));
        assertEquals(
                0,
                Call.of("test", folder.resolve("captures"), "--subgroup-size", 32)
                        .exitCode());
        assertEquals(
                1,
                Call.of("test", folder.resolve("captures"), "--subgroup-size", 16)
                        .exitCode());
    }

    @Test
    void childrenThatAreNoJvmsStartTheirOwnAtOnce() throws Exception {
        needsVulkaninfo();
        Call call = ended(start(
                List.of("sh", "-c", "vulkaninfo --summary >a & vulkaninfo --summary >b; wait"),
                "--subgroup-size",
                "8"));
        assertEquals(List.of(0, "pass"), List.of(call.exitCode(), call.json("results", 0, "status")));
        assertTrue(
                text("a").contains("= Lanewise --subgroup-size 8") && text("a").equals(text("b")), text("a"));
    }

    @Test
    void theEnvironmentThatDriverPrintsSelectsIt() throws Exception {
        needsVulkaninfo();
        Process shell = new ProcessBuilder(
                        "sh", "-c", Call.of("driver", "--layout", "tiled").out() + "vulkaninfo --summary")
                .redirectErrorStream(true)
                .start();
        assertTrue(new String(shell.getInputStream().readAllBytes(), UTF_8)
                .contains("= Lanewise --subgroup-size 32 --layout tiled"));
    }

    @Test
    void aCheckThatSawNothingIsNoPass() throws Exception {
        Call call = ended(start(List.of("sh", "-c", "cat"), "--check"));
        assertEquals(List.of(1, "error"), List.of(call.exitCode(), call.json("results", 0, "status")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--without shaderint64 -- true|did you mean shaderInt64",
                        "--report a.txt -- true|ends in .json, .sarif or .html",
                "--suppressions nowhere -- true|no such file", "-- ./nonesuch|cannot start the program: No such file"
            })
    void aWrongCallIsRefusedBeforeAnythingRuns(String arguments, String message) {
        Call call = Call.of((Object[]) ("exec " + arguments).split(" ", -1));
        assertEquals(List.of(2, ""), List.of(call.exitCode(), call.out()));
        assertTrue(call.err().contains(message), call.err());
    }
}
