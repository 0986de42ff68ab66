package dev.lanewise.sweep;

import dev.lanewise.check.Fault;
import dev.lanewise.device.Device;
import dev.lanewise.device.Precision;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.DeviceGrid;
import dev.lanewise.sweep.grid.DeviceGrid.Cell;
import dev.lanewise.sweep.outputs.Comparison;
import dev.lanewise.sweep.outputs.Tolerance;
import dev.lanewise.sweep.outputs.Trial;
import dev.lanewise.sweep.suspects.Repair;
import dev.lanewise.sweep.suspects.TimedOutputs;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a subject once for each behaviour in a grid, with the checks on, and keeps the evidence. */
final class DeviceRuns {
    private record Run(DeviceOutcome evidence, Trial trial) {}

    private final Runner runner;
    private final DeviceGrid grid;
    private final Settings settings;
    private final Ignores ignores;
    private final TimeBudget budget;
    private final Comparison comparison;
    private final Map<List<Object>, DeviceOutcome> evidence = new LinkedHashMap<>();
    private @Nullable Run reference;
    private @Nullable Trial first;
    private boolean pictured;
    private boolean stopped;

    DeviceRuns(Runner runner, DeviceGrid grid, Settings settings, Tolerance tolerance, Ignores ignores) {
        this.runner = runner;
        this.grid = grid;
        this.settings = settings;
        this.ignores = ignores;
        this.budget = new TimeBudget(settings.timeout());
        TimedOutputs timed = new TimedOutputs();
        if (runner instanceof LocalRunner) {
            runner.shaders().forEach(stage -> timed.add(stage.shader()));
        }
        this.comparison = new Comparison(tolerance, timed);
        if (runner instanceof ProcessRunner process) {
            budget.ran(process.firstTime(), false);
        }
    }

    void runAll(Consumer<String> progress) {
        long total = grid.cells().stream().map(Cell::behaviour).distinct().count();
        Runnable step = () -> progress.accept("device " + (evidence.size() + 1) + " of " + total);
        // What the order changes must be known before anything is compared. The smallest subgroups show the most of it.
        int smallest = Collections.min(grid.sizes());
        for (Cell cell : grid.cells()) {
            if (cell.row().axis() == Axis.ORDER
                    && (cell.size() == grid.sizes().getFirst() || cell.size() == smallest)) {
                Run forward = run(grid.head(cell), step);
                Run reverse = run(cell, step);
                if (forward != null
                        && reverse != null
                        && !forward.evidence.isFaulty()
                        && !reverse.evidence.isFaulty()) {
                    comparison.learn(forward.trial, reverse.trial);
                }
                judge(forward);
                judge(reverse);
            }
        }
        grid.cells().forEach(cell -> judge(run(cell, step)));
    }

    /** Runs one more device, unless it has been run. */
    void add(Cell cell) {
        judge(run(cell, () -> {}));
    }

    /** Returns what a cell showed, or null if the sweep ended before it. */
    @Nullable
    DeviceOutcome of(Cell cell) {
        return evidence.get(cell.behaviour());
    }

    /** Returns the evidence of each run, in the order of the grid. */
    List<DeviceOutcome> all() {
        return grid.cells().stream()
                .map(this::of)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    Comparison comparison() {
        return comparison;
    }

    /** Returns the device with whose outputs the others' were compared, if there were any. */
    @Nullable
    Device reference() {
        return reference == null ? null : reference.evidence.device;
    }

    /** Runs a cause's two devices again, to find where they part. */
    Runner.Divergence diverge(Cause cause) {
        return runner.diverge(
                cause.axis(),
                quiet(cause.failing()),
                quiet(cause.passing()),
                comparisonFor(cause.failing().precision()));
    }

    /**
     * Runs a device only to see whether its result is that of the first but for rounding, and returns null if it cannot.
     *
     * @param precision what the device, or the edit, does to floats
     */
    @Nullable
    DeviceOutcome beyondRounding(Device device, Precision precision, @Nullable ShaderEdit edit) {
        if (stopped || first == null) {
            return null;
        }
        // The checks would have kept workgroups in order.
        boolean ordered = grid.rows().stream().anyMatch(row -> row.axis() == Axis.ORDER);
        Settings own = ordered ? quiet(device).withThreads(1) : quiet(device);
        Trial expected = first;
        long start = System.nanoTime();
        Runner.Checked checked = edit == null ? runner.run(own, false) : runner.run(own, false, edit);
        if (checked == null) {
            return null;
        }
        DeviceOutcome found = outcome(device, checked);
        spend(start, found);
        Trial trial = checked.trial();
        Comparison rounded = comparisonFor(precision);
        found.mismatch = rounded.compare(trial, expected);
        if (found.onlyFailsExpectations()
                && !trial.judged().isEmpty()
                && rounded.compare(trial.asJudged(), expected.asJudged()) == null) {
            return new DeviceOutcome(device);
        }
        return found;
    }

    private Comparison comparisonFor(Precision precision) {
        return precision == Precision.MEDIUMP
                ? comparison.withTolerance(comparison.tolerance().relaxed())
                : comparison;
    }

    /** Returns what a device shows with some repairs to the shaders, or null if that cannot be tried. */
    @Nullable
    DeviceOutcome withRepairs(Device device, List<Repair> repairs) {
        long start = System.nanoTime();
        Runner.Checked checked = stopped ? null : runner.run(quiet(device), true, new ShaderEdit.Repairs(repairs));
        if (checked == null) {
            return null;
        }
        DeviceOutcome found = outcome(device, checked);
        spend(start, found);
        if (reference != null && !checked.trial().outputs().isEmpty()) {
            found.mismatch = comparison.compare(checked.trial(), reference.trial);
        }
        return found;
    }

    private Settings quiet(Device device) {
        return settings.withDevice(device).withTimeout(budget.limit()).withPrinter(_ -> {});
    }

    private @Nullable Run run(Cell cell, Runnable step) {
        if (stopped || evidence.containsKey(cell.behaviour())) {
            return null;
        }
        step.run();
        Settings own = evidence.isEmpty() ? settings.withDevice(cell.device()) : quiet(cell.device());
        long start = System.nanoTime();
        Runner.Checked checked = runner.run(own, true);
        DeviceOutcome found = outcome(cell.device(), checked);
        if (!pictured && found.has(Kind.EXPECTATION)) {
            pictured = true;
            found.pictures = checked.trial().pictures();
        }
        first = first == null ? checked.trial() : first;
        evidence.put(cell.behaviour(), found);
        spend(start, found);
        return new Run(found, checked.trial());
    }

    private DeviceOutcome outcome(Device device, Runner.Checked checked) {
        DeviceOutcome found = new DeviceOutcome(device);
        checked.faults().stream()
                .filter(fault -> !ignores.test(fault.finding()))
                .forEach(found::add);
        checked.trial().findings().forEach(finding -> found.add(new Fault(cutShort(finding), List.of())));
        if (found.onlyFailsExpectations()) {
            found.clues = checked.clues().stream()
                    .filter(clue -> !ignores.test(clue.finding()))
                    .toList();
        }
        return found;
    }

    private void spend(long start, DeviceOutcome found) {
        budget.ran(Duration.ofNanos(System.nanoTime() - start), found.has(Kind.TIMEOUT));
        stopped = found.has(Kind.INPUT)
                || found.has(Kind.UNSUPPORTED)
                || budget.exhausted()
                || Thread.currentThread().isInterrupted();
    }

    /** Takes the measured limit out of a timeout's message, so that reports repeat. */
    private Finding cutShort(Finding finding) {
        if (finding.kind() != Kind.TIMEOUT || evidence.isEmpty()) {
            return finding;
        }
        return Finding.error(
                        Kind.TIMEOUT,
                        finding.location(),
                        "this was still running long after other devices had finished")
                .withHelp("if the shader is only slow on this device, raise --timeout");
    }

    /** The reference is the first run without errors; failing that, the first that finished. */
    private void judge(@Nullable Run run) {
        if (run == null || run.trial.outputs().isEmpty()) {
            return;
        }
        if (reference == null || (reference.evidence.isFaulty() && !run.evidence.isFaulty())) {
            reference = run;
            evidence.values().forEach(earlier -> earlier.mismatch = null);
        } else {
            run.evidence.mismatch = comparison.compare(run.trial, reference.trial);
        }
    }
}
