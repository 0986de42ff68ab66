package dev.lanewise.cli.option;

import dev.lanewise.device.Device;
import dev.lanewise.pipeline.Settings;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The options that say how much of the machine a dispatch may take. */
public final class ExecutionOptions {
    /** More are never started, however many are allowed. */
    private static final int MAX_THREADS = 1024;

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = Values.Positive.class,
            description = "Threads that run workgroups (default: one per core).")
    public int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            converter = Values.Time.class,
            description = "The longest that one dispatch or draw may take (default: 60s).")
    public Duration timeout = Duration.ofSeconds(60);

    public Settings settings(Device device) {
        return Settings.DEFAULT
                .withDevice(device)
                .withThreads(Math.min(threads, MAX_THREADS))
                .withTimeout(timeout);
    }
}
