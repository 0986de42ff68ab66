package dev.lanewise.compiler;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the assembler forgets of a text: the line of each instruction, the names of ids and the version. */
final class AssemblyText {
    /**
     * An instruction as it was written.
     *
     * @param line counted in the user's file
     * @param result the name of its result without the percent sign, or empty
     */
    record Statement(int line, String result) {}

    private static final String VERSION_COMMENT = "; Version: ";

    private AssemblyText() {}

    /** Returns the X of the version 1.X that a disassembler's header comment gives, or 0. */
    static int declaredMinorVersion(String text) {
        for (String line : text.substring(0, Math.min(text.length(), 4096)).split("\n", -1)) {
            String comment = line.strip();
            if (comment.startsWith(VERSION_COMMENT)) {
                return TargetEnv.parse("spv" + comment.substring(VERSION_COMMENT.length()))
                        .orElse(TargetEnv.SPV_1_0)
                        .spirvMinor();
            } else if (!comment.isEmpty() && !comment.startsWith(";")) {
                break;
            }
        }
        return 0;
    }

    /**
     * Returns the instructions in order. Each starts at a word like {@code OpName}, or at the result before it.
     *
     * @throws LanewiseException if an id is never defined, which can be said by name only here
     */
    static List<Statement> statements(SourceText source) {
        String text = source.text();
        List<Statement> statements = new ArrayList<>();
        int line = source.firstLine();
        Statement lastId = new Statement(line, "");
        Map<String, Integer> firstUses = new LinkedHashMap<>();
        boolean assigning = false;
        boolean rawWords = false;
        int at = 0;
        while (at < text.length()) {
            char first = text.charAt(at);
            if (first == ';') {
                at = text.indexOf('\n', at) < 0 ? text.length() : text.indexOf('\n', at);
            } else if (first <= ' ') {
                line += first == '\n' ? 1 : 0;
                at++;
            } else {
                int end = endOfWord(text, at);
                if (first == '%') {
                    lastId = new Statement(line, text.substring(at + 1, end));
                    firstUses.putIfAbsent(lastId.result, line);
                } else if (end - at > 2 && text.startsWith("Op", at) && Character.isUpperCase(text.charAt(at + 2))) {
                    statements.add(assigning ? lastId : new Statement(line, ""));
                }
                assigning = first == '=';
                rawWords |= first == '!';
                for (; at < end; at++) {
                    line += text.charAt(at) == '\n' ? 1 : 0;
                }
            }
        }
        for (Statement statement : statements) {
            firstUses.remove(statement.result);
        }
        // An instruction that is written as raw words may define an id unseen.
        if (!firstUses.isEmpty() && !rawWords) {
            Map.Entry<String, Integer> use = firstUses.entrySet().iterator().next();
            throw LanewiseException.invalid(
                    new Location(source.file(), use.getValue()), "%" + use.getKey() + " is never defined");
        }
        return statements;
    }

    private static int endOfWord(String text, int start) {
        boolean quoted = false;
        for (int at = start; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c == '\\') {
                at++;
            } else if (c == '"') {
                quoted = !quoted;
            } else if (!quoted && (c <= ' ' || c == ';')) {
                return at;
            }
        }
        return text.length();
    }
}
