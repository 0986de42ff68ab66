package dev.lanewise.compiler.excerpt;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import java.util.List;
import java.util.Locale;

/** Renders findings for people: where, what, the line itself, related places, and how to reproduce and mend it. */
public final class FindingText {
    /** Longer source lines are cut. */
    private static final int MAX_COLUMNS = 160;

    private static final int GUTTER = 5;

    private final Sources sources = new Sources();
    private final boolean colour;

    public FindingText(boolean colour) {
        this.colour = colour;
    }

    /** Returns the findings one after another, with a line break after every line. */
    public String render(List<Finding> findings) {
        StringBuilder text = new StringBuilder();
        for (Finding finding : findings) {
            append(text, finding);
        }
        return text.toString();
    }

    private void append(StringBuilder text, Finding finding) {
        Ink ink = switch (finding.severity()) {
            case ERROR -> Ink.RED;
            case WARNING -> Ink.YELLOW;
            case NOTE -> Ink.CYAN;
        };
        String label = finding.severity().name().toLowerCase(Locale.ROOT) + "["
                + finding.kind().id() + "]";
        place(text, finding.location(), ink, label, finding.message());
        for (Finding.Related related : finding.related()) {
            place(text, related.location(), Ink.CYAN, "note", related.message());
        }
        if (finding.rule() != null) {
            remark(text, "rule", finding.rule());
        }
        if (finding.count() > 1) {
            remark(text, "count", finding.count() + " times");
        }
        if (finding.device() != null) {
            remark(text, "device", finding.device());
        }
        if (finding.help() != null) {
            remark(text, "help", finding.help());
        }
    }

    private void place(StringBuilder text, Location location, Ink ink, String label, String message) {
        text.append(Ink.BOLD.on(location + ":", colour)).append(' ').append(ink.on(label + ":", colour));
        paragraph(text, message);
        String source = sources.at(location);
        if (source == null || source.isBlank()) {
            return;
        }
        String line = Ink.escape(cut(source.stripTrailing()).replace("\t", "    "));
        int indent = line.length() - line.stripLeading().length();
        String number = Integer.toString(location.line());
        int width = Math.max(GUTTER, number.length());
        text.append(Ink.BLUE.on(" ".repeat(width - number.length()) + number + " | ", colour));
        text.append(line).append('\n');
        text.append(Ink.BLUE.on(" ".repeat(width) + " | ", colour)).repeat(' ', indent);
        text.append(ink.on("^".repeat(line.codePointCount(indent, line.length())), colour));
        text.append('\n');
    }

    private static String cut(String line) {
        boolean fits = line.codePointCount(0, line.length()) <= MAX_COLUMNS;
        return fits ? line : line.substring(0, line.offsetByCodePoints(0, MAX_COLUMNS)) + "...";
    }

    private void remark(StringBuilder text, String label, String message) {
        text.repeat(' ', GUTTER + 1).append(Ink.BLUE.on("=", colour)).append(' ');
        text.append(Ink.BOLD.on(label + ":", colour));
        paragraph(text, message);
    }

    /** Later lines are indented, so that none can pass for a finding of its own. */
    private static void paragraph(StringBuilder text, String message) {
        int indent = 1;
        for (String line : message.stripTrailing().split("\n", -1)) {
            text.repeat(' ', indent).append(Ink.escape(line.stripTrailing())).append('\n');
            indent = GUTTER + 3;
        }
    }
}
