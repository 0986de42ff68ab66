package dev.lanewise.compiler;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Compiles WGSL with {@code naga} and Slang with {@code slangc}, where the user has them. */
final class ExternalCompiler {
    private static final int MAX_LOG_CHARS = 4000;

    private ExternalCompiler() {}

    /** {@code path} lists the folders in which to look for the tool, as the variable PATH does. */
    static SpirvModule compile(Language language, Path file, ShaderOptions options, String path) {
        Location where = Location.of(file.toString());
        String name = language == Language.WGSL ? "naga" : "slangc";
        Path tool = find(name, path);
        if (tool == null) {
            String message =
                    (language == Language.WGSL ? "WGSL" : "Slang") + " needs " + name + ", which is not on the PATH";
            throw new LanewiseException(Finding.error(Kind.UNSUPPORTED, where, message)
                    .withHelp("install it, give a .spv file, or run the program that uses this shader under"
                            + " `lanewise exec --check -- PROGRAM`"));
        }
        try {
            Path folder = Files.createTempDirectory("lanewise");
            Path output = folder.resolve("shader.spv");
            Path log = folder.resolve("log");
            try {
                List<String> command = new ArrayList<>(List.of(tool.toString()));
                // A name that starts with a hyphen must not pass for an option.
                String input = file.toString().startsWith("-") ? "./" + file : file.toString();
                command.addAll(
                        language == Language.WGSL
                                ? List.of("-g", input, output.toString())
                                : slangArguments(input, output, options));
                if (!run(command, log, where) || !Files.exists(output)) {
                    throw failure(name, new String(Files.readAllBytes(log), UTF_8), file);
                }
                return located(
                        SpirvModule.read(TextFiles.readBytes(output, SpirvModule.MAX_BYTES), file.toString()), file);
            } finally {
                for (Path made : List.of(output, log, folder)) {
                    Files.deleteIfExists(made);
                }
            }
        } catch (IOException e) {
            throw LanewiseException.input(where, "cannot run " + tool + ": " + e.getMessage());
        }
    }

    private static List<String> slangArguments(String input, Path output, ShaderOptions options) {
        List<String> arguments =
                new ArrayList<>(List.of(input, "-target", "spirv", "-g1", "-O0", "-fvk-use-entrypoint-name"));
        if (options.entry() != null) {
            arguments.addAll(List.of("-entry", options.entry()));
        }
        options.defines().forEach((name, value) -> arguments.add("-D" + name + "=" + value));
        options.includeFolders().forEach(folder -> arguments.add("-I" + folder));
        arguments.addAll(List.of("-o", output.toString()));
        return arguments;
    }

    private static @Nullable Path find(String name, String path) {
        for (String folder : path.split(File.pathSeparator, -1)) {
            File tool = new File(folder, File.separatorChar == '\\' ? name + ".exe" : name);
            if (!folder.isEmpty() && tool.isFile() && tool.canExecute()) {
                return tool.toPath();
            }
        }
        return null;
    }

    private static boolean run(List<String> command, Path log, Location where) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().put("NO_COLOR", "1");
        Process process = builder.start();
        try {
            process.getOutputStream().close();
            if (!process.waitFor(NativeJob.MAX_SECONDS, TimeUnit.SECONDS)) {
                throw LanewiseException.input(where, NativeJob.TOO_SLOW);
            }
            return process.exitValue() == 0;
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw LanewiseException.input(where, "interrupted while compiling");
        } finally {
            process.destroyForcibly();
        }
    }

    /** The tools place an error as {@code FILE:LINE:COLUMN} or {@code FILE(LINE)}. */
    private static LanewiseException failure(String tool, String log, Path file) {
        String said = log.replaceAll("\033\\[[\\d;]*m", "").strip();
        Matcher place = Pattern.compile(Pattern.quote(String.valueOf(file.getFileName())) + "[:(](\\d{1,9})")
                .matcher(said);
        return LanewiseException.input(
                new Location(file.toString(), place.find() ? Integer.parseInt(place.group(1)) : 0),
                tool + " does not compile the shader:\n" + said.substring(0, Math.min(said.length(), MAX_LOG_CHARS)));
    }

    /** The tools name the file by its last part or its whole path, and findings should use the user's spelling. */
    private static SpirvModule located(SpirvModule module, Path file) {
        Set<String> names = new HashSet<>(List.of(
                String.valueOf(file.getFileName()),
                file.toAbsolutePath().normalize().toString()));
        return module.relocated(
                (_, known) -> names.contains(known.file()) ? new Location(file.toString(), known.line()) : known);
    }
}
