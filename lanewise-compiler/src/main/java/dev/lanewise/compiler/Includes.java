package dev.lanewise.compiler;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The texts of one compilation: it finds what {@code #include} asks for, and knows where each text came from. */
final class Includes {
    static final int MAX_DEPTH = 100;
    static final int MAX_COUNT = 10_000;
    static final int MAX_TOTAL_CHARS = 32 << 20;

    /** A text, under the name by which the compiler knows it. */
    record Included(String name, String text) {}

    private final SourceText main;
    private final ShaderOptions options;
    private final Map<String, SourceText> texts = new HashMap<>();
    private int count;
    private long totalChars;
    private @Nullable String exceeded;
    private @Nullable LanewiseException quotedFailure;

    Includes(SourceText main, ShaderOptions options) {
        this.main = main;
        this.options = options;
        texts.put(main.file(), main);
    }

    String mainFile() {
        return main.file();
    }

    /** Returns the text that the compiler knows by a name, unless that is simply the whole file of that name. */
    @Nullable
    SourceText movedText(String name) {
        SourceText text = texts.get(name);
        return text == null || (text.firstLine() == 1 && text.file().equals(name)) ? null : text;
    }

    /** Returns where the user wrote a line that the compiler speaks of. */
    Location locate(String name, int line) {
        SourceText text = texts.get(name);
        return text == null ? new Location(name, line) : text.location(line);
    }

    /**
     * Finds an included text.
     *
     * @param quoted whether the name is in quotes, and so is looked for beside {@code includer} first
     * @throws LanewiseException if there is none, or past a limit
     */
    Included resolve(String requested, boolean quoted, String includer, int depth) {
        // glslang follows a failed "name" with <name>, and reports only that. It would hide the cause.
        LanewiseException cause = quotedFailure;
        quotedFailure = null;
        if (cause != null && !quoted) {
            throw cause;
        }
        try {
            return find(requested, quoted, includer, depth);
        } catch (LanewiseException e) {
            quotedFailure = quoted ? e : null;
            throw e;
        }
    }

    private Included find(String requested, boolean quoted, String includer, int depth) {
        if (exceeded == null && depth > MAX_DEPTH) {
            exceeded = "includes nest over the limit of " + MAX_DEPTH + ": does '" + requested
                    + "' include itself, without an include guard?";
        } else if (exceeded == null && (++count > MAX_COUNT || totalChars > MAX_TOTAL_CHARS)) {
            exceeded =
                    "the includes are over the limit of " + MAX_COUNT + " files or " + (MAX_TOTAL_CHARS >> 20) + " MiB";
        }
        // Once past a limit everything fails, which ends a cycle that branches.
        if (exceeded != null) {
            throw refusal(exceeded);
        }
        String wanted = requested.replace('\\', '/');
        String name = findVirtual(wanted, includer);
        SourceText text = name == null ? null : options.virtualFiles().get(name);
        if (name == null || text == null) {
            Path file = findFile(wanted, quoted, includer);
            name = file.toString();
            text = texts.containsKey(name) ? texts.get(name) : SourceText.read(file);
        }
        boolean again = texts.put(name, text) != null;
        String content = again && hasPragmaOnce(text.text()) ? "" : text.text();
        totalChars += content.length();
        return new Included(name, content);
    }

    /** Returns whether a message is the refusal of these includes for passing a limit. */
    boolean isLimit(String message) {
        return message.equals(exceeded);
    }

    private @Nullable String findVirtual(String wanted, String includer) {
        String beside = canonical((includer.equals(main.file()) ? mainPath() : includer) + "/../" + wanted);
        if (options.virtualFiles().containsKey(beside)) {
            return beside;
        }
        return options.virtualFiles().containsKey(canonical(wanted)) ? canonical(wanted) : null;
    }

    /** Returns the path of the virtual file that is being compiled, or else of the real one. */
    private String mainPath() {
        for (Map.Entry<String, SourceText> virtual : options.virtualFiles().entrySet()) {
            if (virtual.getValue().equals(main)) {
                return virtual.getKey();
            }
        }
        return main.file();
    }

    private Path findFile(String wanted, boolean quoted, String includer) {
        List<Path> candidates = new ArrayList<>();
        try {
            if (quoted) {
                candidates.add(Path.of(locate(includer, 0).file()).resolveSibling(wanted));
            }
            for (Path folder : options.includeFolders()) {
                candidates.add(folder.resolve(wanted));
            }
        } catch (InvalidPathException e) {
            throw refusal("cannot include '" + wanted + "': " + e.getReason());
        }
        for (Path candidate : candidates) {
            if (Files.isRegularFile(candidate)) {
                // Dropping ".." changes the meaning of a path that passes through a symbolic link.
                return Files.isRegularFile(candidate.normalize()) ? candidate.normalize() : candidate;
            }
        }
        throw refusal("cannot find '" + wanted + "'" + (candidates.isEmpty() ? "" : " as any of " + candidates)
                + "; name its folder with -I");
    }

    private LanewiseException refusal(String why) {
        return LanewiseException.input(main.location(0), why);
    }

    /** The compiler itself ignores this pragma. */
    private static boolean hasPragmaOnce(String text) {
        for (String line : text.split("\n", -1)) {
            if (line.contains("once") && line.replace(" ", "").replace("\t", "").startsWith("#pragmaonce")) {
                return true;
            }
        }
        return false;
    }

    /** Returns a virtual file's path with forward slashes, and without "." and "..". */
    static String canonical(String path) {
        Deque<String> parts = new ArrayDeque<>();
        for (String part : path.replace('\\', '/').split("/", -1)) {
            if (part.equals("..") && !parts.isEmpty()) {
                parts.removeLast();
            } else if (!part.isEmpty() && !part.equals(".")) {
                parts.addLast(part);
            }
        }
        return String.join("/", parts);
    }
}
