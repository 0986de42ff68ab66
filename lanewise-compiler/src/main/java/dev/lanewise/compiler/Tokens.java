package dev.lanewise.compiler;

import java.util.ArrayList;
import java.util.List;

/** Cuts GLSL or HLSL roughly into words and single marks, a line at a time. Comments count as spaces. */
final class Tokens {
    private final String text;
    private int at;
    private int line = 1;
    private int start = 1;

    Tokens(String text) {
        this.text = text;
    }

    boolean hasLine() {
        return at < text.length();
    }

    /** Returns the number of the line that {@link #nextLine} returned last. */
    int lineNumber() {
        return start;
    }

    /**
     * Returns a line's tokens, with those of the lines that continue it, but stops early after {@code most}. A directive
     * keeps a space token where there is one before a parenthesis, as that tells the two kinds of macro apart.
     */
    List<String> nextLine(int most) {
        List<String> tokens = new ArrayList<>();
        start = line;
        while (at < text.length() && tokens.size() <= most) {
            char c = text.charAt(at);
            if (c == '\n') {
                skipTo(at + 1);
                break;
            } else if (text.startsWith("\\\n", at)) {
                skipTo(at + 2);
            } else if (text.startsWith("//", at)) {
                skipTo(find("\n", at));
            } else if (text.startsWith("/*", at)) {
                skipTo(find("*/", at + 2) + 2);
            } else if (c <= ' ') {
                at++;
            } else {
                if (c == '(' && tokens.size() == 3 && tokens.getFirst().equals("#") && !isWord(text.charAt(at - 1))) {
                    tokens.add(" ");
                }
                int end = c == '"' ? endOfString() : endOfWord();
                tokens.add(end == at + 1 ? String.valueOf(c).intern() : text.substring(at, end));
                at = end;
            }
        }
        return tokens;
    }

    private int endOfWord() {
        int end = at;
        while (end < text.length() && isWord(text.charAt(end))) {
            end++;
        }
        return Math.max(end, at + 1);
    }

    private int endOfString() {
        int end = at + 1;
        while (end < text.length() && text.charAt(end) != '"' && text.charAt(end) != '\n') {
            end++;
        }
        return text.startsWith("\"", end) ? end + 1 : end;
    }

    private static boolean isWord(char c) {
        return c == '_' || Character.isLetterOrDigit(c);
    }

    private int find(String mark, int from) {
        int found = text.indexOf(mark, from);
        return found < 0 ? text.length() : found;
    }

    private void skipTo(int end) {
        for (; at < Math.min(end, text.length()); at++) {
            line += text.charAt(at) == '\n' ? 1 : 0;
        }
    }
}
