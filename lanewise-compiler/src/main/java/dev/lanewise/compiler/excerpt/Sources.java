package dev.lanewise.compiler.excerpt;

import dev.lanewise.compiler.TextFiles;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The lines that findings point at. Each file is read once; one that cannot be read has no lines. */
public final class Sources {
    private final Map<String, List<String>> files = new HashMap<>();

    /** Returns the line at a location, or null if there is none to show. */
    public @Nullable String at(Location location) {
        if (location.line() < 1) {
            return null;
        }
        List<String> lines = files.computeIfAbsent(location.file(), Sources::read);
        return location.line() <= lines.size() ? lines.get(location.line() - 1) : null;
    }

    private static List<String> read(String file) {
        try {
            // A module's debug information may name anything, and reading a pipe or a device could block.
            if (!Files.isRegularFile(Path.of(file))) {
                return List.of();
            }
            return TextFiles.read(Path.of(file)).lines().toList();
        } catch (LanewiseException | InvalidPathException _) {
            return List.of();
        }
    }
}
