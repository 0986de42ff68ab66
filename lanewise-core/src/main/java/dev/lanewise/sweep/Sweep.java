package dev.lanewise.sweep;

import dev.lanewise.check.Fault;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.ir.Nodes;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.sweep.DeviceOutcome.Symptom;
import dev.lanewise.sweep.SweepResult.Verdict;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.DeviceGrid;
import dev.lanewise.sweep.grid.DeviceGrid.Cell;
import dev.lanewise.sweep.outputs.Tolerance;
import dev.lanewise.sweep.outputs.Trial;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One sweep of one subject. */
public final class Sweep {
    private final Runner runner;
    private final Ignores ignores;
    private final DeviceGrid grid;
    private final DeviceRuns deviceRuns;
    private final AxisIsolation isolation;
    private final Blame blame;

    private Sweep(Runner runner, Settings settings, SweepOptions options, Consumer<String> progress) {
        this.runner = runner;
        this.ignores = new Ignores(options.ignored(), runner::line);
        Tolerance tolerance = new Tolerance(options.tolerance());
        this.grid = new DeviceGrid(
                runner.summaries(),
                settings.device(),
                new DeviceGrid.Request(
                        options.sizes(), options.pinned(), options.pedantic(), runner instanceof ProcessRunner));
        this.deviceRuns = new DeviceRuns(runner, grid, settings, tolerance, ignores);
        deviceRuns.runAll(progress);
        this.isolation = new AxisIsolation(grid, deviceRuns);
        this.blame = new Blame(runner, deviceRuns, isolation);
    }

    /**
     * Runs a subject on every device that it can tell from the others, starting from that of the settings.
     *
     * @param progress is told which device is next
     */
    public static SweepResult run(Subject subject, Settings settings, SweepOptions options, Consumer<String> progress) {
        return new Sweep(new LocalRunner(subject, options.profile()), settings, options, progress).result(progress);
    }

    /** The same for a whole program, which takes only the device and the timeout from the settings. */
    public static SweepResult run(
            ProcessSubject program, Settings settings, SweepOptions options, Consumer<String> progress) {
        return new Sweep(new ProcessRunner(program, settings), settings, options, progress).result(progress);
    }

    private SweepResult result(Consumer<String> progress) {
        boolean broken = deviceRuns.all().stream().anyMatch(run -> run.has(Kind.INPUT) || run.has(Kind.UNSUPPORTED));
        List<Cause> causes = broken ? List.of() : isolation.causes();
        Explanations explanations = new Explanations(causes, blame, deviceRuns, isolation, ignores);
        List<Diagnosis> faults = faults();
        List<Diagnosis> all = new ArrayList<>(explanations.diagnoses());
        // A check that has found the same mistake on one device knows more about it.
        boolean dropped =
                all.removeIf(blamed -> faults.stream().anyMatch(fault -> repeats(blamed.finding(), fault.finding())));
        boolean told = explanations.tellExpectations() && !dropped;
        faults.stream()
                .filter(fault -> !told || fault.finding().kind() != Kind.EXPECTATION)
                .forEach(all::add);
        if (causes.isEmpty() && deviceRuns.all().stream().allMatch(DeviceOutcome::onlyFailsExpectations)) {
            all.addAll(hints());
        }
        List<String> unordered = deviceRuns.comparison().unordered();
        if (!unordered.isEmpty()) {
            Location shader =
                    runner.shaders().getLast().shader().program().origin().location();
            Stream.of(Wording.unordered(unordered, Location.of(shader.file())))
                    .filter(note -> !ignores.test(note))
                    .forEach(note -> all.add(Diagnosis.of(note)));
        }
        Advice advice = new Advice(runner, grid, deviceRuns, blame);
        if (deviceRuns.all().stream().allMatch(run -> run.errors().isEmpty())) {
            advice.run(ignores, progress).forEach(warning -> all.add(Diagnosis.of(warning)));
        }
        all.sort(Comparator.comparing(diagnosis -> diagnosis.finding().severity()));
        List<Integer> sizes = grid.sizes().stream().sorted().toList();
        List<SweepResult.Row> rows = new ArrayList<>();
        grid.rows()
                .forEach(row -> rows.add(row(row, sizes, size -> {
                    Cell cell = grid.at(row, size);
                    return verdict(cell == null ? null : deviceRuns.of(cell));
                })));
        advice.outcomes()
                .forEach((cell, outcome) -> rows.add(row(
                        cell.row(),
                        sizes,
                        size -> size != cell.size()
                                ? Verdict.SKIPPED
                                : outcome.errors().isEmpty() ? Verdict.PASS : Verdict.DIFFERS)));
        return new SweepResult(all, sizes, rows);
    }

    /** Where every device fails the same expectations, no axis is proven guilty. These notes say where to look. */
    private List<Diagnosis> hints() {
        DeviceOutcome first = deviceRuns.all().getFirst();
        List<Diagnosis> hints = new ArrayList<>();
        first.clues.forEach(clue -> hints.add(diagnosis(clue, first)));
        Cause drift = isolation.drift();
        if (drift != null) {
            Stream.of(Wording.finding(
                            drift, blame.follow(drift), Severity.NOTE, "the result, which is wrong on every device,"))
                    .filter(note -> !ignores.test(note))
                    .forEach(note -> hints.add(Diagnosis.of(note)));
        }
        return hints;
    }

    private static boolean repeats(Finding blamed, Finding fault) {
        return fault.severity() == Severity.ERROR
                && fault.kind() == blamed.kind()
                && fault.location().equals(blamed.location());
    }

    /** Returns each finding of the runs once, from the first device that shows it. */
    private List<Diagnosis> faults() {
        Map<Symptom, Diagnosis> merged = new LinkedHashMap<>();
        List<DeviceOutcome> runs = deviceRuns.all();
        boolean expectations = true;
        for (DeviceOutcome run : runs) {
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

    private Diagnosis diagnosis(Fault fault, DeviceOutcome run) {
        Finding finding = fault.finding();
        if (finding.kind() == Kind.INPUT || finding.kind() == Kind.UNSUPPORTED) {
            return Diagnosis.of(finding);
        }
        Set<Integer> involved = new TreeSet<>();
        fault.participants().stream()
                .map(Fault.Participant::localIndex)
                .filter(index -> index >= 0)
                .forEach(involved::add);
        LaneMap lanes = involved.isEmpty()
                ? null
                : runner.shaders().stream()
                        .filter(stage -> stage.hasWorkgroups() && hasLine(stage.shader(), finding.location()))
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

    private SweepResult.Row row(DeviceGrid.Row row, List<Integer> sizes, IntFunction<Verdict> verdicts) {
        List<SweepResult.Entry> entries = new ArrayList<>();
        for (int size : sizes) {
            entries.add(new SweepResult.Entry(row.device().withSubgroupSize(size), verdicts.apply(size)));
        }
        boolean layouts = grid.rows().stream().anyMatch(other -> other.axis() == Axis.LAYOUT);
        Axis axis = row.axis() == null && layouts ? Axis.LAYOUT : row.axis();
        return new SweepResult.Row(axis == null ? "default" : axis.flag(row.device()), entries);
    }

    private static Verdict verdict(@Nullable DeviceOutcome run) {
        if (run == null) {
            return Verdict.SKIPPED;
        } else if (run.isFaulty()) {
            return run.has(Kind.TIMEOUT) ? Verdict.TIMEOUT : Verdict.FAIL;
        }
        return run.mismatch == null ? Verdict.PASS : Verdict.DIFFERS;
    }
}
