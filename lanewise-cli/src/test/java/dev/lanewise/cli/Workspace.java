package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A folder of a user's files, and calls as they would be typed in it. */
record Workspace(Path folder) {
    private static final Pattern FILE = Pattern.compile("(?<=^|=)(?=[a-z/]+\\.[a-z]{3,7}$|\\.$)");

    Workspace write(String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.writeString(folder.resolve(name), text);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes {@code a.comp}. The text starts on line 4. */
    Workspace compute(int width, String text) {
        return write("a.comp", """
                #version 450
                #extension GL_KHR_shader_subgroup_arithmetic : enable
                layout(local_size_x = %d) in;
                %s""".formatted(width, text));
    }

    /** Splits a command line at its spaces, and takes words like {@code a.comp} for files of the folder. */
    Call call(String line) {
        String prefix = Matcher.quoteReplacement(folder + File.separator);
        return Call.of(Stream.of(line.split(" ", -1))
                .map(word -> FILE.matcher(word).replaceFirst(prefix))
                .toArray());
    }

    /** Returns the values of the one {@code --print} of a call that must succeed. */
    String printed(String line) {
        Call call = call(line);
        assertEquals(0, call.exitCode(), call.err());
        return call.out().lines().skip(1).map(String::strip).collect(Collectors.joining("; "));
    }

    void assertRefused(String line, String words) {
        Call call = call(line);
        assertEquals(2, call.exitCode(), call.out() + call.err());
        assertTrue((call.out() + call.err()).contains(words), call.out() + call.err());
    }

    /** Returns the errors and warnings of a call's first result, as "error data-race 7". */
    List<String> findings(String line) {
        return ((List<?>) call(line + " --format json").json("results", 0, "findings"))
                .stream()
                        .map(finding -> (Map<?, ?>) finding)
                        .filter(finding -> !finding.get("severity").equals("note"))
                        .map(finding -> finding.get("severity") + " " + finding.get("kind") + " " + finding.get("line"))
                        .toList();
    }
}
