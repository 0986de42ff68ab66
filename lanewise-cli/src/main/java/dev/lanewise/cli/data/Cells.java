package dev.lanewise.cli.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Cuts a line of a table into cells, and tells numbers from words. */
final class Cells {
    /** As a delimiter, any run of white space. */
    static final char SPACES = ' ';

    private Cells() {}

    /** Returns the cells without their quotes, margins, and the empty ones at the end. */
    static List<String> split(String line, char delimiter) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        for (int at = 0; at <= line.length(); at++) {
            char c = at < line.length() ? line.charAt(at) : delimiter;
            boolean ends = delimiter == SPACES ? c == ' ' || c == '\t' : c == delimiter;
            if (at == line.length() || (ends && !quoted)) {
                String text = cell.toString().strip();
                if (delimiter != SPACES || !text.isEmpty()) {
                    cells.add(text);
                }
                cell.setLength(0);
            } else if (c == '"') {
                quoted = !quoted;
            } else {
                cell.append(plain(c));
            }
        }
        while (!cells.isEmpty() && cells.getLast().isEmpty()) {
            cells.removeLast();
        }
        return cells;
    }

    /** Undoes what word processors and locales do to spaces, minus signs and apostrophes. */
    private static char plain(char c) {
        return switch (c) {
            case '\u00A0', '\u2009', '\u202F', '\u200B', '\uFEFF' -> ' ';
            case '\u2212', '\u2013' -> '-';
            case '\u2019' -> '\'';
            default -> c;
        };
    }

    /** Returns whether a cell starts as a number does, so that a mistyped one is not taken for a heading. */
    static boolean isNumber(String cell) {
        int at = 0;
        while (at < cell.length() && "+-.,([$'=".indexOf(cell.charAt(at)) >= 0) {
            at++;
        }
        if (at < cell.length() && Character.isDigit(cell.charAt(at))) {
            return true;
        }
        return switch (cell.substring(at).toLowerCase(Locale.ROOT)) {
            case "inf", "infinity", "nan", "true", "false" -> true;
            default -> false;
        };
    }

    /** Returns whether a cell is how spreadsheets and databases say that there is no number. */
    static boolean isMissingValue(String cell) {
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "n/a", "na", "null", "none", "-", "?" -> true;
            default -> cell.length() > 1 && cell.startsWith("#");
        };
    }

    static boolean isDigits(String text) {
        return !text.isEmpty() && digitsFrom(text, 0) == text.length();
    }

    /** Returns how many digits stand in a row from a place on. */
    static int digitsFrom(String text, int start) {
        int end = start;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return end - start;
    }
}
