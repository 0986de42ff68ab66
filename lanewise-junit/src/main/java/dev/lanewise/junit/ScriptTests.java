package dev.lanewise.junit;

import dev.lanewise.device.Device;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.script.parse.ScriptParser;
import dev.lanewise.script.run.CompiledScript;
import dev.lanewise.script.run.ScriptSubject;
import dev.lanewise.sweep.SweepOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;

/**
 * Makes a dynamic test of each AmberScript and VkScript file in a folder. Immutable.
 *
 * <p>A test fails with the text that the command line prints. A script that needs something unsupported is skipped.
 *
 * {@snippet :
 * @TestFactory
 * Stream<DynamicTest> scripts() {
 *     return ScriptTests.in(Path.of("src/test/scripts")).acrossDevices();
 * }
 * }
 */
public final class ScriptTests {
    private final Path root;
    private final Settings settings;
    private final boolean pedantic;

    private ScriptTests(Path root, Settings settings, boolean pedantic) {
        this.root = root;
        this.settings = settings;
        this.pedantic = pedantic;
    }

    /** Takes one script, or those in a folder and below it. Hidden files and folders are left out. */
    public static ScriptTests in(Path path) {
        return new ScriptTests(path, Settings.DEFAULT, false);
    }

    /**
     * Returns a copy in which one dispatch or draw may take this long, rather than 60 seconds.
     *
     * @throws IllegalArgumentException unless the limit is above zero
     */
    public ScriptTests withTimeout(Duration limit) {
        return new ScriptTests(root, settings.withTimeout(Settings.requirePositive(limit)), pedantic);
    }

    /** Returns a copy for which {@link #acrossDevices} adds the devices that Vulkan allows but nobody ships. */
    public ScriptTests pedantic() {
        return new ScriptTests(root, settings, true);
    }

    /**
     * Returns tests that judge each script by its expectations on one device, as {@code lanewise test} does.
     *
     * @throws LanewiseException if there is no script, as a mistyped path should not pass
     */
    public Stream<DynamicTest> on(Device device) {
        return tests(script -> {
            List<Finding> findings = new ArrayList<>(script.warnings());
            findings.addAll(script.run(settings.withDevice(device)).findings());
            return findings;
        });
    }

    /**
     * Returns tests that run each script on many devices with every check on, as {@code lanewise check} does.
     *
     * @param subgroupSizes the sizes to run with; with none, the powers of two from 4 to 128
     * @throws LanewiseException if there is no script
     * @throws IllegalArgumentException if a size is not a power of two from 1 to 128
     */
    public Stream<DynamicTest> acrossDevices(int... subgroupSizes) {
        List<Integer> sizes = DeviceRuns.sizes(subgroupSizes);
        Settings first =
                sizes.isEmpty() ? settings : settings.withDevice(Device.DEFAULT.withSubgroupSize(sizes.getFirst()));
        SweepOptions options = new SweepOptions(sizes, Set.of(), pedantic, null, Set.of());
        return tests(script -> new ScriptSubject(script).check(first, options));
    }

    private Stream<DynamicTest> tests(Function<CompiledScript, List<Finding>> judge) {
        return scripts().stream()
                .map(file -> DynamicTest.dynamicTest(
                        (file.equals(root) ? file : root.relativize(file)).toString(),
                        file.toUri(),
                        () -> test(file, judge)));
    }

    private static void test(Path file, Function<CompiledScript, List<Finding>> judge) {
        List<Finding> findings;
        try {
            findings = judge.apply(CompiledScript.load(file, true));
        } catch (LanewiseException e) {
            findings = e.findings();
        }
        List<Finding> errors = findings.stream()
                .filter(finding -> finding.severity() == Severity.ERROR)
                .toList();
        if (!errors.isEmpty() && errors.stream().allMatch(error -> error.kind() == Kind.UNSUPPORTED)) {
            Assumptions.abort(Findings.render(errors));
        }
        Findings.assertNoErrors(findings);
    }

    private List<Path> scripts() {
        if (Files.isRegularFile(root)) {
            return List.of(root);
        }
        Location folder = Location.of(root.toString());
        try (Stream<Path> files = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
            List<Path> scripts = files.filter(this::isScript).sorted().toList();
            if (scripts.isEmpty()) {
                throw LanewiseException.input(folder, "this folder holds no scripts (.amber, .vkscript)");
            }
            return scripts;
        } catch (IOException | UncheckedIOException e) {
            throw LanewiseException.input(
                    folder,
                    Files.exists(root) ? "cannot list the folder: " + e.getMessage() : "no such file or folder");
        }
    }

    private boolean isScript(Path file) {
        for (Path name : root.relativize(file)) {
            if (name.toString().startsWith(".")) {
                return false;
            }
        }
        return ScriptParser.isScriptName(file.toString()) && Files.isRegularFile(file);
    }
}
