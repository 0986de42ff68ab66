package dev.lanewise.cli.data;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.List;

/** Works out what separates the cells of a table. */
final class Delimiters {
    /** For a single column whose numbers hold decimal commas. */
    private static final char NONE = ';';

    /** How many lines of numbers are looked at. */
    private static final int SAMPLE_LINES = 1000;

    private String heading = "";
    private final StringBuilder sample = new StringBuilder();
    private String firstWithComma = "";
    private int lineOfComma;
    private int lines;
    private boolean loneNumberBeforeComma;
    private boolean commasMayBeDecimal = true;
    private boolean zeroPadded;

    private Delimiters() {}

    static char detect(String text, String file, Slots slots) {
        Delimiters seen = new Delimiters();
        Lines lines = new Lines(text);
        while (seen.lines < SAMPLE_LINES && lines.next()) {
            String line = lines.current();
            if (lines.isDirective()) {
                return line.charAt(line.indexOf('=') + 1);
            }
            seen.look(line, lines.number());
        }
        return seen.decide(file, slots);
    }

    private void look(String line, int number) {
        String bare = withoutQuoted(line).strip();
        List<String> words =
                Cells.split(line.replace(';', ' ').replace(',', ' ').replace('|', ' '), Cells.SPACES);
        if (words.isEmpty()) {
            return;
        } else if (!Cells.isNumber(words.getFirst()) || !Cells.isNumber(words.getLast())) {
            heading = lines == 0 ? bare : heading;
            return;
        }
        sample.append(bare).append('\n');
        if (bare.indexOf(',') >= 0 && lineOfComma == 0) {
            firstWithComma = bare;
            lineOfComma = number;
            loneNumberBeforeComma = lines > 0;
        }
        for (String word : Cells.split(bare, Cells.SPACES)) {
            int comma = word.indexOf(',');
            if (comma >= 0) {
                commasMayBeDecimal &= comma > 0
                        && comma == word.lastIndexOf(',')
                        && Cells.digitsFrom(word, comma + 1) > 0
                        && word.indexOf('.', comma) < 0;
                zeroPadded |= word.startsWith("0", comma + 1) && Cells.digitsFrom(word, comma + 1) > 1;
            }
            commasMayBeDecimal &= word.indexOf('.') < 0;
        }
        lines++;
    }

    /** A quoted cell stands as a point: nothing in it is a delimiter, and no comma beside it is decimal. */
    private static String withoutQuoted(String line) {
        String[] pieces = line.split("\"", -1);
        StringBuilder bare = new StringBuilder();
        for (int n = 0; n < pieces.length; n++) {
            bare.append(n % 2 == 0 ? pieces[n] : ".");
        }
        return bare.toString();
    }

    private char decide(String file, Slots slots) {
        if (lines == 0) {
            // Every row starts or ends in a word, and the last of them stands for all.
            return heading.contains(";")
                    ? ';'
                    : heading.contains("\t") ? '\t' : heading.contains(",") ? ',' : Cells.SPACES;
        } else if (holds(";") || holds("|")) {
            return holds(";") ? ';' : '|';
        } else if (lineOfComma == 0 || (commasMayBeDecimal && (holds("\t") || firstWithComma.contains(" ")))) {
            return holds("\t") && !holds(" ") && !file.endsWith(".txt") ? '\t' : Cells.SPACES;
        } else if (!commasMayBeDecimal || heading.indexOf(',') >= 0) {
            return ',';
        }
        // Every line is like 1,5: two columns, or one with a decimal comma.
        NumberType type = slots.type();
        Slots row = slots.row();
        boolean floats = type != null && type.isFloat();
        if (row == null || row.count() == 2 || !(floats || zeroPadded)) {
            return ',';
        } else if (floats && (loneNumberBeforeComma || (zeroPadded && !heading.isEmpty()))) {
            return NONE;
        }
        throw LanewiseException.input(
                new Location(file, lineOfComma),
                NumberType.quote(firstWithComma) + " is ambiguous: it may be two numbers, or one with a comma in it;"
                        + " start the file with the line sep=, for two, or sep=; for one");
    }

    private boolean holds(String delimiter) {
        return sample.indexOf(delimiter) >= 0;
    }
}
