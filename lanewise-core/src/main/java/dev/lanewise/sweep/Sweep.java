package dev.lanewise.sweep;

import dev.lanewise.check.Fault;
import dev.lanewise.device.Device;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.ir.Nodes;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.sweep.DeviceGrid.Cell;
import dev.lanewise.sweep.Evidence.Symptom;
import dev.lanewise.sweep.SweepResult.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One sweep of one subject. */
public final class Sweep {
    private final Subject subject;
    private final Ignores ignores;
    private final DeviceGrid grid;
    private final Trials trials;
    private final Reduction reduction;
    private final Blame blame;
    /** What axes are blamed for, and whether that accounts for the wrong results. */
    private final List<Diagnosis> blamed = new ArrayList<>();

    private boolean accounted;

    private Sweep(Subject subject, Settings settings, SweepOptions options, Consumer<String> progress) {
        this.subject = subject;
        this.ignores = new Ignores(options.ignored(), subject::line);
        Tolerance tolerance = new Tolerance(options.tolerance());
        this.grid = new DeviceGrid(subject, settings.device(), options);
        this.trials = new Trials(subject, grid, settings, tolerance, ignores);
        trials.runAll(progress);
        this.reduction = new Reduction(grid, trials);
        this.blame = new Blame(subject, trials, reduction, tolerance);
    }

    /**
     * Runs a subject on every device that it can tell from the others, starting from that of the settings.
     *
     * @param progress is told which device is next
     */
    public static SweepResult run(Subject subject, Settings settings, SweepOptions options, Consumer<String> progress) {
        return new Sweep(subject, settings, options, progress).result();
    }

    private SweepResult result() {
        boolean broken = trials.all().stream().anyMatch(run -> run.has(Kind.INPUT) || run.has(Kind.UNSUPPORTED));
        List<Cause> causes = broken || subject.stages().isEmpty() ? List.of() : reduction.causes();
        boolean ordered = causes.stream().anyMatch(cause -> cause.axis() == Axis.ORDER && blame.hasWrongResult(cause));
        causes.forEach(cause -> explain(cause, ordered));
        List<Diagnosis> all = new ArrayList<>(blamed);
        List<Diagnosis> faults = faults();
        for (Diagnosis fault : faults) {
            Finding finding = fault.finding();
            // A check that has found the same mistake on one device knows more about it.
            all.removeIf(other -> blamed.contains(other)
                    && other.finding().kind() == finding.kind()
                    && other.finding().location().equals(finding.location())
                    && finding.severity() == Severity.ERROR);
            all.add(fault);
        }
        List<String> unordered = trials.comparison().unordered();
        if (!unordered.isEmpty()) {
            all.add(Diagnosis.of(Wording.unordered(
                    unordered,
                    Location.of(subject.stages()
                            .getLast()
                            .shader()
                            .program()
                            .origin()
                            .location()
                            .file()))));
        }
        all.removeIf(diagnosis -> !faults.contains(diagnosis) && ignores.test(diagnosis.finding()));
        all.sort(Comparator.comparing(
                        (Diagnosis diagnosis) -> diagnosis.finding().kind() == Kind.EXPECTATION)
                .thenComparing(diagnosis -> diagnosis.finding().severity()));
        List<Integer> sizes = grid.sizes().stream().sorted().toList();
        return new SweepResult(
                all,
                sizes,
                grid.rows().stream().map(row -> row(row, sizes)).toList(),
                trials.all().size());
    }

    private void explain(Cause cause, boolean ordered) {
        List<Finding> errors = blame.errors(cause);
        boolean wrong = blame.hasWrongResult(cause);
        boolean faulty = errors.stream().anyMatch(error -> error.kind() != Kind.EXPECTATION);
        if (cause.axis() == Axis.ORDER && (faulty || reduction.racesEverywhere())) {
            return;
        }
        Blame.Trail trail = blame.follow(cause);
        if (ordered && cause.axis() != Axis.ORDER && trail.readsAtomics() && !faulty) {
            return;
        }
        // A race makes any result possible, and a fault is reported in its own right: the axis only says when.
        boolean decisive = wrong && cause.axis() != Axis.ORDER && !reduction.racesEverywhere();
        String what =
                wrong ? "the result" : "whether the " + errors.getFirst().kind().id() + " error occurs";
        Finding finding = Wording.finding(cause, trail, decisive ? Severity.ERROR : Severity.NOTE, what);
        Comparison.Mismatch mismatch = cause.evidence().mismatch;
        Device reference = trials.reference();
        if (mismatch != null
                && reference != null
                && (trail.store() == null || trail.store().invocations().isEmpty())) {
            finding = finding.withRelated(
                    Location.of(finding.location().file()), mismatch.message() + " with " + reference.flags());
        }
        for (Finding error : errors) {
            if (decisive
                    && error.kind() == Kind.EXPECTATION
                    && !trials.all().getFirst().has(Kind.EXPECTATION)) {
                finding = finding.withRelated(error.location(), error.message());
                break;
            }
        }
        accounted |= decisive;
        for (Diagnosis earlier : blamed) {
            boolean sameLine = earlier.finding().location().equals(finding.location());
            if (earlier.finding().kind() == finding.kind() && (sameLine || !decisive || cause.partial())) {
                return;
            } else if (sameLine
                    && earlier.finding().severity().compareTo(finding.severity()) <= 0
                    && !ignores.test(earlier.finding())) {
                blamed.add(Diagnosis.of(Wording.also(cause, finding)));
                return;
            }
        }
        Set<Integer> involved = trail.store() == null ? Set.of() : trail.store().invocations();
        LaneMap lanes = trail.stage().hasWorkgroups() && !involved.isEmpty()
                ? trail.stage().lanes(cause.failing())
                : null;
        blamed.add(new Diagnosis(finding, lanes, involved, trail.pictures()));
    }

    /** Returns each finding of the runs once, from the first device that shows it. */
    private List<Diagnosis> faults() {
        Map<Symptom, Diagnosis> merged = new LinkedHashMap<>();
        List<Evidence> runs = trials.all();
        boolean expectations = !accounted || runs.getFirst().has(Kind.EXPECTATION);
        for (Evidence run : runs) {
            for (Map.Entry<Symptom, Fault> entry : run.faults.entrySet()) {
                if (expectations || entry.getKey().kind() != Kind.EXPECTATION) {
                    merged.computeIfAbsent(entry.getKey(), _ -> diagnosis(entry.getValue(), run));
                }
            }
            // One device's failed expectations are enough.
            expectations &= !run.has(Kind.EXPECTATION);
        }
        return List.copyOf(merged.values());
    }

    private Diagnosis diagnosis(Fault fault, Evidence run) {
        Finding finding = fault.finding();
        if (finding.kind() == Kind.INPUT || finding.kind() == Kind.UNSUPPORTED) {
            return Diagnosis.of(finding);
        }
        Set<Integer> involved = new TreeSet<>();
        fault.participants().stream()
                .map(Fault.Participant::localIndex)
                .filter(index -> index >= 0)
                .forEach(involved::add);
        LaneMap lanes = subject.stages().stream()
                .filter(stage ->
                        !involved.isEmpty() && stage.hasWorkgroups() && hasLine(stage.shader(), finding.location()))
                .map(stage -> stage.lanes(run.device))
                .findFirst()
                .orElse(null);
        List<Trial.Picture> pictures = List.of();
        if (finding.kind() == Kind.EXPECTATION) {
            pictures = run.pictures;
            run.pictures = List.of();
        }
        return new Diagnosis(finding.withDevice(run.device.flags()), lanes, involved, pictures);
    }

    private static boolean hasLine(Lowered shader, Location line) {
        return Nodes.instructions(shader.program().body()).stream()
                .anyMatch(in -> in.origin().location().equals(line));
    }

    private SweepResult.Row row(DeviceGrid.Row row, List<Integer> sizes) {
        List<SweepResult.Entry> entries = new ArrayList<>();
        for (int size : sizes) {
            Cell cell = grid.at(row, size);
            entries.add(new SweepResult.Entry(
                    row.device().withSubgroupSize(size), verdict(cell == null ? null : trials.of(cell))));
        }
        boolean layouts = grid.rows().stream().anyMatch(other -> other.axis() == Axis.LAYOUT);
        Axis axis = row.axis() == null && layouts ? Axis.LAYOUT : row.axis();
        return new SweepResult.Row(axis == null ? "default" : axis.flag(row.device()), entries);
    }

    private static Verdict verdict(@Nullable Evidence run) {
        if (run == null) {
            return Verdict.SKIPPED;
        } else if (run.isFaulty()) {
            return run.has(Kind.TIMEOUT) ? Verdict.TIMEOUT : Verdict.FAIL;
        }
        return run.mismatch == null ? Verdict.PASS : Verdict.DIFFERS;
    }
}
