package dev.lanewise.cli.command;

import dev.lanewise.check.Checker;
import dev.lanewise.cli.option.CoverageOption;
import dev.lanewise.cli.option.DeviceOptions;
import dev.lanewise.cli.option.ExecutionOptions;
import dev.lanewise.cli.option.HelperImage;
import dev.lanewise.cli.option.IgnoreOptions;
import dev.lanewise.cli.option.InputFiles;
import dev.lanewise.cli.option.ProfileOptions;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.cli.script.JunitXml;
import dev.lanewise.cli.script.ParallelFiles;
import dev.lanewise.cli.script.ScriptOutputs;
import dev.lanewise.cli.script.ScriptSelection;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.script.model.Script;
import dev.lanewise.script.parse.ScriptParser;
import dev.lanewise.script.run.CompiledScript;
import dev.lanewise.script.run.Outcome;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lanewise test}. */
@Command(description = "Run AmberScript and VkScript files on one device.", footer = """

        Examples:
          lanewise test scan.amber
          lanewise test tests/ --subgroup-size 8 --filter 'reduce*f16' --junit-xml report.xml
          lanewise test triangle.amber --save framebuffer=triangle.png""")
public final class TestCommand implements Subcommand {
    @Parameters(arity = "1..*", paramLabel = "PATH", description = "Scripts, or folders of them.")
    private List<String> paths = new ArrayList<>();

    @Mixin
    private ScriptSelection selection = new ScriptSelection();

    @Option(names = "--junit-xml", paramLabel = "FILE", description = "Also write a JUnit XML report.")
    private @Nullable String junitXml;

    @Mixin
    private ScriptOutputs outputs = new ScriptOutputs();

    @Mixin
    private HelperImage helperImage = new HelperImage();

    @Option(names = "--no-validate", description = "Run shaders even if they break a static rule.")
    private boolean noValidate;

    @Option(names = "--check", description = "Look for races, undefined values and other faults, on this one device.")
    private boolean check;

    @Mixin
    private ProfileOptions limits = new ProfileOptions();

    @Mixin
    private IgnoreOptions ignore = new IgnoreOptions();

    @Mixin
    private CoverageOption coverage = new CoverageOption();

    @Mixin
    private DeviceOptions device = new DeviceOptions();

    @Mixin
    private ExecutionOptions execution = new ExecutionOptions();

    @Override
    public void execute(Report report) {
        List<String> files = selection.select(InputFiles.SCRIPTS.find(paths, report));
        outputs.check(files.size());
        coverage.check();
        helperImage.check(files.size());
        if (junitXml != null) {
            OutputFiles.checkReport(junitXml);
        }
        int workers = Math.clamp(files.size(), 1, execution.threads);
        Settings settings = execution.settings(device.device()).withThreads(execution.threads / workers);
        ParallelFiles parallel = new ParallelFiles(file -> {
            String prefix = files.size() > 1 ? Ink.escape(file) + ": " : "";
            return test(file, settings.withPrinter(line -> report.print(prefix + line)));
        });
        parallel.run(files, workers, report);
        coverage.write(report);
        if (junitXml != null) {
            OutputFiles.replace(junitXml, out -> JunitXml.write(out, report.results(), parallel::time));
        }
    }

    private Result test(String file, Settings settings) {
        Script script = ScriptParser.parse(Path.of(file));
        outputs.check(script);
        CompiledScript compiled = CompiledScript.of(script, !noValidate);
        Checker checker = limits.checker(check);
        Outcome outcome = compiled.run(coverage.counting(helperImage.counting(settings.withObserver(checker))));
        List<Finding> findings = new ArrayList<>(compiled.warnings());
        findings.addAll(
                checker == null
                        ? outcome.findings()
                        : ignore.ignores().merge(checker, outcome.findings(), settings.device()));
        findings.addAll(outputs.write(outcome));
        return outcome.finished() ? helperImage.deliver(Result.of(file, findings)) : Result.of(file, findings);
    }
}
