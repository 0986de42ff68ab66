package dev.lanewise.cli.option;

import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.script.parse.ScriptParser;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The kind of file that a command looks for in folders.
 *
 * @param description what they are called in a message, in the plural
 * @param wanted tests a file
 * @param hint says how to take in the shaders that are passed over; null if nobody would expect them to be
 */
public record InputFiles(
        String description,
        Predicate<Path> wanted,
        @Nullable String hint) {
    public static final InputFiles SHADERS =
            new InputFiles("shaders", file -> Language.namesShader(name(file)), "name them to include them");
    public static final InputFiles SCRIPTS = new InputFiles("scripts (.amber, .vkscript)", InputFiles::isScript, null);
    public static final InputFiles CHECKED_SCRIPTS =
            new InputFiles(SCRIPTS.description, InputFiles::isScript, "add --shaders to check them on made-up inputs");
    public static final InputFiles SCRIPTS_AND_SHADERS = new InputFiles(
            "scripts and no shaders that run by themselves",
            file -> isScript(file) || (ShaderLoader.isWholeShader(file) && ShaderLoader.runsAlone(file)),
            "such a stage runs only with others: use a script, `lanewise exec`, or `lanewise validate`");

    private static boolean isScript(Path file) {
        return ScriptParser.isScriptName(name(file));
    }

    /**
     * Adds a result for each file named, and for each wanted file below each folder named. A folder without any is an
     * error, as a mistyped path should not pass in CI.
     */
    public void each(List<String> paths, Report report, Function<String, Result> work) {
        for (String path : paths) {
            for (String file : find(List.of(path), report)) {
                report.attempt(file, () -> work.apply(file));
            }
        }
    }

    /** Returns the files that {@link #each} works on, and adds the errors that it does. */
    public List<String> find(List<String> paths, Report report) {
        List<String> all = new ArrayList<>();
        for (String path : paths) {
            List<String> skipped = new ArrayList<>();
            List<String> files = new File(path).isDirectory() ? below(path, skipped) : List.of(path);
            Collections.sort(skipped);
            if (files.isEmpty()) {
                Finding empty = Finding.error(Kind.INPUT, Location.of(path), "this folder holds no " + description);
                report.attempt(path, () -> Result.of(path, List.of(empty)));
            }
            if (hint != null) {
                skipped.removeAll(paths);
                report.skip(skipped, hint);
            }
            all.addAll(files);
        }
        return all;
    }

    /** Skips hidden files, such as editors' locks. What cannot be read is listed, so that reading it says why. */
    private List<String> below(String folder, List<String> skipped) {
        Path root = Path.of(folder);
        List<String> files = new ArrayList<>();
        SimpleFileVisitor<Path> visitor = new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
                boolean hidden = !directory.equals(root) && name(directory).startsWith(".");
                return hidden ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (attributes.isOther() || name(file).startsWith(".")) {
                    return FileVisitResult.CONTINUE;
                } else if (wanted.test(file)) {
                    files.add(file.toString());
                } else if (hint != null && ShaderLoader.isWholeShader(file)) {
                    skipped.add(file.toString());
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException failure) {
                // A folder that can be read fails only as a link back to one already entered.
                if (!Files.isReadable(file)) {
                    files.add(file.toString());
                }
                return FileVisitResult.CONTINUE;
            }
        };
        try {
            Files.walkFileTree(root, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, visitor);
        } catch (IOException _) {
            files.add(folder);
        }
        Collections.sort(files);
        return files;
    }

    private static String name(Path path) {
        return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    }
}
