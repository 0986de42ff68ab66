package dev.lanewise.cli.exec;

import dev.lanewise.cli.command.Subcommand;
import dev.lanewise.cli.option.CoverageOption;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Report;
import dev.lanewise.device.Device;
import dev.lanewise.driver.install.Installation;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.sweep.Sweep;
import dev.lanewise.sweep.SweepOptions;
import dev.lanewise.sweep.SweepResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lanewise exec}. */
@CommandLine.Command(description = "Run an unmodified Vulkan program with Lanewise as its only driver.", footer = """

        The program keeps its input, output and exit code. If it exits with 0 and there is an error, the code is 1.

        Examples:
          lanewise exec --check -- ./my-tests
          lanewise exec --sweep --capture failures --report report.html -- python3 model.py
          lanewise exec --subgroup-size 8 --without shaderFloat16 -- ctest""")
public final class ExecCommand implements Subcommand {
    @Parameters(arity = "1..*", paramLabel = "PROGRAM", description = "The program and its arguments, best after --.")
    private List<String> command = new ArrayList<>();

    @Option(
            names = "--sweep",
            description = "Check, and run the program again on each device that it could tell apart.")
    private boolean sweep;

    @Option(names = "--pedantic", description = "Add to the sweep devices that Vulkan allows but nobody ships.")
    private boolean pedantic;

    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "Also write the report, as .json, .sarif or .html. May be repeated.")
    private List<String> reports = new ArrayList<>();

    @Option(
            names = "--write-suppressions",
            paramLabel = "FILE",
            description = "Add the findings to a file for --suppressions.")
    private @Nullable String newSuppressions;

    @Mixin
    private CoverageOption coverage = new CoverageOption();

    @Mixin
    private ProgramOptions options = new ProgramOptions();

    private @Nullable ProgramRunner runner;
    private @Nullable ProgramRun first;

    @Override
    public boolean runsProgram() {
        return true;
    }

    @Override
    public void execute(Report report) {
        options.validate();
        coverage.check();
        reports.forEach(ProgramReport::checkTarget);
        if (newSuppressions != null) {
            OutputFiles.check(newSuppressions);
        }
        Device device = sweep ? options.device.first() : options.device.device();
        ProgramReport out =
                new ProgramReport(report, command.getFirst(), sweep || options.check || options.capture != null);
        ProgramRunner started = new ProgramRunner(command, Installation.prepare(DriverTraining.class));
        runner = started;
        try (CoverageFolder counts = coverage.file == null ? null : new CoverageFolder()) {
            if (counts != null) {
                started.countLinesIn(counts);
            }
            if (sweep) {
                sweep(started, device, out, report);
            } else {
                first = started.run(
                        options.words(device, options.execution.timeout),
                        StandardStreams.INHERITED,
                        null,
                        out::showEarly);
                out.add(first);
            }
            if (counts != null) {
                counts.addTo(coverage.coverage());
            }
        } catch (LanewiseException refusal) {
            out.refuse(refusal.findings());
        }
        if (coverage.file != null
                && first != null
                && coverage.coverage().lines().isEmpty()) {
            String why = "no shader that ran has lines, so the file is empty: compile them with -g";
            out.refuse(List.of(Finding.of(Kind.INPUT, Severity.WARNING, Location.of("--coverage"), why)));
        }
        out.finish(reports, newSuppressions);
        coverage.write(report);
    }

    private void sweep(ProgramRunner started, Device device, ProgramReport out, Report report) {
        try (SweptProgram program = new SweptProgram(started, options, command.getFirst())) {
            SweepOptions extent = new SweepOptions(
                    options.device.subgroupSizes,
                    options.device.pinned(),
                    pedantic,
                    null,
                    Set.copyOf(options.ignore.kinds));
            try {
                SweepResult result = Sweep.run(program, options.execution.settings(device), extent, step -> {
                    if (program.hasRun()) {
                        report.progress().step(step);
                    }
                });
                Suppressions suppressions = Suppressions.read(options.suppressions);
                out.add(
                        program.first(),
                        result,
                        result.findings().stream()
                                .map(program::named)
                                .filter(found -> !found.silenced() && !suppressions.matches(found))
                                .map(found -> program.captured(found, result))
                                .toList());
            } catch (CancellationException _) {
                out.addInterrupted(program.first(), program.findings());
            }
            first = program.first();
        }
    }

    @Override
    public int exitCode(int ofReport) {
        if (runner != null) {
            runner.close();
        }
        return first == null ? ofReport : first.exitCode() != 0 ? first.exitCode() : Math.min(ofReport, 1);
    }
}
