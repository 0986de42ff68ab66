package dev.lanewise.cli.map;

import dev.lanewise.engine.LaneMap;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.MatrixLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** One titled table of a picture of a lane map or a matrix. A row's first cell is its label. */
record Panel(String title, List<List<Cell>> rows) {
    /** The subgroup of a label, or of a lane without an invocation. */
    static final int NONE = -1;

    /** {@code invocation} is a {@code LocalInvocationIndex}, or {@link LaneMap#EMPTY}. */
    record Cell(String text, int subgroup, int invocation) {
        static Cell label(String text) {
            return new Cell(text, NONE, LaneMap.EMPTY);
        }
    }

    /** Returns a panel for each Z of the workgroup, then one of the subgroups. Rows wrap after {@code columns} cells. */
    static List<Panel> of(LaneMap map, int columns) {
        Dim3 size = map.size();
        Cell[] byInvocation = new Cell[(int) size.volume()];
        List<Cell> byLane = new ArrayList<>();
        for (int subgroup = 0; subgroup < map.subgroups(); subgroup++) {
            for (int lane = 0; lane < map.subgroupSize(); lane++) {
                int index = map.invocation(subgroup, lane);
                byLane.add(
                        index == LaneMap.EMPTY ? Cell.label("-") : new Cell(Integer.toString(index), subgroup, index));
                if (index != LaneMap.EMPTY) {
                    byInvocation[index] = new Cell(subgroup + ":" + lane, subgroup, index);
                }
            }
        }
        List<Panel> panels = new ArrayList<>();
        int slice = size.x() * size.y();
        for (int z = 0; z < size.z(); z++) {
            String title = "subgroup:lane of each invocation" + (size.z() > 1 ? " at z = " + z : "");
            List<Cell> cells = List.of(byInvocation).subList(z * slice, (z + 1) * slice);
            panels.add(new Panel(title, table(cells, size.x(), columns, "x", y -> "y=" + y)));
        }
        List<List<Cell>> subgroups = table(byLane, map.subgroupSize(), columns, "lane", id -> "subgroup " + id);
        panels.add(new Panel("LocalInvocationIndex in each lane", subgroups));
        return panels;
    }

    /** Returns the panel of a cooperative matrix. Its cells take their colour from the lane that owns them. */
    static Panel of(MatrixLayout layout, int columns) {
        int size = layout.subgroupSize();
        int[] elements = layout.elements();
        Cell[] cells = new Cell[layout.count()];
        for (int n = 0; n < elements.length; n++) {
            if (elements[n] >= 0) {
                cells[elements[n]] = new Cell(n % size + ":" + n / size, n % size, LaneMap.EMPTY);
            }
        }
        String copies = layout.owners() < size ? ", and lanes from " + layout.owners() + " on hold copies" : "";
        return new Panel(
                "lane:index of each element; length() is " + layout.length() + copies,
                table(List.of(cells), layout.columns(), columns, "column", row -> "row " + row));
    }

    /** A table that is too wide is cut into bands, each under its own column numbers. */
    private static List<List<Cell>> table(
            List<Cell> cells, int width, int columns, String axis, IntFunction<String> rowLabel) {
        List<List<Cell>> rows = new ArrayList<>();
        for (int left = 0; left < width; left += columns) {
            int right = Math.min(width, left + columns);
            List<Cell> heading = new ArrayList<>(List.of(Cell.label(axis)));
            for (int column = left; column < right; column++) {
                heading.add(Cell.label(Integer.toString(column)));
            }
            rows.add(heading);
            for (int start = 0; start < cells.size(); start += width) {
                List<Cell> row = new ArrayList<>(List.of(Cell.label(rowLabel.apply(start / width))));
                row.addAll(cells.subList(start + left, start + right));
                rows.add(row);
            }
        }
        return rows;
    }

    /** Returns the length of the longest label, or else of the longest other cell. */
    int widest(boolean label) {
        int widest = 0;
        for (List<Cell> row : rows) {
            for (Cell cell : label ? row.subList(0, 1) : row.subList(1, row.size())) {
                widest = Math.max(widest, cell.text().length());
            }
        }
        return widest;
    }
}
