package dev.lanewise.sweep.grid;

import dev.lanewise.device.Device;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The devices of one sweep. Each column is a subgroup size. The first row is the device that the sweep starts from, and
 * every other row changes one axis of it, so a failure always has neighbours that differ from it in one axis alone.
 */
public final class DeviceGrid {
    /** {@code axis} is null for the first row. */
    public record Row(@Nullable Axis axis, Device device) {}

    /** Cells of equal {@code behaviour} cannot be told apart by the subject, so one run serves them all. */
    public record Cell(Row row, Device device, List<Object> behaviour) {
        public int size() {
            return device.subgroupSize();
        }
    }

    /**
     * Which devices are wanted.
     *
     * @param sizes the subgroup sizes to try; none for the usual ones
     * @param pinned the other axes that keep the value they have on the first device
     * @param pedantic whether to add devices that Vulkan allows but nobody ships
     * @param adapts whether the subject makes its pipelines to suit the device, so that no size is ruled out
     */
    public record Request(List<Integer> sizes, Set<Axis> pinned, boolean pedantic, boolean adapts) {}

    private final List<ShaderSummary> shaders;
    private final Request options;
    private final List<Integer> sizes;
    private final List<Row> rows = new ArrayList<>();
    private final List<Cell> cells = new ArrayList<>();
    private final List<Cell> advisory = new ArrayList<>();

    public DeviceGrid(Collection<ShaderSummary> shaders, Device start, Request options) {
        this.shaders = shaders.stream()
                .map(shader -> options.adapts() ? shader.withDeviceSize() : shader)
                .distinct()
                .toList();
        this.options = options;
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
        boolean shuffled = !options.pedantic() && this.shaders.stream().anyMatch(ShaderSummary::isOneDimensional);
        for (Row row : Devices.advisoryRows(start, options.pinned(), shuffled)) {
            Device device = row.device().withSubgroupSize(sizes.getFirst());
            if (seen.add(behaviour(device))) {
                advisory.add(new Cell(row, device, behaviour(device)));
            }
        }
    }

    /** Returns the sizes, from the one to start with to the least like it. */
    public List<Integer> sizes() {
        return sizes;
    }

    public List<Row> rows() {
        return rows;
    }

    /** Returns the cells, row by row, in the order of {@link #sizes}. */
    public List<Cell> cells() {
        return cells;
    }

    /** Returns further cells of the first column, each in a row of its own, whose failures are only warnings. */
    public List<Cell> advisory() {
        return advisory;
    }

    public @Nullable Cell at(Row row, int size) {
        return cells.stream()
                .filter(cell -> cell.row().equals(row) && cell.size() == size)
                .findFirst()
                .orElse(null);
    }

    /** Returns a cell for a device that need not be in the grid. */
    public Cell variant(Cell cell, Device device) {
        return new Cell(cell.row(), device, behaviour(device));
    }

    /** Returns the cell of the first row in a cell's column. */
    public Cell head(Cell cell) {
        return cells.get(sizes.indexOf(cell.size()));
    }

    /** Returns whether some workgroup leaves lanes of a subgroup empty on a device. */
    public boolean leavesLanesEmpty(Device device) {
        return shaders.stream().anyMatch(shader -> shader.leavesLanesEmpty(device));
    }

    /** Orders sizes by their distance from one, the larger of two first. */
    public static Comparator<Integer> nearest(int size) {
        int from = Integer.numberOfTrailingZeros(size);
        return Comparator.<Integer>comparingInt(other -> Math.abs(Integer.numberOfTrailingZeros(other) - from))
                .thenComparing(Comparator.reverseOrder());
    }

    private List<Integer> sizes(Device start) {
        List<Integer> wanted =
                new ArrayList<>(options.sizes().isEmpty() ? Devices.sizes(belowQuad()) : options.sizes());
        List<Integer> required = shaders.stream()
                .filter(shader -> shader.has(Sensitivity.SUBGROUPS))
                .map(shader -> shader.control().requiredSize())
                .distinct()
                .toList();
        if (required.size() == 1 && required.getFirst() != 0 && isLegal(start)) {
            return required;
        }
        if (options.sizes().isEmpty() && !options.adapts()) {
            // The first device stays, so that a shader that is wrong for it is told so.
            wanted.removeIf(size -> size != start.subgroupSize()
                    && !shaders.stream()
                            .allMatch(
                                    shader -> shader.suitsMatrices(start.withSubgroupSize(size), options.pedantic())));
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
        return options.pedantic() && shaders.stream().noneMatch(shader -> shader.has(Sensitivity.QUADS));
    }

    private boolean isLegal(Device device) {
        return options.adapts() || shaders.stream().allMatch(shader -> shader.canBeCreatedOn(device));
    }

    /** Lists all that the shaders can observe of a device. */
    private List<Object> behaviour(Device device) {
        return isLegal(device)
                ? shaders.stream()
                        .flatMap(shader -> shader.observations(device).stream())
                        .toList()
                : List.of();
    }
}
