package dev.lanewise.cli.output;

import dev.lanewise.compiler.excerpt.HlslTerms;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Severity;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What a command found in one file.
 *
 * @param file the path as it was given
 * @param fields further members of the file's JSON object, with values that {@link Json#write} takes
 * @param failOn the least severe finding that fails the file
 * @param texts what the text report prints on standard output after the findings
 */
public record Result(
        String file,
        List<Finding> findings,
        Map<String, Object> fields,
        List<Consumer<PrintWriter>> texts,
        Severity failOn) {
    public static Result of(String file, List<Finding> findings) {
        return new Result(file, findings.stream().map(HlslTerms::apply).toList(), Map.of(), List.of(), Severity.ERROR);
    }

    public Status status() {
        return findings.stream().anyMatch(this::fails) && Status.of(findings) == Status.PASS
                ? Status.FAIL
                : Status.of(findings);
    }

    public boolean fails(Finding finding) {
        return finding.severity().compareTo(failOn) <= 0;
    }

    /** Returns a copy that findings of this severity fail too. */
    Result failingOn(Severity least) {
        return least.compareTo(failOn) > 0 ? new Result(file, findings, fields, texts, least) : this;
    }

    /** Returns a copy with one more member in the JSON report. */
    public Result withField(String name, Object value) {
        Map<String, Object> more = new LinkedHashMap<>(fields);
        more.put(name, value);
        return new Result(file, findings, more, texts, failOn);
    }

    /** Returns a copy that prints more in the text report. The printer escapes users' text with {@code Ink}. */
    public Result withText(Consumer<PrintWriter> printer) {
        List<Consumer<PrintWriter>> more = new ArrayList<>(texts);
        more.add(printer);
        return new Result(file, findings, fields, more, failOn);
    }
}
