package dev.lanewise.cli.command;

import dev.lanewise.cli.bind.Inputs;
import dev.lanewise.cli.check.FileCheck;
import dev.lanewise.cli.check.HtmlReport;
import dev.lanewise.cli.check.ShaderCheck;
import dev.lanewise.cli.option.CoverageOption;
import dev.lanewise.cli.option.DeviceOptions;
import dev.lanewise.cli.option.ExecutionOptions;
import dev.lanewise.cli.option.IgnoreOptions;
import dev.lanewise.cli.option.InputFiles;
import dev.lanewise.cli.option.ProfileOptions;
import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.cli.run.RunOptions;
import dev.lanewise.cli.script.JunitXml;
import dev.lanewise.cli.script.ParallelFiles;
import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.script.parse.ScriptParser;
import dev.lanewise.script.run.CompiledScript;
import dev.lanewise.script.run.ScriptSubject;
import dev.lanewise.sweep.SweepOptions;
import dev.lanewise.sweep.SweepResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code lanewise check}. */
@Command(description = "Run shaders or scripts on many devices with every check on.", footer = """

        What a shader needs and is not given is made up.
        An option of the device pins that axis; the others are swept.
        Examples:
          lanewise check blur.comp
          lanewise check --shaders src/
          lanewise check scan.amber --subgroup-size 32,64 --html report.html
          lanewise check sum.comp --groups 4 --buffer 0=input.npy --push count=1000""")
public final class CheckCommand implements Subcommand {
    @Parameters(arity = "1..*", paramLabel = "PATH", description = "Shaders, scripts, or folders of scripts.")
    private List<String> paths = new ArrayList<>();

    @Spec
    private @Nullable CommandSpec spec;

    @Option(names = "--shaders", description = "Check the shaders in folders too, on made-up inputs.")
    private boolean shaders;

    @Option(names = "--pedantic", description = "Add devices that Vulkan allows but nobody ships.")
    private boolean pedantic;

    @Option(
            names = "--tolerance",
            paramLabel = "FRACTION",
            description = "How far a shader's floats may differ between devices (default: 1e-4 for 32 bits).")
    private @Nullable Double tolerance;

    @Mixin
    private IgnoreOptions ignore = new IgnoreOptions();

    @Mixin
    private ProfileOptions limits = new ProfileOptions();

    @Option(names = "--html", paramLabel = "FILE", description = "Also write the report as one web page.")
    private @Nullable String html;

    @Option(names = "--junit-xml", paramLabel = "FILE", description = "Also write a JUnit XML report.")
    private @Nullable String junitXml;

    @Mixin
    private CoverageOption coverage = new CoverageOption();

    @Mixin
    private DeviceOptions device = new DeviceOptions();

    @Mixin
    private RunOptions runOptions = new RunOptions();

    @Mixin
    private SourceOptions source = new SourceOptions();

    @Mixin
    private ExecutionOptions execution = new ExecutionOptions();

    private final Map<String, SweepResult> sweeps = new ConcurrentHashMap<>();

    @Override
    public void execute(Report report) {
        if (tolerance != null && !(tolerance >= 0 && tolerance < 1)) {
            throw LanewiseException.input(
                    Location.of(Report.CALL), "--tolerance is a fraction from 0 to below 1, such as 1e-3");
        }
        List<String> files =
                (shaders ? InputFiles.SCRIPTS_AND_SHADERS : InputFiles.CHECKED_SCRIPTS).find(paths, report);
        if ((runOptions.groups != null || !runOptions.inputs().equals(Inputs.NONE) || runOptions.robust)
                && files.stream().noneMatch(this::isShader)) {
            throw LanewiseException.input(
                    Location.of(Report.CALL),
                    "--groups, --robust and inputs such as --buffer are for a shader; a script says itself what to run");
        }
        Stream.of(html, junitXml).filter(Objects::nonNull).forEach(OutputFiles::checkReport);
        coverage.check();
        runOptions.draw.fallback = ShaderCheck.FRAME;
        runOptions.findsTaskShader = true;
        int workers = Math.clamp(files.size(), 1, execution.threads);
        Settings settings = execution.settings(device.first()).withThreads(execution.threads / workers);
        Consumer<String> progress = workers == 1 ? report.progress()::step : _ -> {};
        ParallelFiles parallel = new ParallelFiles(file -> {
            String prefix = files.size() > 1 ? Ink.escape(file) + ": " : "";
            return check(file, settings.withPrinter(line -> report.print(prefix + line)), progress, report.colour());
        });
        parallel.run(files, workers, report);
        coverage.write(report);
        if (junitXml != null) {
            OutputFiles.replace(junitXml, out -> JunitXml.write(out, report.results(), parallel::time));
        }
        if (html != null) {
            OutputFiles.replace(html, out -> HtmlReport.write(out, report.results(), sweeps));
        }
    }

    private Result check(String file, Settings settings, Consumer<String> progress, boolean colour) {
        FileCheck check = new FileCheck(file, progress, coverage.file != null);
        if (isShader(file)) {
            new ShaderCheck(source, runOptions, device.subgroupSizes, this::sweepOptions, givenOptions())
                    .check(check, settings);
        } else {
            CompiledScript script = CompiledScript.load(Path.of(file), !runOptions.noValidate);
            check.add(script.warnings());
            check.sweep(new ScriptSubject(script), settings, sweepOptions(device.subgroupSizes));
        }
        SweepResult sweep = check.sweep();
        if (html != null && sweep != null) {
            sweeps.put(file, sweep);
        }
        check.coverage().lines().forEach(coverage.coverage()::add);
        return check.result(colour);
    }

    private SweepOptions sweepOptions(List<Integer> sizes) {
        return new SweepOptions(
                sizes, device.pinned(), pedantic, tolerance, Set.copyOf(ignore.kinds), limits.profile());
    }

    /** Returns the options that bear on a shader's runs, as they were given. */
    private List<String> givenOptions() {
        Set<String> reporting = Set.of("--html", "--junit-xml", "--coverage", "--format", "--shaders", "--fail-on");
        List<String> words = new ArrayList<>();
        for (OptionSpec option :
                Objects.requireNonNull(spec).commandLine().getParseResult().matchedOptionsSet()) {
            String name = option.longestName();
            if (!reporting.contains(name) && option.arity().max() == 0) {
                words.add(name);
            } else if (!reporting.contains(name)) {
                option.originalStringValues().forEach(value -> words.addAll(List.of(name, value)));
            }
        }
        return words;
    }

    private boolean isShader(String file) {
        return Language.of(file).isPresent()
                || (source.stage != null && !ScriptParser.isScriptName(file.toLowerCase(Locale.ROOT)));
    }
}
