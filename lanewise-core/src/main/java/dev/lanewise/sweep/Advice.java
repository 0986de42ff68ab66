package dev.lanewise.sweep;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.DeviceGrid;
import dev.lanewise.sweep.grid.DeviceGrid.Cell;
import dev.lanewise.sweep.outputs.Comparison;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Tries the advisory devices, once all the others have passed, and warns of those on which the result is another. They
 * are legal, but authors often know their GPUs not to be like them.
 */
final class Advice {
    private final Runner runner;
    private final DeviceGrid grid;
    private final DeviceRuns deviceRuns;
    private final Blame blame;
    private final Map<Cell, DeviceOutcome> outcomes = new LinkedHashMap<>();

    Advice(Runner runner, DeviceGrid grid, DeviceRuns deviceRuns, Blame blame) {
        this.runner = runner;
        this.grid = grid;
        this.deviceRuns = deviceRuns;
        this.blame = blame;
    }

    /** Runs the devices, and returns a warning for each line that one of them shows to be fragile. */
    List<Finding> run(Ignores ignores, Consumer<String> progress) {
        Map<List<Object>, Finding> warnings = new LinkedHashMap<>();
        for (Cell cell : grid.advisory()) {
            Axis axis = Objects.requireNonNull(cell.row().axis());
            if (ignores.silencesAll(axis == Axis.PRECISION ? Kind.PRECISION : Kind.LANE_LAYOUT)) {
                continue;
            }
            progress.accept(axis.flag(cell.device()));
            DeviceOutcome outcome =
                    deviceRuns.beyondRounding(cell.device(), cell.device().precision(), null);
            if (outcome != null) {
                outcomes.put(cell, outcome);
            }
            if (outcome != null && !outcome.errors().isEmpty()) {
                Finding warning =
                        warning(new Cause(axis, cell.device(), grid.head(cell).device(), outcome, false));
                if (!ignores.test(warning)) {
                    warnings.putIfAbsent(List.of(warning.kind(), warning.location()), warning);
                }
            }
        }
        return List.copyOf(warnings.values());
    }

    /** Returns what each device that was run showed. */
    Map<Cell, DeviceOutcome> outcomes() {
        return outcomes;
    }

    private Finding warning(Cause cause) {
        Blame.Trail trail = blame.follow(cause);
        if (cause.axis() == Axis.PRECISION) {
            trail = trail.withSuspects(new PrecisionSuspects(cause, runner, deviceRuns).find(trail));
        }
        Finding finding = Wording.finding(cause, trail, Severity.WARNING, "the result");
        Comparison.Mismatch mismatch = cause.evidence().mismatch;
        if (mismatch != null && trail.store() == null) {
            return finding.withRelated(
                    Location.of(finding.location().file()),
                    mismatch.message() + " with " + cause.axis().flag(cause.passing()));
        }
        return blame.errors(cause).stream()
                .findFirst()
                .map(error -> finding.withRelated(error.location(), error.message()))
                .orElse(finding);
    }
}
