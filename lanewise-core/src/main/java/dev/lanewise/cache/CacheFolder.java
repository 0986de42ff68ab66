package dev.lanewise.cache;

import java.io.IOException;
import java.nio.file.Path;

/** The user's folder for Lanewise's caches. */
public final class CacheFolder {
    private CacheFolder() {}

    /**
     * Returns the folder, which may not exist yet.
     *
     * @throws java.nio.file.InvalidPathException if the environment names no usable path
     */
    public static Path path() throws IOException {
        String chosen = System.getenv("LANEWISE_CACHE");
        if (chosen != null && !chosen.isEmpty()) {
            return Path.of(chosen).toAbsolutePath();
        }
        String system = System.getProperty("os.name");
        String usual = System.getenv(system.startsWith("Windows") ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
        Path base = usual != null && !usual.isEmpty()
                ? Path.of(usual)
                : Path.of(System.getProperty("user.home"), system.startsWith("Mac") ? "Library/Caches" : ".cache");
        if (!base.isAbsolute()) {
            throw new IOException("the user has no home folder");
        }
        return base.resolve("lanewise");
    }
}
