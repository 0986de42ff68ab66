package dev.lanewise.cli.map;

import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.ir.MatrixLayout;
import java.io.PrintWriter;
import java.util.List;

/** Draws a lane map, or a cooperative matrix, on a terminal. */
public final class MapText {
    private static final int COLUMNS = 16;

    private MapText() {}

    public static void print(PrintWriter out, LaneMap map, String title, boolean colour) {
        print(out, Panel.of(map, COLUMNS), title, colour);
    }

    public static void print(PrintWriter out, MatrixLayout matrix, String title, boolean colour) {
        print(out, List.of(Panel.of(matrix, COLUMNS)), title, colour);
    }

    private static void print(PrintWriter out, List<Panel> panels, String title, boolean colour) {
        out.println(Ink.BOLD.on(title, colour));
        for (Panel panel : panels) {
            out.println();
            out.println(panel.title());
            int labelWidth = panel.widest(true);
            int cellWidth = panel.widest(false) + 1;
            for (List<Panel.Cell> row : panel.rows()) {
                StringBuilder line = new StringBuilder(cell(row.getFirst(), labelWidth, colour)).append(' ');
                for (Panel.Cell cell : row.subList(1, row.size())) {
                    line.append(cell(cell, cellWidth, colour));
                }
                out.println(line);
            }
        }
    }

    private static String cell(Panel.Cell cell, int width, boolean colour) {
        String text = " ".repeat(width - cell.text().length()) + cell.text();
        if (!colour || cell.subgroup() == Panel.NONE) {
            return Ink.FAINT.on(text, colour);
        }
        return "\033[38;5;16;48;5;" + SubgroupColour.of(cell.subgroup()).ansi() + "m" + text + "\033[0m";
    }
}
