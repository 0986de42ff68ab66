package dev.lanewise.cli.map;

import dev.lanewise.engine.LaneMap;
import dev.lanewise.ir.MatrixLayout;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Draws a lane map, or a cooperative matrix, as an SVG element, which can stand in a file of its own or inside a page. */
public final class MapSvg {
    private static final int COLUMNS = 32;
    private static final int CHARACTER = 7;
    private static final int ROW = 22;
    private static final int MARGIN = 16;

    private final Function<Panel.Cell, String> tooltip;
    private final Set<Integer> marked;
    private final StringBuilder body = new StringBuilder();
    private int top = MARGIN;
    private int right;

    private MapSvg(Function<Panel.Cell, String> tooltip, Set<Integer> marked) {
        this.tooltip = tooltip;
        this.marked = marked;
    }

    /** Returns the picture, with a frame round each invocation whose {@code LocalInvocationIndex} is marked. */
    public static String draw(LaneMap map, String title, Set<Integer> marked) {
        return new MapSvg(cell -> "invocation " + map.size().cell(cell.invocation()), marked)
                .draw(title, Panel.of(map, COLUMNS));
    }

    public static String draw(MatrixLayout matrix, String title) {
        return new MapSvg(cell -> "lane " + cell.subgroup(), Set.of()).draw(title, List.of(Panel.of(matrix, COLUMNS)));
    }

    private String draw(String title, List<Panel> panels) {
        heading(title);
        panels.forEach(this::panel);
        int width = right + MARGIN;
        int height = top + MARGIN;
        return """
                <svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %s %s" role="img" \
                font-family="monospace" font-size="11" text-anchor="middle" fill="#111">
                <title>%s</title>
                <rect width="100%%" height="100%%" fill="#fff"/>
                %s</svg>
                """.formatted(width, height, width, height, escape(title), body);
    }

    private void heading(String title) {
        text(MARGIN, "text-anchor=\"start\" font-weight=\"bold\"", title);
        right = Math.max(right, MARGIN + CHARACTER * title.length());
        top += ROW;
    }

    private void panel(Panel panel) {
        top += ROW / 2;
        heading(panel.title());
        int labelEnd = MARGIN + CHARACTER * panel.widest(true);
        int width = Math.max(ROW, CHARACTER * (panel.widest(false) + 1));
        for (List<Panel.Cell> row : panel.rows()) {
            text(labelEnd, "text-anchor=\"end\" fill=\"#666\"", row.getFirst().text());
            int left = labelEnd + CHARACTER;
            for (Panel.Cell cell : row.subList(1, row.size())) {
                cell(cell, left, width);
                left += width;
            }
            right = Math.max(right, left);
            top += ROW;
        }
    }

    private void cell(Panel.Cell cell, int left, int width) {
        if (cell.subgroup() == Panel.NONE) {
            text(left + width / 2, "fill=\"#666\"", cell.text());
            return;
        }
        String frame = marked.contains(cell.invocation()) ? " stroke=\"#c00\" stroke-width=\"2\"" : "";
        body.append("<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" rx=\"2\" fill=\"#%s\"%s>"
                .formatted(
                        left + 1,
                        top + 1,
                        width - 2,
                        ROW - 2,
                        SubgroupColour.of(cell.subgroup()).rgb(),
                        frame));
        body.append("<title>").append(tooltip.apply(cell)).append("</title></rect>");
        text(left + width / 2, "pointer-events=\"none\"", cell.text());
    }

    private void text(int x, String attributes, String text) {
        body.append("<text x=\"%s\" y=\"%s\" %s>%s</text>\n".formatted(x, top + ROW / 2 + 4, attributes, escape(text)));
    }

    /** Returns text as it may stand in an element of SVG or HTML. */
    public static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
