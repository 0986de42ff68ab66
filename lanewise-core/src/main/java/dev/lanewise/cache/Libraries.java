package dev.lanewise.cache;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Unpacks native libraries into the cache, so that concurrent runs never see half of one. */
public final class Libraries {
    private Libraries() {}

    /** Returns whether a library has been {@linkplain #unpack unpacked} here, and is not cut short. */
    public static boolean isUnpacked(Path file) throws IOException {
        return Files.exists(file) && Files.exists(sizeStamp(file, Files.size(file)));
    }

    /** Loading a truncated library kills the process, so an empty file beside it is named after the right size. */
    private static Path sizeStamp(Path file, long size) {
        return file.resolveSibling(Long.toString(size).concat(".size"));
    }

    /** Writes a library beside its place and renames it. Returns the file. */
    public static Path unpack(InputStream contents, Path file) throws IOException {
        Path folder = Files.createDirectories(file.resolveSibling("."));
        Path partial = Files.createTempFile(folder, "unpacking", null);
        try {
            long size = Files.copy(contents, partial, StandardCopyOption.REPLACE_EXISTING);
            Files.write(sizeStamp(file, size), new byte[0]);
            return Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
