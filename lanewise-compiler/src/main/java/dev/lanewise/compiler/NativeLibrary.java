package dev.lanewise.compiler;

import dev.lanewise.cache.CacheFolder;
import dev.lanewise.cache.Libraries;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Finds shaderc among the jars, unpacks it once into the user's cache, and loads it. */
final class NativeLibrary {
    /** The release of LWJGL whose natives the build depends on. It keeps cached copies of different releases apart. */
    static final String VERSION = "3.4.3";

    /** The system property that names a library to use instead of the bundled one. */
    static final String PROPERTY = "lanewise.shaderc";

    /** A library that stays loaded for the rest of the process. */
    record Loaded(Path file, SymbolLookup symbols) {}

    private final String system;
    private final String processor;
    private final String fileName;

    NativeLibrary(String osName, String osArch) {
        String os = osName.toLowerCase(Locale.ROOT);
        system = os.startsWith("windows") ? "windows" : os.startsWith("mac") ? "macos" : os;
        processor = switch (osArch) {
            case "amd64", "x86_64" -> "x64";
            case "aarch64" -> "arm64";
            default -> osArch;
        };
        fileName = switch (system) {
            case "windows" -> "shaderc.dll";
            case "macos" -> "libshaderc.dylib";
            default -> "libshaderc.so";
        };
    }

    /** Returns the library for the machine that this runs on. */
    static NativeLibrary current() {
        return new NativeLibrary(System.getProperty("os.name"), System.getProperty("os.arch"));
    }

    Loaded load() throws IOException {
        String given = System.getProperty(PROPERTY);
        if (given != null) {
            return open(Path.of(given));
        }
        try {
            Path cache = CacheFolder.path();
            try {
                return open(cached(cache));
            } catch (IllegalArgumentException damaged) {
                return open(unpack(cachedFile(cache)));
            }
        } catch (IOException | IllegalArgumentException unusableCache) {
            return loadTemporary();
        }
    }

    private Loaded loadTemporary() throws IOException {
        Path folder = Files.createTempDirectory("lanewise");
        Path file = folder.resolve(fileName);
        folder.toFile().deleteOnExit();
        file.toFile().deleteOnExit();
        try (InputStream in = openResource()) {
            Files.copy(in, file);
            return open(file);
        } catch (IllegalArgumentException e) {
            throw new IOException("the system refuses to load " + fileName + " (it needs the C++ runtime library)", e);
        }
    }

    private static Loaded open(Path file) {
        return new Loaded(file, SymbolLookup.libraryLookup(file, Arena.global()));
    }

    /** Returns the copy in a cache folder, unpacking it if it is missing or cut short. */
    Path cached(Path cache) throws IOException {
        Path file = cachedFile(cache);
        return Libraries.isUnpacked(file) ? file : unpack(file);
    }

    private Path cachedFile(Path cache) {
        return cache.resolve(String.join("-", "shaderc", VERSION, system, processor))
                .resolve(fileName);
    }

    private Path unpack(Path file) throws IOException {
        try (InputStream in = openResource()) {
            return Libraries.unpack(in, file);
        }
    }

    /** Returns the library's path inside its jar. */
    String resource() {
        return String.join("/", system, processor, "org/lwjgl/shaderc", fileName);
    }

    private InputStream openResource() throws IOException {
        InputStream in = NativeLibrary.class.getClassLoader().getResourceAsStream(resource());
        if (in == null) {
            in = searchModulePath(System.getProperty("jdk.module.path", ""));
        }
        if (in == null) {
            throw new IOException("no jar of lwjgl-shaderc natives for " + system + " on " + processor + " was found");
        }
        return in;
    }

    /** The six jars share one module name and require LWJGL's classes, so they are read as files and never resolved. */
    @Nullable
    InputStream searchModulePath(String modulePath) throws IOException {
        for (String element : modulePath.split(File.pathSeparator, -1)) {
            File[] inside = new File(element).listFiles();
            for (File jar : inside == null ? new File[] {new File(element)} : inside) {
                if (jar.isFile()
                        && jar.getName().contains("shaderc")
                        && jar.getName().endsWith(".jar")) {
                    try (ZipFile zip = new ZipFile(jar)) {
                        ZipEntry entry = zip.getEntry(resource());
                        if (entry != null) {
                            return new ByteArrayInputStream(
                                    zip.getInputStream(entry).readAllBytes());
                        }
                    }
                }
            }
        }
        return null;
    }
}
