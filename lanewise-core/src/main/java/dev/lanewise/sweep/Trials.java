package dev.lanewise.sweep;

import dev.lanewise.check.Checker;
import dev.lanewise.check.Fault;
import dev.lanewise.device.Device;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.sweep.DeviceGrid.Cell;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a subject once for each behaviour in a grid, with the checks on, and keeps the evidence. */
final class Trials {
    private record Run(Evidence evidence, Trial trial) {}

    private final Subject subject;
    private final DeviceGrid grid;
    private final Settings settings;
    private final Ignores ignores;
    private final Patience patience;
    private final Comparison comparison;
    private final Map<List<Object>, Evidence> evidence = new LinkedHashMap<>();
    private @Nullable Run reference;
    private boolean pictured;
    private boolean stopped;

    Trials(Subject subject, DeviceGrid grid, Settings settings, Tolerance tolerance, Ignores ignores) {
        this.subject = subject;
        this.grid = grid;
        this.settings = settings;
        this.ignores = ignores;
        this.patience = new Patience(settings.timeout());
        this.comparison = new Comparison(tolerance);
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
    Evidence of(Cell cell) {
        return evidence.get(cell.behaviour());
    }

    /** Returns the evidence of each run, in the order of the grid. */
    List<Evidence> all() {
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

    /** Runs the subject again, under another observer than the checks. */
    Trial rerun(Device device, Observer observer) {
        return subject.run(quiet(device).withObserver(observer));
    }

    private Settings quiet(Device device) {
        return settings.withDevice(device).withTimeout(patience.limit()).withPrinter(_ -> {});
    }

    private @Nullable Run run(Cell cell, Runnable step) {
        if (stopped || evidence.containsKey(cell.behaviour())) {
            return null;
        }
        step.run();
        Checker checker = new Checker();
        Settings own = evidence.isEmpty() ? settings.withDevice(cell.device()) : quiet(cell.device());
        long start = System.nanoTime();
        Trial trial = subject.run(own.withObserver(checker));
        Evidence found = new Evidence(cell.device());
        checker.faults().stream()
                .filter(fault -> !ignores.test(fault.finding()))
                .forEach(found::add);
        trial.findings().forEach(finding -> found.add(new Fault(cutShort(finding), List.of())));
        if (found.onlyFailsExpectations()) {
            found.clues = checker.clues().stream()
                    .filter(clue -> !ignores.test(clue.finding()))
                    .toList();
        }
        if (!pictured && found.has(Kind.EXPECTATION)) {
            pictured = true;
            found.pictures = trial.pictures();
        }
        evidence.put(cell.behaviour(), found);
        patience.ran(Duration.ofNanos(System.nanoTime() - start), found.has(Kind.TIMEOUT));
        stopped = found.has(Kind.INPUT)
                || found.has(Kind.UNSUPPORTED)
                || patience.exhausted()
                || Thread.currentThread().isInterrupted();
        return new Run(found, trial);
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
