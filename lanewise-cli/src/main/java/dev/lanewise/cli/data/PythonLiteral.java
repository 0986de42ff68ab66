package dev.lanewise.cli.data;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the Python literal that heads a .npy file: a Map, List (tuples too), String, Long or Boolean. */
final class PythonLiteral {
    private static final int MAX_DEPTH = 32;

    private final String text;
    private int at;

    private PythonLiteral(String text) {
        this.text = text;
    }

    /** Throws IllegalArgumentException if the text does not start with a literal. */
    static Object parse(String text) {
        return new PythonLiteral(text).value(0);
    }

    private Object value(int depth) {
        char first = peek();
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("it is nested too deeply");
        } else if (first == '\'' || first == '"') {
            return string(first);
        } else if (skip('(') || skip('[')) {
            char close = first == '(' ? ')' : ']';
            List<Object> elements = new ArrayList<>();
            while (!skip(close)) {
                elements.add(value(depth + 1));
                separator(close);
            }
            return elements;
        } else if (skip('{')) {
            Map<Object, Object> members = new LinkedHashMap<>();
            while (!skip('}')) {
                Object key = value(depth + 1);
                expect(':');
                members.put(key, value(depth + 1));
                separator('}');
            }
            return members;
        }
        return word();
    }

    private String string(char quote) {
        int start = ++at;
        while (at < text.length() && text.charAt(at) != quote) {
            at += text.charAt(at) == '\\' ? 2 : 1;
        }
        expect(quote);
        return text.substring(start, at - 1);
    }

    private Object word() {
        int start = at;
        while (at < text.length() && Character.isLetterOrDigit(text.charAt(at))) {
            at++;
        }
        String word = text.substring(start, at);
        // Python 2 wrote an L after long integers.
        String digits = word.endsWith("L") ? word.substring(0, word.length() - 1) : word;
        if (word.equals("True") || word.equals("False")) {
            return word.equals("True");
        } else if (Cells.isDigits(digits) && digits.length() <= 18) {
            return Long.valueOf(digits);
        }
        throw new IllegalArgumentException("there is no value at column " + (start + 1));
    }

    private void separator(char close) {
        if (peek() != close) {
            expect(',');
        }
    }

    private void expect(char c) {
        if (!skip(c)) {
            throw new IllegalArgumentException("'" + c + "' is missing at column " + (at + 1));
        }
    }

    private boolean skip(char c) {
        boolean found = peek() == c;
        at += found ? 1 : 0;
        return found;
    }

    private char peek() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at < text.length() ? text.charAt(at) : 0;
    }
}
