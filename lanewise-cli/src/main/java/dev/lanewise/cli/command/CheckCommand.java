package dev.lanewise.cli.command;

import dev.lanewise.cli.check.GridText;
import dev.lanewise.cli.check.HtmlReport;
import dev.lanewise.cli.check.ShaderSubject;
import dev.lanewise.cli.option.DeviceOptions;
import dev.lanewise.cli.option.ExecutionOptions;
import dev.lanewise.cli.option.IgnoreOptions;
import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.cli.run.Job;
import dev.lanewise.cli.run.RunOptions;
import dev.lanewise.cli.script.JunitXml;
import dev.lanewise.cli.script.ParallelFiles;
import dev.lanewise.cli.script.ScriptSelection;
import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.compiler.excerpt.Sources;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.script.parse.ScriptParser;
import dev.lanewise.script.run.CompiledScript;
import dev.lanewise.script.run.ScriptSubject;
import dev.lanewise.sweep.Subject;
import dev.lanewise.sweep.Sweep;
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
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lanewise check}. */
@Command(description = "Run scripts, or a shader, on many devices with every check on.", footer = """

        An option of the device pins that axis; the others are swept.
        Examples:
          lanewise check tests/
          lanewise check scan.amber --subgroup-size 32,64 --html report.html
          lanewise check sum.comp --groups 4 --buffer 0=random:f32:1024 --buffer 1=zeros:f32:4""")
public final class CheckCommand implements Subcommand {
    @Parameters(arity = "1..*", paramLabel = "PATH", description = "Scripts, folders of them, or a shader.")
    private List<String> paths = new ArrayList<>();

    @Option(names = "--pedantic", description = "Add devices that Vulkan allows but nobody ships.")
    private boolean pedantic;

    @Option(
            names = "--tolerance",
            paramLabel = "FRACTION",
            description = "How far a shader's floats may differ between devices (default: 1e-4 for 32 bits).")
    private @Nullable Double tolerance;

    @Mixin
    private IgnoreOptions ignore = new IgnoreOptions();

    @Option(names = "--html", paramLabel = "FILE", description = "Also write the report as one web page.")
    private @Nullable String html;

    @Option(names = "--junit-xml", paramLabel = "FILE", description = "Also write a JUnit XML report.")
    private @Nullable String junitXml;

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
        List<String> files = ScriptSelection.SCRIPTS.find(paths, report);
        if ((runOptions.groups != null || !runOptions.buffers.isEmpty())
                && files.stream().noneMatch(CheckCommand::isShader)) {
            throw LanewiseException.input(
                    Location.of(Report.CALL),
                    "--groups and --buffer are for a shader; a script says itself what to run");
        }
        Stream.of(html, junitXml).filter(Objects::nonNull).forEach(CheckCommand::checkTarget);
        int workers = Math.clamp(files.size(), 1, execution.threads);
        Settings settings = execution.settings(device.first()).withThreads(execution.threads / workers);
        Consumer<String> progress = workers == 1 ? report.progress()::step : _ -> {};
        ParallelFiles parallel = new ParallelFiles(file -> {
            String prefix = files.size() > 1 ? Ink.escape(file) + ": " : "";
            return check(file, settings.withPrinter(line -> report.print(prefix + line)), progress, report.colour());
        });
        parallel.run(files, workers, report);
        if (junitXml != null) {
            OutputFiles.replace(junitXml, out -> JunitXml.write(out, report.results(), parallel::time));
        }
        if (html != null) {
            OutputFiles.replace(html, out -> HtmlReport.write(out, report.results(), sweeps));
        }
    }

    private Result check(String file, Settings settings, Consumer<String> progress, boolean colour) {
        List<Finding> findings = new ArrayList<>();
        Subject subject;
        if (isShader(file)) {
            Job job = Job.load(file, source, runOptions, device.seed);
            findings.addAll(job.remarks());
            subject = new ShaderSubject(job, new Sources());
        } else {
            CompiledScript script = CompiledScript.load(Path.of(file), !runOptions.noValidate);
            findings.addAll(script.warnings());
            subject = new ScriptSubject(script);
        }
        SweepOptions options =
                new SweepOptions(device.subgroupSizes, device.pinned(), pedantic, tolerance, Set.copyOf(ignore.kinds));
        SweepResult sweep = Sweep.run(subject, settings, options, progress);
        if (html != null) {
            sweeps.put(file, sweep);
        }
        findings.addAll(sweep.findings());
        return GridText.addTo(Result.of(file, findings), sweep, colour);
    }

    /** In {@code check --html *.amber} the first script would be taken for the page, and be lost. */
    private static void checkTarget(String file) {
        if (isShader(file) || ScriptParser.isScriptName(file.toLowerCase(Locale.ROOT))) {
            throw LanewiseException.input(
                    Location.of(file), "this is named like a script or a shader, so no report is written to it");
        }
        OutputFiles.check(file);
    }

    private static boolean isShader(String file) {
        return Language.of(Path.of(file)).isPresent();
    }
}
