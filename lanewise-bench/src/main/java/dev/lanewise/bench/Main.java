package dev.lanewise.bench;

import dev.lanewise.bench.work.Kernel;
import dev.lanewise.bench.work.Workload;
import dev.lanewise.report.LanewiseException;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine;

/** The {@code bench} command. */
public final class Main {
    static final int DIFFERENT = 1;
    static final int ERROR = 2;

    private Main() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        System.exit(run(System.out, args));
    }

    static int run(PrintStream out, String... args) throws IOException, InterruptedException {
        Options options = new Options();
        CommandLine parser = options.parser();
        try {
            parser.parseArgs(args);
            if (options.help) {
                parser.usage(out);
                return 0;
            }
            return compareAll(out, options, List.of(args));
        } catch (CommandLine.ParameterException | LanewiseException e) {
            System.err.println("bench: " + e.getMessage());
            return ERROR;
        }
    }

    private static int compareAll(PrintStream out, Options options, List<String> arguments)
            throws IOException, InterruptedException {
        List<Workload> workloads = options.workloads();
        out.println("Lanewise: " + options.settings().device().flags() + " --threads " + options.execution.threads);
        out.println(Comparison.HEADING);
        Map<String, List<Comparison>> groups = new LinkedHashMap<>();
        Set<String> driverNames = new LinkedHashSet<>();
        int status = 0;
        for (int index = 0; index < workloads.size(); index++) {
            List<Measurement> drivers = onDrivers(index, options.drivers, arguments);
            Optional<Measurement> own =
                    drivers.isEmpty() ? Optional.empty() : Trial.run(Trial.Side.LANEWISE, index, null, arguments);
            if (own.isEmpty()) {
                status = ERROR;
                continue;
            }
            Workload workload = workloads.get(index);
            Comparison comparison = Comparison.of(workload, own.get(), drivers);
            out.println(comparison.row());
            drivers.forEach(driver -> driverNames.add(driver.implementation()));
            groups.computeIfAbsent(workload instanceof Kernel ? "Kernels" : "Draws", _ -> new ArrayList<>())
                    .add(comparison);
            status = Math.max(status, comparison.same() ? 0 : DIFFERENT);
        }
        driverNames.forEach(name -> out.println("Driver: " + name));
        groups.forEach((what, comparisons) -> out.println(Comparison.summary(what, comparisons)));
        return status;
    }

    /** Returns the measurements of those drivers that can run a workload. */
    private static List<Measurement> onDrivers(int index, List<Path> manifests, List<String> arguments)
            throws IOException, InterruptedException {
        if (manifests.isEmpty()) {
            return Trial.run(Trial.Side.DRIVER, index, null, arguments).stream().toList();
        }
        List<Measurement> measurements = new ArrayList<>();
        for (Path manifest : manifests) {
            Trial.run(Trial.Side.DRIVER, index, manifest, arguments).ifPresent(measurements::add);
        }
        return measurements;
    }
}
