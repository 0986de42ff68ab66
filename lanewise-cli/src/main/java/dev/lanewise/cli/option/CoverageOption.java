package dev.lanewise.cli.option;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Status;
import dev.lanewise.coverage.Coverage;
import dev.lanewise.coverage.Lcov;
import dev.lanewise.pipeline.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --coverage}: how often each line ran. */
public final class CoverageOption {
    @Option(names = "--coverage", paramLabel = "FILE", description = "Write how often each line ran, in lcov's format.")
    public @Nullable String file;

    private final Coverage coverage = new Coverage();

    /** Refuses what cannot be written, before anything runs. */
    public void check() {
        if (file != null) {
            OutputFiles.checkReport(file);
        }
    }

    /** Returns the counts that {@link #write} writes. */
    public Coverage coverage() {
        return coverage;
    }

    /** Returns the settings for the runs whose lines count. They must have their other observer already. */
    public Settings counting(Settings settings) {
        return file == null ? settings : settings.withObserver(coverage.observer(settings.observer()));
    }

    /** Leaves the file as it was if no shader got as far as running. */
    public void write(Report report) {
        boolean failed = report.results().stream().allMatch(result -> result.status() == Status.ERROR);
        if (file != null && !(failed && coverage.lines().isEmpty())) {
            OutputFiles.replace(file, out -> out.write(Lcov.format(coverage).getBytes(UTF_8)));
        }
    }
}
