package dev.lanewise.bench;

import dev.lanewise.bench.vulkan.Driver;
import dev.lanewise.bench.vulkan.DriverException;
import dev.lanewise.bench.work.Workload;
import dev.lanewise.report.LanewiseException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One measurement in a process of its own, so that its first run is cold and one driver's settings reach no other. */
final class Trial {
    enum Side {
        LANEWISE,
        DRIVER
    }

    private Trial() {}

    /**
     * Starts a trial and waits for it. One that fails has said why on standard error.
     *
     * @param index of the workload, among those that {@code arguments}, the benchmark's own, select
     */
    static Optional<Measurement> run(Side side, int index, @Nullable Path manifest, List<String> arguments)
            throws IOException, InterruptedException {
        Path result = Files.createTempFile("lanewise-bench", ".bin");
        try {
            List<String> command = new ArrayList<>();
            command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
            command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
            command.addAll(List.of("-cp", System.getProperty("java.class.path"), Trial.class.getName()));
            command.addAll(List.of(side.name(), Integer.toString(index), result.toString()));
            command.addAll(arguments);
            ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
            builder.environment().put("MESA_SHADER_CACHE_DISABLE", "true");
            builder.environment().put("LANEWISE_CODE_CACHE", "off");
            if (manifest != null) {
                // The loader renamed the variable, and prefers the new name.
                builder.environment().put("VK_DRIVER_FILES", manifest.toString());
                builder.environment().put("VK_ICD_FILENAMES", manifest.toString());
            }
            return builder.start().waitFor() == 0 ? Optional.of(Measurement.read(result)) : Optional.empty();
        } finally {
            Files.deleteIfExists(result);
        }
    }

    public static void main(String[] args) throws IOException {
        Options options = new Options();
        options.parser().parseArgs(List.of(args).subList(3, args.length).toArray(new String[0]));
        Workload workload = options.workloads().get(Integer.parseInt(args[1]));
        try {
            measure(Side.valueOf(args[0]), workload, options).write(Path.of(args[2]));
        } catch (LanewiseException | DriverException e) {
            System.err.println(workload.name() + ": " + e.getMessage());
            System.exit(Main.ERROR);
        }
    }

    private static Measurement measure(Side side, Workload workload, Options options) {
        if (side == Side.LANEWISE) {
            return Measurement.take("Lanewise", Jobs.onLanewise(options::settings, workload), options.time);
        }
        // A driver has no JIT to wait for.
        try (Driver driver = Driver.open()) {
            return Measurement.take(driver.name(), Jobs.on(driver, workload), options.time.dividedBy(5));
        }
    }
}
