package dev.lanewise.cli.output;

import dev.lanewise.compiler.Language;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.script.parse.ScriptParser;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Replaces files whole or not at all. Each is written beside its target, and {@link #commit} renames them together.
 * Closing removes what was not committed, and so does Ctrl-C.
 */
public final class OutputFiles implements AutoCloseable {
    /** Writes one file's bytes. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private final Map<Path, String> targets = new LinkedHashMap<>();
    private final Thread onInterrupt = new Thread(this::discard);
    private boolean discarded;

    public OutputFiles() {
        try {
            Runtime.getRuntime().addShutdownHook(onInterrupt);
        } catch (IllegalStateException _) {
            // The JVM is ending, and waits for the report of an interrupted program.
        }
    }

    /** Replaces one file. */
    public static void replace(String file, Content content) {
        try (OutputFiles files = new OutputFiles()) {
            files.write(file, content);
            files.commit();
        }
    }

    /** Refuses a file that cannot be written, so that the user learns it before a long run. */
    public static void check(String file) {
        Path target = target(file);
        Path folder = target.resolveSibling(".");
        if (Files.isDirectory(target)) {
            throw refusal(file, "it is a folder");
        } else if (!Files.isDirectory(folder)) {
            throw refusal(file, "its folder does not exist");
        } else if ((Files.exists(target) && !Files.isWritable(target))
                || (!isStream(target) && !Files.isWritable(folder))) {
            throw refusal(file, "permission denied");
        }
    }

    /** As {@link #check}. In {@code --html *.amber} the first script would be taken for the report, and be lost. */
    public static void checkReport(String file) {
        if (Language.of(file).isPresent() || ScriptParser.isScriptName(file.toLowerCase(Locale.ROOT))) {
            throw LanewiseException.input(
                    Location.of(file), "this is named like a script or a shader, so no report is written to it");
        }
        check(file);
    }

    public void write(String file, Content content) {
        check(file);
        Path target = target(file);
        try (OutputStream out = new BufferedOutputStream(
                isStream(target) ? Files.newOutputStream(target, StandardOpenOption.APPEND) : create(file, target))) {
            content.writeTo(out);
        } catch (IOException e) {
            throw refusal(file, e);
        }
    }

    private synchronized OutputStream create(String file, Path target) throws IOException {
        if (discarded) {
            throw new IOException("interrupted");
        }
        String name =
                ".lanewise-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part";
        Path partial = Files.createFile(target.resolveSibling(name));
        targets.put(partial, file);
        PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
        if (old != null && Files.exists(target)) {
            try {
                Files.setPosixFilePermissions(partial, old.readAttributes().permissions());
            } catch (FileSystemException _) {
                // Some file systems have no permissions to keep.
            }
        }
        return Files.newOutputStream(partial);
    }

    public synchronized void commit() {
        for (Map.Entry<Path, String> entry : targets.entrySet()) {
            try {
                Files.move(entry.getKey(), target(entry.getValue()), StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                throw refusal(entry.getValue(), e);
            }
        }
        targets.clear();
    }

    private synchronized void discard() {
        discarded = true;
        for (Path partial : targets.keySet()) {
            partial.toFile().delete();
        }
    }

    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(onInterrupt);
        } catch (IllegalStateException _) {
            // The hook is running already.
        }
    }

    /** A link is written through, not replaced. */
    private static Path target(String file) {
        Path path = Path.of(file);
        try {
            return Files.isSymbolicLink(path) && Files.isRegularFile(path) ? path.toRealPath() : path;
        } catch (IOException e) {
            throw refusal(file, e);
        }
    }

    /** A pipe or a device such as /dev/null must never be renamed over. */
    private static boolean isStream(Path target) {
        return Files.exists(target) && !Files.isRegularFile(target);
    }

    private static LanewiseException refusal(String file, IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return refusal(file, "permission denied");
        }
        return refusal(
                file, String.valueOf(cause instanceof FileSystemException e ? e.getReason() : cause.getMessage()));
    }

    private static LanewiseException refusal(String file, String reason) {
        return LanewiseException.input(Location.of(file), "cannot write the file: " + reason);
    }
}
