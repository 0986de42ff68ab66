package dev.lanewise.compiler;

import dev.lanewise.report.Location;
import java.nio.file.Path;

/**
 * The text of a shader, and where the user wrote it.
 *
 * @param file the name that findings give; relative includes start from its folder
 * @param firstLine the line of {@code file} on which the text starts, counted from 1
 * @param text the source
 */
public record SourceText(String file, int firstLine, String text) {
    /** Makes every line end in a line feed alone. */
    public SourceText {
        text = TextFiles.normalize(text);
    }

    /** Reads a whole file. */
    public static SourceText read(Path file) {
        return new SourceText(file.toString(), 1, TextFiles.read(file));
    }

    SourceText withText(String changed) {
        return new SourceText(file, firstLine, changed);
    }

    /** Returns the place of one of the text's lines, counted from 1. Line 0 stands for the text as a whole. */
    Location location(int line) {
        return new Location(file, line > 0 ? firstLine + line - 1 : firstLine > 1 ? firstLine : 0);
    }
}
