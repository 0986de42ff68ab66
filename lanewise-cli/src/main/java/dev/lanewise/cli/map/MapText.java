package dev.lanewise.cli.map;

import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.engine.LaneMap;
import java.io.PrintWriter;
import java.util.List;

/** Draws a lane map on a terminal. */
public final class MapText {
    private static final int COLUMNS = 16;

    private MapText() {}

    public static void print(PrintWriter out, LaneMap map, String title, boolean colour) {
        out.println(Ink.BOLD.on(title, colour));
        for (Panel panel : Panel.of(map, COLUMNS)) {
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
