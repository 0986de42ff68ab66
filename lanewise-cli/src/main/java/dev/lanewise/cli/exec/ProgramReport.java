package dev.lanewise.cli.exec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lanewise.cli.check.GridText;
import dev.lanewise.cli.check.HtmlReport;
import dev.lanewise.cli.output.Format;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.cli.output.Terminal;
import dev.lanewise.compiler.TextFiles;
import dev.lanewise.driver.pipeline.ProgramModule;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.driver.session.Session;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.sweep.SweepResult;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The one result of {@code exec}: on standard error, and in the files that were asked for. */
final class ProgramReport {
    private final Report report;
    private final String program;
    private final boolean checked;
    private final List<ProgramFinding> findings = new ArrayList<>();
    private final Set<Session.Cause> shown = new HashSet<>();
    private @Nullable ProgramRun run;
    private @Nullable SweepResult sweep;
    private final long earlyAfter = System.nanoTime() + TimeUnit.SECONDS.toNanos(10);

    ProgramReport(Report report, String program, boolean checked) {
        this.report = report;
        this.program = program;
        this.checked = checked;
    }

    static void checkTarget(String file) {
        if (!List.of("json", "sarif", "html").contains(extension(file))) {
            throw LanewiseException.input(Location.of(file), "the name of a report ends in .json, .sarif or .html");
        }
        OutputFiles.check(file);
    }

    private static String extension(String file) {
        return file.substring(file.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }

    /** While a long program runs, announces each new finding in a line. */
    void showEarly(List<ProgramFinding> soFar) {
        for (ProgramFinding found : System.nanoTime() - earlyAfter < 0 ? List.<ProgramFinding>of() : soFar) {
            if (shown.add(Session.Cause.of(found.finding()))) {
                report.print("lanewise: so far: "
                        + ProgramModule.resolve(found.finding())
                                .toString()
                                .lines()
                                .findFirst()
                                .orElse(""));
            }
        }
    }

    void add(ProgramRun only) {
        run = only;
        findings.addAll(only.findings());
        only.verdict(program).stream()
                .skip(only.findings().size())
                .map(ProgramFinding::of)
                .forEach(findings::add);
    }

    void add(ProgramRun first, SweepResult result, List<ProgramFinding> found) {
        run = first;
        sweep = result;
        findings.addAll(found);
    }

    void addInterrupted(ProgramRun first, List<ProgramFinding> found) {
        run = first;
        found.stream()
                .filter(each -> shown.add(Session.Cause.of(each.finding())))
                .forEach(findings::add);
        refuse(List.of(Finding.error(Kind.TIMEOUT, Location.of(program), "the sweep was interrupted")));
    }

    void refuse(List<Finding> why) {
        why.stream().map(ProgramFinding::of).forEach(findings::add);
    }

    void finish(List<String> files, @Nullable String suppressions) {
        Result result = report.judged(result());
        report.attempt(program, () -> result);
        for (String file : files) {
            OutputFiles.replace(file, out -> write(out, extension(file), result));
        }
        if (suppressions != null) {
            addSuppressions(suppressions);
        }
    }

    private Result result() {
        List<Finding> all = new ArrayList<>();
        Set<String> advised = new HashSet<>(Set.of(""));
        for (ProgramFinding found : findings) {
            Finding finding = ProgramModule.resolve(found.finding());
            all.add(
                    advised.add(found.advice())
                            ? finding.withRelated(Location.of(finding.location().file()), found.advice())
                            : finding);
        }
        ProgramRun ran = run;
        if (ran == null) {
            return Result.of(program, all);
        }
        if (!ran.usedDriver() || (checked && ran.submissions() == 0)) {
            String what = ran.usedDriver()
                    ? "the program submitted no work to the device"
                    : "the program never loaded the driver";
            boolean hollow = checked && ran.exitCode() == 0 && !ran.usedDriver();
            all.add(
                    Finding.of(
                                    Kind.INPUT,
                                    hollow ? Severity.ERROR : Severity.WARNING,
                                    Location.of(program),
                                    what + (checked ? ", so nothing was checked" : ""))
                            .withHelp(
                                    "see that it uses Vulkan through the system's loader, keeps its environment, and does not pass over devices of type CPU"));
        }
        Result result = Result.of(program, all)
                .withField("exit_code", ran.exitCode())
                .withField("dispatches", ran.dispatches())
                .withField("draws", ran.draws());
        result = sweep == null ? result : GridText.addTo(result, sweep, report.colour());
        return result.withText(out -> out.println("lanewise: " + plural(ran.dispatches(), "dispatch", "dispatches")
                + " and " + plural(ran.draws(), "draw", "draws")
                + (sweep != null
                        ? ", checked on " + plural(sweep.devices().size(), "device", "devices")
                        : checked ? ", checked" : ", not checked")));
    }

    private static String plural(long count, String one, String many) {
        return count + " " + (count == 1 ? one : many);
    }

    private void write(OutputStream out, String extension, Result result) throws IOException {
        if (extension.equals("html")) {
            HtmlReport.write(out, List.of(result), sweep == null ? Map.of() : Map.of(program, sweep));
            return;
        }
        Terminal.Stream file = Terminal.Stream.plain(out);
        Report document = new Report(
                extension.equals("json") ? Format.JSON : Format.SARIF,
                Report.Style.VERDICTS,
                new Terminal(file, Terminal.Stream.plain(OutputStream.nullOutputStream())));
        document.attempt(program, () -> result);
        document.finish();
    }

    /** What the file has is kept, since this run may not have seen what it silences. */
    private void addSuppressions(String file) {
        List<String> lines = new ArrayList<>(
                new File(file).isFile()
                        ? TextFiles.read(Path.of(file)).lines().toList()
                        : List.of(
                                "# Findings that lanewise exec --suppressions leaves out: a kind, and what must match."));
        Suppressions.lines(findings).stream()
                .filter(line -> !lines.contains(line))
                .toList()
                .forEach(lines::add);
        OutputFiles.replace(file, out -> out.write((String.join("\n", lines) + "\n").getBytes(UTF_8)));
    }
}
