package dev.lanewise.compiler;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Compiles in a second JVM, where a crash or a runaway of the native compiler costs only that shader. The process is
 * started on first use, serves one compilation at a time, and ends with this one.
 */
final class CompilerProcess {
    private static @Nullable Process process;

    private CompilerProcess() {}

    /** Returns the module, or null if no process can be started here. */
    static synchronized int @Nullable [] compile(Compilation compilation) {
        Process worker = process != null && process.isAlive() ? process : start();
        process = worker;
        if (worker == null) {
            return null;
        }
        try {
            DataOutputStream out = new DataOutputStream(worker.getOutputStream());
            out.write(0);
            compilation.write(out);
            out.flush();
            return readAnswer(new DataInputStream(worker.getInputStream()));
        } catch (IOException _) {
            process = null;
            throw LanewiseException.input(compilation.source().location(0), causeOfEnd(worker, compilation.language()));
        }
    }

    private static int[] readAnswer(DataInputStream in) throws IOException {
        int kind = in.read();
        if (kind == CompilerMain.MODULE) {
            int[] words = new int[in.readInt()];
            for (int n = 0; n < words.length; n++) {
                words[n] = in.readInt();
            }
            return words;
        } else if (kind != CompilerMain.ERRORS) {
            throw new IOException("no answer");
        }
        List<Finding> findings = new ArrayList<>();
        for (int n = in.readInt(); n > 0; n--) {
            Location location = new Location(Compilation.readString(in), in.readInt());
            findings.add(Finding.error(Kind.INPUT, location, Compilation.readString(in)));
        }
        throw new LanewiseException(findings);
    }

    private static String causeOfEnd(Process worker, Language language) {
        Process ended =
                worker.onExit().completeOnTimeout(worker, 5, TimeUnit.SECONDS).join();
        return switch (ended.destroyForcibly().onExit().join().exitValue()) {
            case CompilerMain.EXIT_TIME -> NativeJob.TOO_SLOW;
            case CompilerMain.EXIT_MEMORY ->
                "compiling this shader takes over the limit of " + (CompilerMain.MAX_GROWTH_BYTES >> 30)
                        + " GiB of memory";
            default ->
                "the bundled compiler, glslang, crashed on this shader"
                        + (language == Language.HLSL ? "; compile it with DXC and give the .spv file" : "");
        };
    }

    private static @Nullable Process start() {
        Path java = Path.of(System.getProperty("java.home"), "bin", File.separatorChar == '\\' ? "java.exe" : "java");
        Path compiler = origin(CompilerMain.class);
        Path core = origin(Finding.class);
        if (compiler == null || core == null) {
            return null;
        }
        ProcessBuilder builder = new ProcessBuilder(
                        java.toString(),
                        "-Xmx" + Math.min(512, Runtime.getRuntime().maxMemory() >> 20) + "m",
                        "-XX:CompressedClassSpaceSize=32m",
                        "-Dlanewise.stack=" + NativeJob.STACK_BYTES,
                        "-Xlog:disable",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:-UsePerfData",
                        "-XX:+SuppressFatalErrorMessage",
                        "-XX:-CreateCoredumpOnCrash",
                        "--enable-native-access=ALL-UNNAMED",
                        "-D" + NativeLibrary.PROPERTY + "=" + Native.libraryFile(),
                        "-cp",
                        compiler + File.pathSeparator + core,
                        CompilerMain.class.getName())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        // These are meant for the first JVM, and could make the second write to standard output.
        builder.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        try {
            return builder.start();
        } catch (IOException _) {
            return null;
        }
    }

    /** Returns the jar or folder that a class comes from, or null if that is no file, as for a jar inside another. */
    private static @Nullable Path origin(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        if (source == null
                || source.getLocation() == null
                || !source.getLocation().getProtocol().equals("file")) {
            return null;
        }
        try {
            Path path = Path.of(source.getLocation().toURI());
            return Files.exists(path) ? path : null;
        } catch (URISyntaxException _) {
            return null;
        }
    }
}
