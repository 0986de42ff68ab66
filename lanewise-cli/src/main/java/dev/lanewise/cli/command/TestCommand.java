package dev.lanewise.cli.command;

import dev.lanewise.cli.check.WatchOptions;
import dev.lanewise.cli.option.CoverageOption;
import dev.lanewise.cli.option.DeviceOptions;
import dev.lanewise.cli.option.ExecutionOptions;
import dev.lanewise.cli.option.HelperImage;
import dev.lanewise.cli.option.InputFiles;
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

    @Mixin
    private WatchOptions watch = new WatchOptions();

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
            return test(file, settings.withPrinter(line -> report.print(prefix + line)), report.colour());
        });
        parallel.run(files, workers, report);
        coverage.write(report);
        if (junitXml != null) {
            OutputFiles.replace(junitXml, out -> JunitXml.write(out, report.results(), parallel::time));
        }
    }

    private Result test(String file, Settings settings, boolean colour) {
        Script script = ScriptParser.parse(Path.of(file));
        outputs.check(script);
        CompiledScript compiled = CompiledScript.of(script, !noValidate);
        Settings watched = settings.withObserver(watch.observer());
        Outcome outcome = compiled.run(coverage.counting(helperImage.counting(watched)));
        List<Finding> own = new ArrayList<>(outcome.findings());
        own.addAll(outputs.write(outcome));
        Result result = watch.result(file, compiled.warnings(), own, watched, colour);
        return outcome.finished() ? helperImage.deliver(result) : result;
    }
}
