package dev.lanewise.coverage;

import java.util.LinkedHashMap;
import java.util.Map;

/** The tracefile format of lcov, as far as it concerns lines. */
public final class Lcov {
    private Lcov() {}

    /** Returns a record for each file. */
    public static String format(Coverage coverage) {
        Map<String, Map<Integer, Long>> files = new LinkedHashMap<>();
        coverage.lines()
                .forEach((line, count) -> files.computeIfAbsent(line.file(), _ -> new LinkedHashMap<>())
                        .put(line.line(), count));
        StringBuilder text = new StringBuilder();
        files.forEach((file, lines) -> {
            // A line break in a name would start a record of its own.
            text.append("TN:\nSF:").append(file.replaceAll("\\R", " ")).append('\n');
            lines.forEach((line, count) -> text.append("DA:" + line + "," + count + "\n"));
            long hit = lines.values().stream().filter(count -> count > 0).count();
            text.append("LF:" + lines.size() + "\nLH:" + hit + "\nend_of_record\n");
        });
        return text.toString();
    }
}
