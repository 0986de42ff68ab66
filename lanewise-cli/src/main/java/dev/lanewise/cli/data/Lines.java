package dev.lanewise.cli.data;

/** Walks the lines of a table that are neither blank nor comments, without holding them all. */
final class Lines {
    private final String text;
    private int position;
    private int number;
    private String current = "";

    Lines(String text) {
        this.text = text;
    }

    boolean next() {
        while (position < text.length()) {
            int end = text.indexOf('\n', position);
            current = text.substring(position, end < 0 ? text.length() : end);
            position += current.length() + 1;
            number++;
            String bare = current.stripLeading();
            // A spreadsheet's errors, such as #N/A and #DIV/0!, are no comments: they stand for a value.
            boolean comment = bare.startsWith("#") && !isSpreadsheetError(bare);
            if (!bare.isEmpty() && !comment && !bare.startsWith("//")) {
                return true;
            }
        }
        return false;
    }

    private static boolean isSpreadsheetError(String line) {
        int end = 1;
        while (end < line.length()
                && (Character.isUpperCase(line.charAt(end)) || "/0".indexOf(line.charAt(end)) >= 0)) {
            end++;
        }
        return line.startsWith("#N/A") || (end > 1 && (line.startsWith("!", end) || line.startsWith("?", end)));
    }

    String current() {
        return current;
    }

    int number() {
        return number;
    }

    /** Returns whether the line is a spreadsheet's {@code sep=;}, which names the delimiter. */
    boolean isDirective() {
        int start = current.startsWith("\"") ? 1 : 0;
        return current.regionMatches(true, start, "sep=", 0, 4) && current.length() > start + 4;
    }
}
