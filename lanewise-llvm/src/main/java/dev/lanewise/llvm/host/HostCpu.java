package dev.lanewise.llvm.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lanewise.backend.CannotCompileException;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Finds out which CPU this is. LLVM's answer is cached, so that cached code is found without loading LLVM. */
public final class HostCpu {
    /** The system property with features to do without, such as {@code avx512f}, separated by commas. */
    public static final String WITHOUT = "lanewise.cpu.without";

    private static final Set<String> IDENTIFYING =
            Set.of("vendor_id", "cpu family", "model", "stepping", "flags", "Features", "CPU implementer", "CPU part");

    private HostCpu() {}

    public static Cpu find(CodeCache cache, Executor foreground) throws CannotCompileException {
        Platform platform = Platform.current();
        String description = describe();
        String entry = description == null ? null : cache.entry(Llvm.identity(), description);
        byte[] stored = entry == null ? null : cache.read(entry);
        String answer = stored != null
                ? new String(stored, UTF_8)
                : Llvm.get(foreground).hostCpu();
        if (entry != null && stored == null) {
            cache.write(entry, answer.getBytes(UTF_8));
        }
        int space = answer.indexOf(' ');
        Cpu cpu = new Cpu(platform.isArm(), answer.substring(0, space), answer.substring(space + 1));
        for (String feature : System.getProperty(WITHOUT, "").split(",", -1)) {
            cpu = feature.isEmpty() ? cpu : cpu.without(feature);
        }
        return cpu;
    }

    /** Returns what Linux says of the first processor, or null. */
    private static @Nullable String describe() {
        StringBuilder description = new StringBuilder();
        try (BufferedReader lines = Files.newBufferedReader(Path.of("/proc/cpuinfo"))) {
            for (String line = lines.readLine(); line != null && !line.isEmpty(); line = lines.readLine()) {
                if (IDENTIFYING.contains(
                        line.substring(0, Math.max(0, line.indexOf(':'))).strip())) {
                    description.append(line).append('\n');
                }
            }
        } catch (IOException e) {
            return null;
        }
        return description.isEmpty() ? null : description.toString();
    }
}
