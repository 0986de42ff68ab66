package dev.lanewise.cli.check;

import dev.lanewise.cli.output.Result;
import dev.lanewise.cli.output.Status;
import dev.lanewise.compiler.excerpt.HlslTerms;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.coverage.Coverage;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.sweep.Diagnosis;
import dev.lanewise.sweep.Subject;
import dev.lanewise.sweep.Sweep;
import dev.lanewise.sweep.SweepOptions;
import dev.lanewise.sweep.SweepResult;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The sweeps of one file, and the one result that they come to. A shader may need several: see {@link ShaderCheck}. */
public final class FileCheck {
    /** The findings of two sweeps are the same if these are. */
    private record Key(Kind kind, Location location, String detail) {
        static Key of(Finding finding) {
            return new Key(
                    finding.kind(),
                    finding.location(),
                    finding.location().line() == 0 || finding.kind() == Kind.INPUT ? finding.message() : "");
        }
    }

    private final String file;
    private final Consumer<String> progress;
    private final boolean countsAlways;
    private final Covered covered = new Covered();
    private final List<Diagnosis> diagnoses = new ArrayList<>();
    private final List<String> commands = new ArrayList<>();
    private @Nullable SweepResult shown;
    private @Nullable String shownCommand;
    private int shownRank = -1;

    /** Unless {@code countsAlways}, the lines of a sweep with errors are not counted. */
    public FileCheck(String file, Consumer<String> progress, boolean countsAlways) {
        this.file = file;
        this.progress = progress;
        this.countsAlways = countsAlways;
    }

    public String file() {
        return file;
    }

    public Coverage coverage() {
        return covered.coverage();
    }

    public void add(List<Finding> findings) {
        merge(findings.stream().map(Diagnosis::of).toList());
    }

    /** Sweeps a subject as it was given. */
    public void sweep(Subject subject, Settings settings, SweepOptions options) {
        sweep(subject, settings, options, UnaryOperator.identity(), null);
    }

    /**
     * Sweeps a subject, and returns whether that found an error.
     *
     * @param judge gives the findings to report in place of the sweep's, one for one
     * @param command repeats this sweep, if something of it was made up
     */
    boolean sweep(
            Subject subject,
            Settings settings,
            SweepOptions options,
            UnaryOperator<List<Finding>> judge,
            @Nullable String command) {
        SweepResult sweep = Sweep.run(subject, settings, options, progress);
        List<Finding> findings = judge.apply(sweep.findings());
        List<Diagnosis> judged = new ArrayList<>();
        for (int n = 0; n < findings.size(); n++) {
            Diagnosis found = sweep.diagnoses().get(n);
            judged.add(
                    new Diagnosis(HlslTerms.apply(findings.get(n)), found.lanes(), found.involved(), found.pictures()));
        }
        int rank = merge(judged);
        // The grid and the command are those of the first sweep with the worst news, or of the last if there is none.
        if (rank > shownRank || (rank == 0 && shownRank == 0)) {
            shown = sweep;
            shownCommand = command;
            shownRank = rank;
        }
        if (command != null) {
            commands.add(command);
        }
        Status status = Status.of(findings);
        if (status == Status.PASS || (countsAlways && status == Status.FAIL)) {
            covered.add(subject, sweep, settings);
        }
        return status != Status.PASS;
    }

    /** Adds what earlier sweeps did not find. Returns 2 if that has an error, 1 if a warning, and else 0. */
    private int merge(List<Diagnosis> found) {
        List<Diagnosis> earlier = List.copyOf(diagnoses);
        int rank = 0;
        for (Diagnosis diagnosis : found) {
            Severity severity = diagnosis.finding().severity();
            List<Diagnosis> same = earlier.stream()
                    .filter(other -> Key.of(other.finding()).equals(Key.of(diagnosis.finding())))
                    .toList();
            if (same.stream().allMatch(other -> other.finding().severity().compareTo(severity) > 0)) {
                diagnoses.removeAll(same);
                diagnoses.add(diagnosis);
                rank = Math.max(rank, severity == Severity.ERROR ? 2 : severity == Severity.WARNING ? 1 : 0);
            }
        }
        return rank;
    }

    /** Returns the sweep to draw, with the findings of all; null if there was none. */
    public @Nullable SweepResult sweep() {
        return shown == null ? null : new SweepResult(diagnoses, shown.sizes(), shown.rows());
    }

    public Result result(boolean colour) {
        Result result =
                Result.of(file, diagnoses.stream().map(Diagnosis::finding).toList());
        if (shown == null) {
            return result;
        }
        result = GridText.addTo(result, shown, colour);
        result = result.status() == Status.PASS || countsAlways ? covered.addTo(result) : result;
        String command = shownCommand;
        if (command == null) {
            return result;
        }
        String sets = commands.size() == 1
                ? "made up the inputs; to repeat the run:"
                : "made up " + commands.size() + " sets of inputs; to repeat "
                        + (shownRank > 0 ? "the one that shows this:" : "the last:");
        return result.withField("command", command)
                .withField("commands", List.copyOf(commands))
                .withText(out -> {
                    out.println("  " + sets);
                    out.println("    " + Ink.escape(command));
                });
    }
}
