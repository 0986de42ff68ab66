package dev.lanewise.driver.install;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * The JDK's ahead-of-time cache for the JVM inside programs, which cuts their start to a third. It is apart from the
 * command's own, since a JVM loads every class in its cache.
 */
final class StartUpCache {
    static final String OPTION = "-XX:AOTCache=";
    static final String FILE = "driver.aot";

    private static final Duration LIMIT = Duration.ofMinutes(3);

    private StartUpCache() {}

    /**
     * Makes the cache in an installation, from a run of a class that uses the driver as programs do. A JVM does without a
     * cache that is missing, so a failure is no error.
     */
    static void train(Path folder, List<String> options, Class<?> training) throws IOException {
        System.err.println("lanewise: preparing the driver (once)");
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(options);
        command.addAll(List.of("-XX:AOTCacheOutput=" + FILE, training.getName(), folder.toString()));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        if (process.onExit()
                        .completeOnTimeout(process, LIMIT.toSeconds(), TimeUnit.SECONDS)
                        .join()
                        .isAlive()
                || process.exitValue() != 0) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            Files.deleteIfExists(folder.resolve(FILE));
        }
    }
}
