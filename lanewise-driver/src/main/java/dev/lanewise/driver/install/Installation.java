package dev.lanewise.driver.install;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lanewise.cache.CacheFolder;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.jar.JarOutputStream;
import java.util.zip.CRC32C;

/**
 * A folder from which programs start the driver with the JDK, classes and flags of this JVM. It is complete once it
 * exists, never changes, and may be deleted when no program is using it.
 *
 * <p>It holds the loader's manifest, the shim, and what the shim reads: a link to the JVM, that JVM's options, and, for a
 * program that is itself a JVM, a jar that only names the class path.
 */
public record Installation(Path folder) {
    /** LWJGL's own library, unpacked here so that programs need not race to unpack it. */
    public static final String LWJGL_LIBRARY = "liblwjgl.so";

    private static final String MANIFEST = "lanewise_icd.json";
    private static final String SHIM = "liblanewise.so";
    /** A link to a jar, which dangles once that build of Lanewise is gone. */
    private static final String SOURCE = "source";

    private static final Duration KEPT_UNUSED = Duration.ofDays(30);

    /** What a JVM needs as a guest: to leave the program its signals and its main thread's stack, and to fit in small stacks. */
    private static final List<String> GUEST_OPTIONS = List.of(
            "-Xrs",
            "-XX:+UnlockExperimentalVMOptions",
            "-XX:+DisablePrimordialThreadGuardPages",
            "-XX:StackShadowPages=10",
            "-XX:StackReservedPages=0",
            "--enable-native-access=ALL-UNNAMED");

    /** Options of this JVM that are not for another. */
    private static final List<String> OWN_OPTIONS = List.of(
            "-Dlanewise.terminals",
            "-agentlib",
            "-javaagent",
            "-XX:AOTCacheOutput",
            "-XX:AOTMode",
            "-XX:AOTConfiguration",
            "-Dsun.java");

    /** Returns the installation for this JVM, making it in the user's cache if need be. {@code training} has the main method that {@link StartUpCache} runs. */
    public static Installation prepare(Class<?> training) {
        requireLinux();
        try {
            List<Path> classPath = new ArrayList<>();
            for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
                classPath.add(Path.of(entry).toAbsolutePath());
            }
            List<String> options = options(classPath);
            CRC32C key = new CRC32C();
            key.update((System.getProperty("java.home") + options).getBytes(UTF_8));
            key.update(Shim.source());
            Path folder = parent().resolve(Long.toHexString(key.getValue()) + Integer.toHexString(options.hashCode()));
            if (!Files.exists(folder.resolve(MANIFEST)) || !Files.exists(folder.resolve(SHIM))) {
                create(folder, options, classPath, training);
            }
            Files.setLastModifiedTime(folder, FileTime.from(Instant.now()));
            return new Installation(folder);
        } catch (IOException e) {
            throw LanewiseException.input(
                    Location.of("lanewise"),
                    "cannot install the driver: " + e + "; LANEWISE_CACHE names another folder");
        }
    }

    static void requireLinux() {
        String system = System.getProperty("os.name");
        String processor = System.getProperty("os.arch");
        if (!system.equals("Linux") || !List.of("amd64", "aarch64").contains(processor)) {
            throw LanewiseException.unsupported(
                    Location.of("lanewise"),
                    "the Vulkan driver on " + system + " for " + processor + "; it needs Linux on x64 or AArch64");
        }
    }

    /** Without a cache that can be written, each call makes a folder that only its user can enter. */
    private static Path parent() throws IOException {
        try {
            Path parent = Files.createDirectories(CacheFolder.path().resolve("driver"));
            if (Files.isWritable(parent)) {
                return parent;
            }
        } catch (IOException | InvalidPathException _) {
            // The temporary folder serves.
        }
        return Files.createTempDirectory("lanewise-driver");
    }

    private static List<String> options(List<Path> classPath) {
        List<String> options =
                new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
        options.removeIf(option -> OWN_OPTIONS.stream().anyMatch(option::startsWith));
        options.addAll(GUEST_OPTIONS);
        options.add("-Djava.class.path="
                + String.join(
                        File.pathSeparator,
                        classPath.stream().map(Path::toString).toList()));
        return options;
    }

    /** Writes the JVM's options. If this JVM has a start-up cache, the programs' gets one of its own. */
    private static void writeOptions(Path draft, Path folder, List<String> options, Class<?> training)
            throws IOException {
        List<String> own = new ArrayList<>(options);
        if (own.removeIf(option -> option.startsWith(StartUpCache.OPTION))) {
            StartUpCache.train(draft, own, training);
            own.add(StartUpCache.OPTION + folder.resolve(StartUpCache.FILE));
        }
        Files.write(
                draft.resolve("jvm.options"),
                own.stream()
                        .map(option -> '"' + option.replace("\"", "\"'\"'\"") + '"')
                        .toList());
    }

    /** Builds beside the target and renames, so that concurrent calls never see half of it. */
    private static void create(Path folder, List<String> options, List<Path> classPath, Class<?> training)
            throws IOException {
        Path parent = Objects.requireNonNull(folder.getParent());
        removeUnused(parent);
        Path draft = Files.createTempDirectory(parent, "draft");
        try {
            Shim.provide(draft.resolve(SHIM), classPath);
            Files.createSymbolicLink(
                    draft.resolve("libjvm.so"), Path.of(System.getProperty("java.home"), "lib/server/libjvm.so"));
            Files.createSymbolicLink(draft.resolve(SOURCE), classPath.getLast());
            writeClassPath(draft.resolve("class-path.jar"), classPath);
            String natives = "linux/" + (System.getProperty("os.arch").equals("amd64") ? "x64" : "arm64")
                    + "/org/lwjgl/" + LWJGL_LIBRARY;
            try (InputStream in = Objects.requireNonNull(ClassLoader.getSystemResourceAsStream(natives), natives)) {
                Files.copy(in, draft.resolve(LWJGL_LIBRARY));
            }
            writeOptions(draft, folder, options, training);
            Files.writeString(
                    draft.resolve(MANIFEST),
                    "{\"file_format_version\": \"1.0.0\", \"ICD\": {\"library_path\": \"./" + SHIM
                            + "\", \"api_version\": \"1.3.296\"}}\n");
            if (!Files.exists(folder.resolve(MANIFEST)) || !Files.exists(folder.resolve(SHIM))) {
                delete(folder);
            }
            if (!draft.toFile().renameTo(folder.toFile()) && !Files.exists(folder.resolve(MANIFEST))) {
                throw new IOException("cannot create " + folder);
            }
        } finally {
            delete(draft);
        }
    }

    private static void writeClassPath(Path jar, List<Path> classPath) throws IOException {
        java.util.jar.Manifest manifest = new java.util.jar.Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.getMainAttributes()
                .putValue(
                        "Class-Path",
                        String.join(
                                " ",
                                classPath.stream()
                                        .map(entry -> entry.toUri().toASCIIString())
                                        .toList()));
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    }

    private static void removeUnused(Path parent) {
        for (File old : Objects.requireNonNullElse(parent.toFile().listFiles(), new File[0])) {
            Path source = old.toPath().resolve(SOURCE);
            if ((Files.isSymbolicLink(source) && !Files.exists(source))
                    || Instant.ofEpochMilli(old.lastModified())
                            .plus(KEPT_UNUSED)
                            .isBefore(Instant.now())) {
                delete(old.toPath());
            }
        }
    }

    /** Deletes a folder of files, as far as it can. */
    public static void delete(Path flat) {
        for (File file : Objects.requireNonNullElse(flat.toFile().listFiles(), new File[0])) {
            file.delete();
        }
        flat.toFile().delete();
    }

    /** Returns the variables that make the loader choose this driver alone. Loaders before 1.3.207 know only the second. */
    public Map<String, String> environment() {
        Map<String, String> variables = new LinkedHashMap<>();
        variables.put("VK_DRIVER_FILES", folder.resolve(MANIFEST).toString());
        variables.put("VK_ICD_FILENAMES", folder.resolve(MANIFEST).toString());
        return variables;
    }

    /**
     * Returns the JDK's library that lets a program install handlers for signals that the JVM relies on, as test frameworks
     * and crash reporters do. It must be preloaded, which cannot be done from a path with a space or a colon.
     */
    public static Optional<String> signalChaining() {
        Path library = Path.of(System.getProperty("java.home"), "lib/libjsig.so");
        return Optional.of(library.toString())
                .filter(path -> Files.exists(library) && !path.contains(" ") && !path.contains(":"));
    }
}
