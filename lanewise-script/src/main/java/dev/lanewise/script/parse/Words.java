package dev.lanewise.script.parse;

import dev.lanewise.compiler.SourceText;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A cursor over a script's words. A command ends with its line, unless the line ends in a backslash. */
final class Words {
    private static final int SHOWN = 40;

    private final String file;
    private String text;
    private int at;
    private int line;
    private int wordLine;

    Words(String file, String text, int firstLine) {
        this.file = file;
        this.text = text;
        this.line = firstLine;
        this.wordLine = firstLine;
    }

    /** Goes on with another part of the same file. */
    void restart(SourceText section) {
        text = section.text();
        at = 0;
        line = section.firstLine();
        wordLine = line;
    }

    /** Places the errors that follow on an earlier line. */
    void rewindTo(int earlier) {
        wordLine = earlier;
    }

    /** Returns whether the word last taken is followed by a blank or the end of its line. */
    boolean beforeBlank() {
        return at == text.length() || text.charAt(at) == '\n' || isBlank(text.charAt(at));
    }

    /** Returns the line of the word last taken. */
    int line() {
        return wordLine;
    }

    Location location() {
        return new Location(file, wordLine);
    }

    /** Moves to the next word, on whichever line; returns false at the end of the text. */
    boolean more() {
        while (!moreOnLine() && at < text.length()) {
            at++;
            line++;
        }
        return at < text.length();
    }

    /** Moves to the next word of this command; returns false if there is none. */
    boolean moreOnLine() {
        while (at < text.length()) {
            char c = text.charAt(at);
            if (c == '#') {
                at = endOfLine(at);
            } else if (isBlank(c)) {
                at++;
            } else if (continues(at)) {
                at = Math.min(endOfLine(at) + 1, text.length());
                line++;
            } else {
                return c != '\n';
            }
        }
        return false;
    }

    /** Returns the next word of this command without taking it, or "" if there is none. */
    String peek() {
        if (!moreOnLine()) {
            return "";
        }
        int end = at + 1;
        if (!isPunctuation(text.charAt(at))) {
            while (end < text.length() && !endsWord(end)) {
                end++;
            }
        }
        return text.substring(at, end);
    }

    /** Takes the next word of this command. {@code what} says in an error what should stand there. */
    String next(String what) {
        String word = peek();
        if (word.isEmpty()) {
            throw error("expected " + what + ", found the end of the " + (at < text.length() ? "line" : "file"));
        }
        wordLine = line;
        at += word.length();
        return word;
    }

    /** Takes the next word if it is this one. */
    boolean accept(String word) {
        if (!peek().equals(word)) {
            return false;
        }
        next(word);
        return true;
    }

    void expect(String word) {
        String found = next(word);
        if (!found.equals(word)) {
            throw unexpected(word, found);
        }
    }

    /** Requires the end of a command. */
    void end() {
        if (moreOnLine()) {
            throw unexpected("the end of the line", next(""));
        }
    }

    /** Moves to the next word of a block that began at {@code start}; returns false after taking its END. */
    boolean moreInBlock(String block, int start) {
        if (!more()) {
            throw missingEnd(block, start);
        }
        return !accept("END");
    }

    /** Takes an integer from {@code least} to {@code most}. */
    long integer(String what, long least, long most) {
        String word = next(what);
        Long value = Numbers.integer(word);
        if (value == null) {
            throw unexpected(what, word);
        }
        if (value < least || value > most || (value < 0 && !word.startsWith("-"))) {
            throw unexpected(what + " from " + least + " to " + most, word);
        }
        return value;
    }

    /** Takes an integer that is not negative. */
    int natural(String what) {
        return (int) integer(what, 0, Integer.MAX_VALUE);
    }

    int positive(String what) {
        return (int) integer(what, 1, Integer.MAX_VALUE);
    }

    /** Takes 32 bits, signed or not. */
    int bits(String what) {
        return (int) integer(what, Integer.MIN_VALUE, 0xFFFF_FFFFL);
    }

    double real(String what) {
        String word = next(what);
        Double value = Numbers.real(word);
        if (value == null) {
            throw unexpected(what, word);
        }
        return value;
    }

    float single(String what) {
        return (float) real(what);
    }

    boolean onOff() {
        return oneOf("on", "off").equals("on");
    }

    /** Takes one of some words. */
    String oneOf(String... choices) {
        String what = alternatives(List.of(choices));
        String word = next(what);
        if (!List.of(choices).contains(word)) {
            throw unexpected(what, word);
        }
        return word;
    }

    /** Takes the name of an enum's constant, written in lower case. */
    <E extends Enum<E>> E lowerCase(E[] constants) {
        List<String> names = new ArrayList<>();
        for (E constant : constants) {
            names.add(constant.name().toLowerCase(Locale.ROOT));
        }
        return constants[names.indexOf(oneOf(names.toArray(new String[0])))];
    }

    /** Takes the name of an enum's constant after a prefix. */
    <E extends Enum<E>> E prefixed(String prefix, E[] constants) {
        List<String> names = new ArrayList<>();
        for (E constant : constants) {
            names.add(prefix + constant.name());
        }
        return constants[names.indexOf(oneOf(names.toArray(new String[0])))];
    }

    /** Takes a file's name: one word, or anything between double quotes. */
    String path() {
        if (!peek().startsWith("\"")) {
            return next("a file name");
        }
        wordLine = line;
        int close = text.indexOf('"', at + 1);
        if (close < 0 || close > endOfLine(at)) {
            throw error("expected a closing quote, found the end of the line");
        }
        String path = text.substring(at + 1, close);
        at = close + 1;
        return path;
    }

    /** Ends this command, and takes the lines that follow as they stand, up to END. */
    SourceText rawBlock(String block) {
        end();
        int declared = wordLine;
        int first = line + 1;
        int start = at + 1;
        while (at < text.length()) {
            at++;
            line++;
            int close = closingEnd(text.substring(at, endOfLine(at)));
            if (close >= 0) {
                String body = text.substring(start, at + close);
                at += close;
                expect("END");
                return new SourceText(file, first, body);
            }
            at = endOfLine(at);
        }
        throw missingEnd(block, declared);
    }

    /** Refuses to add to a list of {@code things} that has reached its limit. */
    void requireRoom(int count, int limit, String things) {
        if (count >= limit) {
            throw error("there are more " + things + " than the limit of " + limit);
        }
    }

    LanewiseException error(String message) {
        return LanewiseException.input(location(), message);
    }

    LanewiseException unexpected(String what, String found) {
        return error("expected " + what + ", found " + quote(found));
    }

    LanewiseException unsupported(String feature) {
        return LanewiseException.unsupported(location(), feature);
    }

    static String quote(String word) {
        return "'" + (word.length() > SHOWN ? word.substring(0, SHOWN) + "..." : word) + "'";
    }

    private LanewiseException missingEnd(String block, int start) {
        return LanewiseException.input(
                new Location(file, start), "expected END to close this " + block + ", found the end of the file");
    }

    /** Returns where END stands in a line that closes a shader: alone, or after the last brace. Else -1. */
    private static int closingEnd(String content) {
        int end = content.indexOf("END");
        if (end < 0) {
            return -1;
        }
        String before = content.substring(0, end).strip();
        String after = content.substring(end + 3).strip();
        boolean opens = before.isEmpty() || (before.endsWith("}") && !before.contains("//"));
        return opens && (after.isEmpty() || after.startsWith("#")) ? end : -1;
    }

    private static String alternatives(List<String> choices) {
        int last = choices.size() - 1;
        return last == 0
                ? choices.getFirst()
                : String.join(", ", choices.subList(0, last)) + " or " + choices.getLast();
    }

    private boolean endsWord(int index) {
        char c = text.charAt(index);
        return c == '\n' || c == '#' || isBlank(c) || isPunctuation(c) || continues(index);
    }

    private boolean continues(int index) {
        if (text.charAt(index) != '\\') {
            return false;
        }
        int after = index + 1;
        while (after < text.length() && isBlank(text.charAt(after))) {
            after++;
        }
        return after == text.length() || text.charAt(after) == '\n';
    }

    private int endOfLine(int from) {
        int end = text.indexOf('\n', from);
        return end < 0 ? text.length() : end;
    }

    private static boolean isBlank(char c) {
        return c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == '\u00a0';
    }

    private static boolean isPunctuation(char c) {
        return c == ',' || c == '(' || c == ')';
    }
}
