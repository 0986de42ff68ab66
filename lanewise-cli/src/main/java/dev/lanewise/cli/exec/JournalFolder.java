package dev.lanewise.cli.exec;

import dev.lanewise.driver.install.Installation;
import dev.lanewise.driver.session.Journal;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.driver.session.Session;
import dev.lanewise.driver.session.ShaderUse;
import dev.lanewise.sweep.stores.StoreDigest;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The journals of all the processes of one run, in a temporary folder. */
final class JournalFolder implements AutoCloseable {
    private final Path path;

    /** By name, which starts with the time. */
    private final Map<String, JournalFile.Reader> journals = new TreeMap<>();

    JournalFolder() throws IOException {
        this.path = Files.createTempDirectory(temporary(), "lanewise-exec");
    }

    static Path temporary() {
        String chosen = Objects.requireNonNullElse(System.getenv("TMPDIR"), "");
        return Path.of(
                        !chosen.isEmpty() && new File(chosen).isDirectory()
                                ? chosen
                                : System.getProperty("java.io.tmpdir"))
                .toAbsolutePath();
    }

    Path path() {
        return path;
    }

    /** Reads what has been written since the last call. */
    void update() throws IOException {
        for (File file : Objects.requireNonNullElse(path.toFile().listFiles(), new File[0])) {
            journals.computeIfAbsent(file.getName(), _ -> new JournalFile.Reader(file))
                    .update();
        }
    }

    /** Returns whether any process has loaded the driver. */
    boolean isUsed() {
        return !journals.isEmpty();
    }

    long count(Journal.Work work) {
        return journals.values().stream()
                .mapToLong(journal -> journal.count(work))
                .sum();
    }

    /** Returns one finding for each cause, whichever processes met it. */
    List<ProgramFinding> findings() {
        Map<Session.Cause, ProgramFinding> merged = new LinkedHashMap<>();
        for (JournalFile.Reader journal : journals.values()) {
            for (ProgramFinding found : journal.findings()) {
                merged.merge(
                        Session.Cause.of(found.finding()),
                        found,
                        (first, next) -> first.with(first.finding()
                                .withCount(
                                        first.finding().count() + next.finding().count())));
            }
        }
        return List.copyOf(merged.values());
    }

    List<ShaderUse> shaders() {
        return journals.values().stream()
                .flatMap(journal -> journal.shaders.stream())
                .toList();
    }

    List<StoreDigest> digests() {
        return journals.values().stream()
                .flatMap(journal -> journal.digests.stream())
                .toList();
    }

    @Override
    public void close() {
        Installation.delete(path);
    }
}
