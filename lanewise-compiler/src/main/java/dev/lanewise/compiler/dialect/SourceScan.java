package dev.lanewise.compiler.dialect;

import java.util.regex.Pattern;

/** Helps to search a source with patterns. */
public final class SourceScan {
    private static final Pattern MAIN = Pattern.compile("\\b\\w+\\s+main\\s*\\(");

    private SourceScan() {}

    /** Returns the text with spaces in place of its comments, so that every place in it stays where it is. */
    public static String withoutComments(String text) {
        char[] code = text.toCharArray();
        for (int at = text.indexOf('/'); at >= 0; at = text.indexOf('/', at + 1)) {
            boolean block = text.startsWith("/*", at);
            // The slashes of "res://" start no comment.
            if (block || (text.startsWith("//", at) && !text.startsWith("\"res:", at - 5))) {
                int close = text.indexOf(block ? "*/" : "\n", at + 2);
                int end = close < 0 ? code.length : block ? close + 2 : close;
                for (; at < end; at++) {
                    code[at] = code[at] == '\n' ? '\n' : ' ';
                }
                at--;
            }
        }
        return new String(code);
    }

    /** Returns whether code without comments declares a function {@code main}. */
    public static boolean hasMain(String code) {
        return code.contains("main") && MAIN.matcher(code).find();
    }

    /** Returns the line, counted from 1, of a place in a text. */
    public static int lineAt(String text, int index) {
        int line = 1;
        for (int i = 0; i < index; i++) {
            line += text.charAt(i) == '\n' ? 1 : 0;
        }
        return line;
    }
}
