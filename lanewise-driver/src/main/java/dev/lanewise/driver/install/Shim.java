package dev.lanewise.driver.install;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** The driver's library in C: the one that an archive ships, or else one compiled on first use. */
public final class Shim {
    private static final int COMPILER_SECONDS = 120;

    private Shim() {}

    /** Compiles the shim into a folder of an archive. Without a compiler the archive goes without, and says so when it is used. */
    public static void main(String[] arguments) throws IOException {
        try {
            Installation.requireLinux();
            compile(Files.createDirectories(Path.of(arguments[0])).resolve(shippedName()));
        } catch (LanewiseException e) {
            System.err.println("The archive has no driver library: "
                    + e.findings().getFirst().message());
        }
    }

    private static String shippedName() {
        return "liblanewise-" + System.getProperty("os.arch") + ".so";
    }

    static byte[] source() throws IOException {
        try (InputStream in = Objects.requireNonNull(Shim.class.getResourceAsStream("shim.c"))) {
            return in.readAllBytes();
        }
    }

    /** Writes the library. One that is shipped lies beside a jar on the class path. */
    static void provide(Path target, List<Path> classPath) throws IOException {
        Path shipped = classPath.getLast().resolveSibling(shippedName());
        if (Files.isRegularFile(shipped)) {
            Files.copy(shipped, target);
        } else {
            compile(target);
        }
    }

    private static void compile(Path target) throws IOException {
        Path include = Path.of(System.getProperty("java.home"), "include");
        if (!Files.exists(include.resolve("jni.h"))) {
            throw refusal("building the driver's library needs a whole JDK, but " + include + " has no jni.h");
        }
        String chosen = Objects.requireNonNullElse(System.getenv("CC"), "").strip();
        for (String compiler : chosen.isEmpty() ? List.of("cc", "gcc", "clang") : List.of(chosen)) {
            List<String> command = new ArrayList<>(List.of(compiler.split("\\s+", -1)));
            // Loaders unload a driver with its last instance, but a JVM cannot be started twice.
            command.addAll(List.of(
                    "-x",
                    "c",
                    "-",
                    "-O2",
                    "-shared",
                    "-fPIC",
                    "-pthread",
                    "-Wl,-z,nodelete",
                    "-I",
                    include.toString(),
                    "-I",
                    include.resolve("linux").toString(),
                    "-o",
                    target.toString(),
                    "-ldl"));
            Process process;
            try {
                process = new ProcessBuilder(command).redirectErrorStream(true).start();
            } catch (IOException notInstalled) {
                continue;
            }
            finish(process, compiler);
            return;
        }
        throw refusal("building the driver's library needs a C compiler"
                + (chosen.isEmpty() ? "" : ", and CC names none") + ": apt install gcc, or dnf install gcc");
    }

    private static void finish(Process process, String compiler) throws IOException {
        try (OutputStream in = process.getOutputStream()) {
            in.write(source());
        } catch (IOException _) {
            // A compiler that ends without reading says why below.
        }
        String said = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        if (process.onExit()
                        .orTimeout(COMPILER_SECONDS, TimeUnit.SECONDS)
                        .join()
                        .exitValue()
                != 0) {
            throw refusal(compiler
                    + " cannot build the driver's library (apt install gcc libc6-dev has all that it needs):\n" + said);
        }
    }

    private static LanewiseException refusal(String message) {
        return LanewiseException.input(Location.of("lanewise"), message);
    }
}
