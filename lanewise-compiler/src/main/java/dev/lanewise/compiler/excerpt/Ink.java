package dev.lanewise.compiler.excerpt;

import java.util.HexFormat;

/** Styles for a terminal, and the escaping that keeps users' text from steering one. */
public enum Ink {
    BOLD("1"),
    FAINT("2"),
    RED("1;31"),
    GREEN("1;32"),
    YELLOW("1;33"),
    BLUE("1;34"),
    CYAN("1;36");

    private final String code;

    Ink(String code) {
        this.code = code;
    }

    /** Returns the text escaped, and in this style if {@code colour} is on. */
    public String on(String text, boolean colour) {
        return colour ? "\033[" + code + "m" + escape(text) + "\033[0m" : escape(text);
    }

    /** Spells out control characters, and those that reorder text, so that what is left prints as one line. */
    public static String escape(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (Character.isISOControl(c)) {
                safe.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
            } else if ((c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069)) {
                safe.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }
}
