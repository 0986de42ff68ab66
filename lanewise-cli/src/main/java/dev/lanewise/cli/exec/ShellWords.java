package dev.lanewise.cli.exec;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Quotes words as a POSIX shell does, and reads them back. */
public final class ShellWords {
    private static final Pattern PLAIN = Pattern.compile("[\\w@%+=:,./-]+");
    private static final Pattern PIECE =
            Pattern.compile("'([^']*+)'|\"([^\"]*+)\"|\\\\(.)|([^\\s'\"\\\\]++)|\\s++", Pattern.DOTALL);

    private ShellWords() {}

    static String quote(String word) {
        return PLAIN.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    public static String join(List<String> words) {
        return String.join(" ", words.stream().map(ShellWords::quote).toList());
    }

    static List<String> split(String text) {
        List<String> words = new ArrayList<>();
        boolean inWord = false;
        for (Matcher piece = PIECE.matcher(text); piece.find(); ) {
            String part = IntStream.rangeClosed(1, piece.groupCount())
                    .mapToObj(piece::group)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            if (part != null) {
                words.add(inWord ? words.removeLast() + part : part);
            }
            inWord = part != null;
        }
        return words;
    }
}
