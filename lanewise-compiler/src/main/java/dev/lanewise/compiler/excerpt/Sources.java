package dev.lanewise.compiler.excerpt;

import dev.lanewise.compiler.TextFiles;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The lines that findings point at. Each file is read once; one that cannot be read has no lines. */
public final class Sources {
    private final Map<String, String> files = new HashMap<>();

    /** Returns the line at a location, or null if there is none to show. */
    public @Nullable String at(Location location) {
        if (location.line() < 1) {
            return null;
        }
        // A list of the lines of a huge file would take many times its size.
        return files.computeIfAbsent(location.file(), Sources::read)
                .lines()
                .skip(location.line() - 1L)
                .findFirst()
                .orElse(null);
    }

    private static String read(String file) {
        try {
            // A module's debug information may name anything, and reading a pipe or a device could block.
            if (!Files.isRegularFile(Path.of(file))) {
                return "";
            }
            return TextFiles.read(Path.of(file));
        } catch (LanewiseException | InvalidPathException _) {
            return "";
        }
    }
}
