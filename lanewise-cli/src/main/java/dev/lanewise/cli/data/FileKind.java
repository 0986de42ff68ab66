package dev.lanewise.cli.data;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The forms of a data file, told by its extension. */
public enum FileKind {
    RAW,
    NPY,
    CSV,
    TEXT;

    /** Returns the kind of a file, or null if its name does not tell. */
    public static @Nullable FileKind of(String name) {
        if (name.startsWith("/dev/") && name.indexOf('.') < 0) {
            return RAW;
        }
        return switch (name.substring(Math.max(0, name.lastIndexOf('.'))).toLowerCase(Locale.ROOT)) {
            case ".bin", ".raw", ".dat" -> RAW;
            case ".npy" -> NPY;
            case ".csv", ".tsv" -> CSV;
            case ".txt" -> TEXT;
            default -> null;
        };
    }
}
