package dev.lanewise.sweep;

import dev.lanewise.device.Device;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.ir.Origin;
import dev.lanewise.sweep.Subject.Stage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The devices of one sweep. Each column is a subgroup size. The first row is the device that the sweep starts from, and
 * every other row changes one axis of it, so a failure always has neighbours that differ from it in one axis alone.
 */
final class DeviceGrid {
    /** {@code axis} is null for the first row. */
    record Row(@Nullable Axis axis, Device device) {}

    /** Cells of equal {@code behaviour} cannot be told apart by the subject, so one run serves them all. */
    record Cell(Row row, Device device, List<Object> behaviour) {
        int size() {
            return device.subgroupSize();
        }
    }

    private final List<Stage> stages;
    private final IdentityHashMap<Stage, Senses> senses = new IdentityHashMap<>();
    private final SweepOptions options;
    private final List<Integer> sizes;
    private final List<Row> rows = new ArrayList<>();
    private final List<Cell> cells = new ArrayList<>();

    DeviceGrid(Subject subject, Device start, SweepOptions options) {
        this.stages = subject.stages();
        this.options = options;
        stages.forEach(stage -> senses.put(stage, new Senses(stage.shader())));
        this.sizes = sizes(start);
        Set<List<Object>> seen = new HashSet<>();
        for (Row row : Devices.rows(start, options.pinned(), options.pedantic())) {
            List<Cell> across = new ArrayList<>();
            boolean fresh = false;
            for (int size : sizes) {
                Device device = row.device().withSubgroupSize(size);
                if (Devices.exists(row, size, belowQuad())) {
                    across.add(new Cell(row, device, behaviour(device)));
                    fresh |= seen.add(across.getLast().behaviour());
                }
            }
            if (fresh) {
                rows.add(row);
                cells.addAll(across);
            }
        }
    }

    /** Returns the sizes, from the one to start with to the least like it. */
    List<Integer> sizes() {
        return sizes;
    }

    List<Row> rows() {
        return rows;
    }

    /** Returns the cells, row by row, in the order of {@link #sizes}. */
    List<Cell> cells() {
        return cells;
    }

    @Nullable
    Cell at(Row row, int size) {
        return cells.stream()
                .filter(cell -> cell.row().equals(row) && cell.size() == size)
                .findFirst()
                .orElse(null);
    }

    /** Returns a cell for a device that need not be in the grid. */
    Cell variant(Cell cell, Device device) {
        return new Cell(cell.row(), device, behaviour(device));
    }

    /** Returns the cell of the first row in a cell's column. */
    Cell head(Cell cell) {
        return cells.get(sizes.indexOf(cell.size()));
    }

    /** Returns whether some workgroup leaves lanes of a subgroup empty on a device. */
    boolean leavesLanesEmpty(Device device) {
        return stages.stream()
                .anyMatch(stage -> stage.hasWorkgroups()
                        && senses(stage).subgroups
                        && stage.lanes(device).lanes()
                                > stage.workgroup().size().volume());
    }

    /** Orders sizes by their distance from one, the larger of two first. */
    static Comparator<Integer> nearest(int size) {
        int from = Integer.numberOfTrailingZeros(size);
        return Comparator.<Integer>comparingInt(other -> Math.abs(Integer.numberOfTrailingZeros(other) - from))
                .thenComparing(Comparator.reverseOrder());
    }

    private List<Integer> sizes(Device start) {
        List<Integer> wanted =
                new ArrayList<>(options.sizes().isEmpty() ? Devices.sizes(belowQuad()) : options.sizes());
        List<Integer> required = stages.stream()
                .filter(stage -> senses(stage).subgroups)
                .map(stage -> stage.control().requiredSize())
                .distinct()
                .toList();
        if (required.size() == 1 && required.getFirst() != 0 && isLegal(start)) {
            return required;
        }
        wanted.sort(nearest(start.subgroupSize()));
        Set<List<Object>> seen = new HashSet<>();
        wanted.removeIf(size -> {
            Device device = start.withSubgroupSize(size);
            return !isLegal(device) || !seen.add(behaviour(device));
        });
        // Where no device can create the pipeline, running on one says why.
        return wanted.isEmpty() ? List.of(start.subgroupSize()) : wanted;
    }

    /** A device that has quad operations has subgroups of four lanes or more. */
    private boolean belowQuad() {
        return options.pedantic() && stages.stream().noneMatch(stage -> senses(stage).quads);
    }

    private boolean isLegal(Device device) {
        return stages.stream()
                .allMatch(
                        stage -> stage.control().violation(device, stage.workgroup(), Origin.NONE.location()) == null);
    }

    private Senses senses(Stage stage) {
        return Objects.requireNonNull(senses.get(stage));
    }

    /** Lists all that the shaders can notice of a device. */
    private List<Object> behaviour(Device device) {
        List<Object> traits = new ArrayList<>();
        if (!isLegal(device)) {
            return traits;
        }
        for (Stage stage : stages) {
            Senses notices = senses(stage);
            int size = stage.control().apply(device, stage.workgroup()).subgroupSize();
            if (notices.subgroups) {
                traits.add(stage.isFragment() ? Math.max(Devices.QUAD, size) : size);
            }
            if (stage.hasWorkgroups()) {
                traits.add(notices.subgroups ? seats(stage.lanes(device)) : "");
                traits.add(notices.order ? device.order() : "");
            } else if (stage.isFragment()) {
                traits.add(notices.subgroups ? device.packing() : "");
                traits.add(notices.helpers ? device.helpers() : "");
                traits.add(notices.discard ? device.discard() : "");
            }
        }
        return traits;
    }

    private static List<Integer> seats(LaneMap map) {
        return IntStream.range(0, map.lanes())
                .mapToObj(lane -> map.invocation(lane / map.subgroupSize(), lane % map.subgroupSize()))
                .toList();
    }
}
