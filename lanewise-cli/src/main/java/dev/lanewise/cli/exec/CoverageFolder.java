package dev.lanewise.cli.exec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lanewise.coverage.Coverage;
import dev.lanewise.coverage.LineObserver;
import dev.lanewise.driver.install.Installation;
import dev.lanewise.driver.pipeline.ProgramModule;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries line counts from a program's processes to the command. Each process names its lines in one file, and counts
 * in another that it keeps mapped, so that a crash loses nothing.
 */
final class CoverageFolder implements AutoCloseable {
    /** Lines past this many in one process are not counted. */
    private static final int MAX_LINES = 1 << 20;

    private static final String LINES = ".lines";
    private static final String COUNTS = ".counts";

    private final Path path;

    CoverageFolder() {
        try {
            this.path = Files.createTempDirectory(JournalFolder.temporary(), "lanewise-coverage");
        } catch (IOException e) {
            throw failure(e);
        }
    }

    Path path() {
        return path;
    }

    /** Returns the counters of this process, or null if the command that would read them has ended. */
    static LineObserver.@Nullable Counters counters(Path folder) {
        try {
            Path names = Files.createTempFile(folder, "", LINES);
            try (FileChannel channel = FileChannel.open(
                    countsOf(names),
                    StandardOpenOption.CREATE_NEW,
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE)) {
                ByteBuffer counts = channel.map(FileChannel.MapMode.READ_WRITE, 0, (long) Long.BYTES * MAX_LINES);
                return new Mapped(new FileOutputStream(names.toFile()), counts);
            }
        } catch (IOException _) {
            return null;
        }
    }

    private static Path countsOf(Path names) {
        return names.resolveSibling(names.getFileName() + COUNTS);
    }

    private static final class Mapped implements LineObserver.Counters {
        private static final VarHandle LONGS =
                MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

        private final OutputStream names;
        private final ByteBuffer counts;
        private final Map<Location, LongConsumer> known = new HashMap<>();

        Mapped(OutputStream names, ByteBuffer counts) {
            this.names = names;
            this.counts = counts;
        }

        @Override
        public synchronized LongConsumer of(Location line) {
            if (ProgramModule.isInstruction(line) || (known.size() == MAX_LINES && !known.containsKey(line))) {
                return _ -> {};
            }
            int offset = Long.BYTES * known.size();
            return known.computeIfAbsent(line, _ -> {
                try {
                    names.write((line.line() + " " + line.file().replaceAll("\\R", " ") + "\n").getBytes(UTF_8));
                } catch (IOException e) {
                    throw failure(e);
                }
                return count -> LONGS.getAndAdd(counts, offset, count);
            });
        }
    }

    /** Adds what all processes have counted. */
    void addTo(Coverage coverage) {
        try (DirectoryStream<Path> processes = Files.newDirectoryStream(path, "*" + LINES)) {
            for (Path names : processes) {
                List<String> lines = Files.readAllLines(names);
                if (lines.isEmpty()) {
                    continue;
                }
                try (DataInputStream counts =
                        new DataInputStream(new BufferedInputStream(Files.newInputStream(countsOf(names))))) {
                    for (String line : lines) {
                        String[] parts = line.split(" ", 2);
                        coverage.add(new Location(parts[1], Integer.parseInt(parts[0])), counts.readLong());
                    }
                }
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static LanewiseException failure(IOException cause) {
        return LanewiseException.input(
                Location.of("--coverage"), "cannot keep the counts in a temporary folder: " + cause.getMessage());
    }

    @Override
    public void close() {
        Installation.delete(path);
    }
}
