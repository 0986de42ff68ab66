package dev.lanewise.report;

/**
 * A place in a file that the user wrote.
 *
 * @param file the path as it was given
 * @param line counted from 1, or 0 where the file has no lines or the line is not known
 */
public record Location(String file, int line) {
    /** Returns the location of a whole file. */
    public static Location of(String file) {
        return new Location(file, 0);
    }

    @Override
    public String toString() {
        return line == 0 ? file : file + ":" + line;
    }
}
