package dev.lanewise.sweep;

import dev.lanewise.device.Fill;
import dev.lanewise.device.Helpers;
import dev.lanewise.report.Kind;
import dev.lanewise.sweep.DeviceOutcome.Symptom;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.DeviceGrid;
import dev.lanewise.sweep.grid.DeviceGrid.Cell;
import dev.lanewise.sweep.grid.Devices;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the fewest axes that explain which devices fail. What every device shows is no axis's doing. */
final class AxisIsolation {
    private final DeviceGrid grid;
    private final DeviceRuns deviceRuns;
    private final Set<Symptom> everywhere;

    AxisIsolation(DeviceGrid grid, DeviceRuns deviceRuns) {
        this.grid = grid;
        this.deviceRuns = deviceRuns;
        this.everywhere = deviceRuns.all().getFirst().errors();
        deviceRuns.all().forEach(evidence -> everywhere.retainAll(evidence.errors()));
    }

    boolean isEverywhere(Symptom symptom) {
        return everywhere.contains(symptom);
    }

    /** Returns whether every device has a fault that makes results a matter of luck. */
    boolean racesEverywhere() {
        return everywhere.stream().anyMatch(symptom -> symptom.kind() == Kind.DATA_RACE);
    }

    /** Returns the causes, the one that explains the most first. */
    List<Cause> causes() {
        // A device that fails as the head of its column does adds nothing.
        List<Cell> open = new ArrayList<>(grid.cells());
        open.removeIf(cell -> !fails(cell) || (cell.row().axis() != null && fails(grid.head(cell))));
        List<Cause> causes = new ArrayList<>();
        List<Cell> packed = open.stream()
                .filter(cell -> cell.row().axis() == null || cell.row().axis() == Axis.PACKING)
                .toList();
        if (!packed.isEmpty() && helpersExplain(packed)) {
            Cell first = packed.getFirst();
            causes.add(new Cause(
                    Axis.HELPERS,
                    first.device(),
                    first.device().withHelpers(Helpers.INACTIVE),
                    evidence(first),
                    false));
            open.removeAll(packed);
        }
        while (true) {
            Axis best = Axis.ORDER;
            List<Cell> cured = List.of();
            for (Axis axis : Axis.values()) {
                List<Cell> these =
                        open.stream().filter(cell -> cure(cell, axis) != null).toList();
                if (these.size() > cured.size()) {
                    best = axis;
                    cured = these;
                }
            }
            if (cured.isEmpty()) {
                return causes;
            }
            causes.add(cause(best, cured));
            open.removeAll(cured);
        }
    }

    /** Returns the first axis along which a result that is wrong everywhere changes, unless the order changes it too. */
    @Nullable
    Cause drift() {
        Cell start = grid.cells().getFirst();
        List<Cell> changed = grid.cells().stream()
                .filter(cell -> deviceRuns.of(cell) != null)
                .filter(cell ->
                        !evidence(cell).outcome().equals(evidence(origin(cell)).outcome()))
                .toList();
        if (changed.isEmpty() || changed.stream().anyMatch(cell -> cell.row().axis() == Axis.ORDER)) {
            return null;
        }
        Cell other = changed.getFirst();
        Axis axis = other.row().axis();
        if (axis != null) {
            return new Cause(axis, other.device(), origin(other).device(), evidence(other), false);
        }
        boolean partial = grid.cells().stream().allMatch(cell -> grid.leavesLanesEmpty(cell.device()));
        return new Cause(Axis.SUBGROUP_SIZE, start.device(), other.device(), evidence(start), partial);
    }

    /** Returns the head of a cell's column or, for a head, the cell that the sweep starts from. */
    private Cell origin(Cell cell) {
        return cell.row().axis() == null ? grid.cells().getFirst() : grid.head(cell);
    }

    /**
     * Returns whether all these failures end once helpers take no part. Size and packing decide where helpers lie, so
     * they would seem to explain the same failures.
     */
    private boolean helpersExplain(List<Cell> failing) {
        return grid.rows().stream().anyMatch(row -> row.axis() == Axis.HELPERS)
                && failing.stream().allMatch(cell -> {
                    Cell without = grid.variant(cell, cell.device().withHelpers(Helpers.INACTIVE));
                    deviceRuns.add(without);
                    return passes(without);
                });
    }

    private Cause cause(Axis axis, List<Cell> cured) {
        // An example that ends shows more than one that hangs, and the most if its result is wrong.
        Cell failing = cured.stream()
                .min(Comparator.comparing((Cell cell) -> evidence(cell).has(Kind.TIMEOUT))
                        .thenComparing(
                                cell -> !evidence(cell).has(Kind.EXPECTATION) && evidence(cell).mismatch == null))
                .orElseThrow();
        Cell passing = Objects.requireNonNull(cure(failing, axis));
        return new Cause(
                axis, failing.device(), passing.device(), evidence(failing), axis == Axis.SUBGROUP_SIZE && isPartial());
    }

    /** Subgroups too large to fill may fail for their size as well; those that are half filled tell which it is. */
    private boolean isPartial() {
        boolean halves = false;
        for (Cell cell : grid.cells()) {
            if (cell.row().axis() == null && fails(cell) && !grid.leavesLanesEmpty(cell.device())) {
                return false;
            }
            halves |= cell.row().axis() == Axis.FILL && fails(cell) && passes(grid.head(cell));
        }
        return halves || smallestFailsHalfFilled();
    }

    /** The grid does not halve its smallest subgroups, and they may be the only ones that a workgroup fills. */
    private boolean smallestFailsHalfFilled() {
        List<Cell> passing = grid.cells().stream()
                .filter(cell -> cell.row().axis() == null && passes(cell))
                .toList();
        if (passing.size() != 1
                || passing.getFirst().size() != Devices.QUAD
                || grid.rows().stream().noneMatch(row -> row.axis() == Axis.FILL)) {
            return false;
        }
        Cell half = grid.variant(passing.getFirst(), passing.getFirst().device().withFill(Fill.HALF));
        deviceRuns.add(half);
        return fails(half);
    }

    /** Returns the passing cell that is nearest to a failing one along an axis, if there is one. */
    private @Nullable Cell cure(Cell failing, Axis axis) {
        Stream<Cell> neighbours = grid.cells().stream();
        if (axis == Axis.SUBGROUP_SIZE) {
            boolean sizeMatters =
                    grid.cells().stream().anyMatch(cell -> cell.row().axis() == null && fails(cell));
            neighbours = neighbours
                    .filter(cell -> sizeMatters && cell.row().equals(failing.row()))
                    .sorted(Comparator.comparing(Cell::size, DeviceGrid.nearest(failing.size())));
        } else if (failing.row().axis() == null) {
            neighbours = neighbours.filter(cell -> cell.row().axis() == axis && cell.size() == failing.size());
        } else {
            neighbours = failing.row().axis() == axis ? Stream.of(grid.head(failing)) : Stream.empty();
        }
        return neighbours.filter(this::passes).findFirst().orElse(null);
    }

    private DeviceOutcome evidence(Cell cell) {
        return Objects.requireNonNull(deviceRuns.of(cell));
    }

    private boolean fails(Cell cell) {
        return deviceRuns.of(cell) != null && !passes(cell);
    }

    private boolean passes(Cell cell) {
        return deviceRuns.of(cell) != null && passes(evidence(cell));
    }

    /** Returns whether a device shows no error but those that all show. */
    boolean passes(DeviceOutcome outcome) {
        return everywhere.containsAll(outcome.errors());
    }
}
