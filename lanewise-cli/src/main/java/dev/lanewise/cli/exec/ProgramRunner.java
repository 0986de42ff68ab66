package dev.lanewise.cli.exec;

import dev.lanewise.cli.output.Report;
import dev.lanewise.driver.install.Installation;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Starts a program on the driver, once or again and again. Ctrl-C ends the program, but not the command that reports on it. */
final class ProgramRunner implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(500);

    /** How long a program gets to end by itself, once after the interruption and once after it is told to. */
    private static final Duration GRACE = Duration.ofSeconds(2);

    private static final Duration REPORT_TIME = Duration.ofSeconds(20);

    /** The launcher may change LC_ALL, and then leaves here an = and the old value, or nothing if there was none. */
    private static final String USER_LOCALE = "LANEWISE_USER_LC_ALL";

    private final List<String> command;
    private final Installation installation;
    private final CompletableFuture<Integer> reported = new CompletableFuture<>();
    private final Thread hook = new Thread(this::interrupt, "lanewise-interrupt");
    private volatile @Nullable Process running;
    private volatile boolean interrupted;
    private @Nullable Path lineCounts;

    ProgramRunner(List<String> command, Installation installation) {
        this.command = command;
        this.installation = installation;
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Makes every run from now on count its lines. */
    void countLinesIn(CoverageFolder folder) {
        lineCounts = folder.path();
    }

    /**
     * Runs the program to its end.
     *
     * @param streams sets up its input and output, and is given the process once it has started
     * @param limit after which it is stopped, or null for none
     * @param watcher is given the findings so far, now and then
     */
    ProgramRun run(
            List<String> options,
            StandardStreams streams,
            @Nullable Duration limit,
            Consumer<List<ProgramFinding>> watcher) {
        try (JournalFolder journals = new JournalFolder()) {
            List<String> words = new ArrayList<>(options);
            words.add("--journal=" + journals.path());
            if (lineCounts != null) {
                words.add("--line-counts=" + lineCounts);
            }
            Process process = start(words, streams);
            long start = System.nanoTime();
            boolean stopped = false;
            while (!process.waitFor(POLL)) {
                journals.update();
                watcher.accept(journals.findings());
                if (limit != null && Duration.ofNanos(System.nanoTime() - start).compareTo(limit) > 0) {
                    stopped = true;
                    kill(process);
                }
            }
            journals.update();
            return ProgramRun.of(process.exitValue(), stopped, journals);
        } catch (IOException e) {
            throw LanewiseException.input(
                    Location.of(Report.CALL),
                    "cannot keep the program's findings in a temporary folder: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw LanewiseException.input(Location.of(Report.CALL), "interrupted");
        }
    }

    private Process start(List<String> words, StandardStreams streams) {
        ProcessBuilder builder = new ProcessBuilder(command);
        Map<String, String> environment = builder.environment();
        environment.putAll(ProgramOptions.environment(installation, words));
        String locale = environment.remove(USER_LOCALE);
        if (locale != null) {
            environment.compute("LC_ALL", (_, _) -> locale.isEmpty() ? null : locale.substring(1));
        }
        try {
            Process process = streams.start(builder);
            running = process;
            return process;
        } catch (IOException e) {
            String why = String.valueOf((e.getCause() != null ? e.getCause() : e).getMessage())
                    .replaceAll("^.*error(=|: )\\d+,? \\(?|\\)\\s*$", "");
            throw LanewiseException.input(Location.of(command.getFirst()), "cannot start the program: " + why);
        }
    }

    private static void kill(Process process) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }

    /** Returns whether the user has asked the command to end. */
    boolean isInterrupted() {
        return interrupted;
    }

    /** A terminal's Ctrl-C has reached the program too; a signal to this process alone has not. */
    private void interrupt() {
        interrupted = true;
        Process process = running;
        try {
            if (process != null && !process.waitFor(GRACE)) {
                process.descendants().forEach(ProcessHandle::destroy);
                process.destroy();
                if (!process.waitFor(GRACE)) {
                    kill(process);
                }
            }
            reported.get(REPORT_TIME.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException | ExecutionException | TimeoutException _) {
            // The JVM ends either way.
        }
    }

    /** Says that the report is out, so that an interrupted JVM may end. */
    @Override
    public void close() {
        reported.complete(0);
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException _) {
            // It is running.
        }
    }
}
