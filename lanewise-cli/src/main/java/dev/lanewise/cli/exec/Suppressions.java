package dev.lanewise.cli.exec;

import dev.lanewise.cli.option.IgnoreOptions;
import dev.lanewise.compiler.TextFiles;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.driver.pipeline.ProgramModule;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.Ignores;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * The findings that a file says to leave out. Each line has a kind or {@code *}, and then any of {@code pipeline=}, {@code
 * module=}, {@code file=}, {@code line=} and {@code instruction=}, all of which must match. This is a stored format.
 */
final class Suppressions {
    private static final Set<String> KEYS = Set.of("pipeline", "module", "file", "line", "instruction");

    private record Rule(@Nullable Kind kind, Map<String, String> patterns) {}

    private final List<Rule> rules = new ArrayList<>();

    private Suppressions() {}

    /** Reads a file, or for null returns none. */
    static Suppressions read(@Nullable Path file) {
        Suppressions suppressions = new Suppressions();
        List<String> lines =
                file == null ? List.of() : TextFiles.read(file).lines().toList();
        for (int n = 0; n < lines.size(); n++) {
            List<String> words = ShellWords.split(lines.get(n)).stream()
                    .takeWhile(word -> !word.startsWith("#"))
                    .toList();
            if (!words.isEmpty()) {
                suppressions.rules.add(rule(words, new Location(String.valueOf(file), n + 1)));
            }
        }
        return suppressions;
    }

    private static Rule rule(List<String> words, Location where) {
        Map<String, String> patterns = new HashMap<>();
        for (String word : words.subList(1, words.size())) {
            String[] pair = word.split("=", 2);
            if (pair.length < 2 || !KEYS.contains(pair[0]) || patterns.put(pair[0], pair[1]) != null) {
                throw LanewiseException.input(
                        where,
                        "expected one each of pipeline=, module=, file=, line= and instruction=, not '" + word + "'");
            }
        }
        // The whole of what sha256sum prints names the same module.
        patterns.computeIfPresent(
                "module",
                (_, hash) -> hash.substring(0, Math.min(hash.length(), 2 * ProgramModule.HASH_BYTES))
                        .toLowerCase(Locale.ROOT));
        try {
            return new Rule(
                    words.getFirst().equals("*") ? null : new IgnoreOptions.KindReader().convert(words.getFirst()),
                    patterns);
        } catch (CommandLine.TypeConversionException unknown) {
            throw LanewiseException.input(where, String.valueOf(unknown.getMessage()));
        }
    }

    boolean matches(ProgramFinding found) {
        Kind kind = found.finding().kind();
        Map<String, String> facts = facts(found);
        return Ignores.SILENCEABLE.contains(kind)
                && rules.stream()
                        .anyMatch(rule -> (rule.kind() == null || rule.kind() == kind)
                                && rule.patterns().entrySet().stream()
                                        .allMatch(pattern ->
                                                matches(pattern.getValue(), facts.getOrDefault(pattern.getKey(), ""))));
    }

    /** In a pattern, {@code *} stands for any text. */
    private static boolean matches(String pattern, String text) {
        String[] parts = pattern.split("\\*", -1);
        int at = 0;
        for (int n = 0; n < parts.length && at >= 0; n++) {
            int found =
                    n == 0 ? 0 : n == parts.length - 1 ? text.length() - parts[n].length() : text.indexOf(parts[n], at);
            at = found >= at && text.startsWith(parts[n], found) ? found + parts[n].length() : -1;
        }
        return at == text.length();
    }

    private static Map<String, String> facts(ProgramFinding found) {
        Location place = found.finding().location();
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("pipeline", found.pipeline());
        facts.put("module", found.module());
        if (ProgramModule.isInstruction(place)) {
            facts.put("instruction", Integer.toString(place.line()));
        } else {
            facts.put("file", place.file());
            facts.put("line", place.line() == 0 ? "" : Integer.toString(place.line()));
        }
        facts.values().removeIf(String::isEmpty);
        return facts;
    }

    /** Returns a line for each finding that can be left out, as narrow as it can be, so that new ones still show. */
    static List<String> lines(List<ProgramFinding> findings) {
        Set<String> lines = new TreeSet<>();
        for (ProgramFinding found : findings) {
            if (Ignores.SILENCEABLE.contains(found.finding().kind())) {
                StringBuilder line = new StringBuilder(found.finding().kind().id());
                Map<String, String> facts = facts(found);
                // One cause is one finding in all the pipelines that share its line, and has the names of the first
                // alone.
                facts.keySet()
                        .removeAll(
                                facts.containsKey("instruction")
                                        ? Set.of("pipeline")
                                        : facts.containsKey("line") ? Set.of("pipeline", "module") : Set.of());
                facts.forEach((key, value) -> line.append(' ')
                        .append(key)
                        .append('=')
                        .append(ShellWords.quote(value.replaceAll("\\R", "*"))));
                lines.add(line + (found.pipeline().isEmpty() ? "" : "  # " + Ink.escape(found.pipeline())));
            }
        }
        return List.copyOf(lines);
    }
}
