package dev.lanewise.cli.exec;

import dev.lanewise.cli.output.Failures;
import dev.lanewise.cli.output.Terminal;
import dev.lanewise.compiler.excerpt.FindingText;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.coverage.LineObserver;
import dev.lanewise.driver.pipeline.ProgramModule;
import dev.lanewise.driver.session.Journal;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.driver.session.ShaderUse;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Finding;
import dev.lanewise.sweep.Ignores;
import dev.lanewise.sweep.stores.StoreDigest;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Takes a process's findings, but for the silenced: into a file under {@code exec}, and otherwise to standard error. */
final class ProcessJournal implements Journal {
    /** Shared, since a file descriptor keeps every stream that was ever made on it. */
    private static final PrintWriter ERR = Terminal.system().err().text();

    private final Ignores ignores;
    private final Suppressions suppressions;
    private final JournalFile.@Nullable Writer file;
    private final LineObserver.@Nullable Counters lines;

    private final Set<String> advised = new HashSet<>(Set.of(""));

    ProcessJournal(ProgramOptions options, JournalFile.@Nullable Writer file, LineObserver.@Nullable Counters lines) {
        this.lines = lines;
        this.ignores = options.ignore.ignores();
        this.suppressions = Suppressions.read(options.suppressions);
        this.file = file;
    }

    @Override
    public @Nullable LongConsumer add(ProgramFinding found) {
        if (silences(found)) {
            return null;
        }
        if (file != null) {
            return file.add(found);
        }
        ERR.print(new FindingText(false).render(List.of(ProgramModule.resolve(found.finding()))));
        if (advised.add(found.advice())) {
            ERR.println("lanewise: " + found.advice());
        }
        ERR.flush();
        return _ -> {};
    }

    @Override
    public boolean silences(ProgramFinding found) {
        return found.silenced() || ignores.test(found.finding()) || suppressions.matches(found);
    }

    @Override
    public void count(Work work) {
        if (file != null) {
            file.count(work);
        }
    }

    @Override
    public void ran(ShaderUse shader) {
        if (file != null) {
            file.add(shader);
        }
    }

    @Override
    public void stored(StoreDigest digest) {
        if (file != null) {
            file.add(digest);
        }
    }

    @Override
    public @Nullable Observer countingLines(@Nullable Observer observer) {
        return lines == null ? observer : new LineObserver(lines, observer);
    }

    @Override
    public synchronized void print(String line) {
        line.lines().forEach(part -> ERR.println(Ink.escape(part.replace('\t', ' '))));
        ERR.flush();
    }

    @Override
    public List<Finding> explain(String entryPoint, Throwable failure) {
        return Failures.explain(entryPoint, failure);
    }
}
