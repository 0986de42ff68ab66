package dev.lanewise.bench;

import dev.lanewise.bench.work.Suite;
import dev.lanewise.bench.work.Workload;
import dev.lanewise.check.Checker;
import dev.lanewise.cli.option.DeviceOptions;
import dev.lanewise.cli.option.ExecutionOptions;
import dev.lanewise.cli.option.Values;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The benchmark's command line. */
@Command(
        name = "bench",
        sortOptions = false,
        description =
                "Times Lanewise beside a Vulkan driver and compares their outputs. Ratios above 1 favour Lanewise.")
final class Options {
    @Parameters(paramLabel = "NAME", description = "The kernels and draws to run (default: all).")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--folder",
            paramLabel = "FOLDER",
            description = "Holds kernels.tsv or draws.tsv (default: the project's).")
    Path folder = Path.of(System.getProperty("lanewise.kernels", "kernels"));

    @Option(
            names = "--driver",
            paramLabel = "ICD.json",
            description = "A driver's manifest; of several, the fastest counts (default: the loader's first device).")
    List<Path> drivers = new ArrayList<>();

    @Option(
            names = "--time",
            paramLabel = "TIME",
            converter = Values.Time.class,
            description = "How long Lanewise repeats each workload (default: 5s). A driver gets a fifth of it.")
    Duration time = Duration.ofSeconds(5);

    @Option(names = "--check", description = "Run Lanewise with its checks on. Their findings are not shown.")
    boolean check;

    @Mixin
    DeviceOptions device = new DeviceOptions();

    @Mixin
    ExecutionOptions execution = new ExecutionOptions();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** Returns the parser that fills in these options. */
    CommandLine parser() {
        return new CommandLine(this).setCaseInsensitiveEnumValuesAllowed(true);
    }

    Settings settings() {
        return execution.settings(device.device()).withObserver(check ? new Checker() : null);
    }

    List<Workload> workloads() {
        List<Workload> all = Suite.read(folder);
        List<String> known = all.stream().map(Workload::name).toList();
        for (String name : names) {
            if (!known.contains(name)) {
                throw LanewiseException.input(
                        Location.of(folder.toString()),
                        "nothing is named " + name + "; there are " + String.join(", ", known));
            }
        }
        return all.stream()
                .filter(one -> names.isEmpty() || names.contains(one.name()))
                .toList();
    }
}
