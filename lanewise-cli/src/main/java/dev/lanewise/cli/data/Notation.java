package dev.lanewise.cli.data;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;

/** How one table spells numbers. The decimal mark is learnt from the cells that can be read in one way only. */
final class Notation {
    private static final char UNKNOWN = 0;

    private final char delimiter;
    private char decimalMark = UNKNOWN;
    private String witness = "";

    Notation(char delimiter) {
        this.delimiter = delimiter;
    }

    /** Takes note of a cell. Every cell is seen before any is read. */
    void learn(String cell, Location where) {
        char mark = decimalMarkOf(cell);
        if (mark != UNKNOWN && decimalMark == UNKNOWN) {
            decimalMark = mark;
            witness = NumberType.quote(cell) + " on line " + where.line();
        } else if (mark != UNKNOWN && mark != decimalMark) {
            throw LanewiseException.input(
                    where, NumberType.quote(cell) + " has another decimal mark than " + witness + "; use one of them");
        }
    }

    private static char decimalMarkOf(String cell) {
        int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
        if (last < 0) {
            return UNKNOWN;
        }
        char mark = cell.charAt(last);
        if (cell.indexOf(other(mark)) >= 0) {
            return mark;
        } else if (cell.indexOf(mark) < last) {
            return other(mark);
        }
        int start = cell.startsWith("-") || cell.startsWith("+") ? 1 : 0;
        boolean mayGroup = last > start
                && last - start <= 3
                && cell.charAt(start) != '0'
                && cell.length() == last + 4
                && Cells.digitsFrom(cell, last + 1) == 3;
        return mayGroup ? UNKNOWN : mark;
    }

    private static char other(char mark) {
        return mark == '.' ? ',' : '.';
    }

    /** Returns the cell with a decimal point and without digit grouping. */
    String plain(String cell, NumberType type, Location where) {
        char mark = decimalMark == UNKNOWN ? presumedMark(cell, type, where) : decimalMark;
        StringBuilder plain = new StringBuilder(cell.length());
        for (int at = 0; at < cell.length(); at++) {
            char c = cell.charAt(at);
            boolean groups = (c == other(mark) || c == ' ' || c == '\'' || c == '_')
                    && at > 0
                    && Character.isDigit(cell.charAt(at - 1))
                    && Cells.digitsFrom(cell, at + 1) == 3;
            if (!groups) {
                // What is left of the other mark must not be read as a decimal point.
                plain.append(c == mark ? '.' : c == '.' ? ',' : c);
            }
        }
        return plain.toString();
    }

    /** Decides on 1,234 and 1.234 where no other cell does. Semicolons come from locales with a decimal comma. */
    private char presumedMark(String cell, NumberType type, Location where) {
        boolean comma = cell.indexOf(',') >= 0;
        boolean doubtful = delimiter == ';' ? !type.isFloat() && (comma || cell.indexOf('.') >= 0) : comma;
        if (doubtful) {
            throw LanewiseException.input(
                    where,
                    NumberType.quote(cell) + " is ambiguous: its mark may be a decimal one or may group thousands;"
                            + " save the numbers without grouping, and with a decimal point");
        }
        return comma ? ',' : '.';
    }
}
