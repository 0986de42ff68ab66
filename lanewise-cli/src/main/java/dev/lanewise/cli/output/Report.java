package dev.lanewise.cli.output;

import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.report.Severity;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Collects a command's results, prints them in the chosen format, and gives the exit code. */
public final class Report {
    /** The file of a result that concerns the call as a whole, such as a wrong option. */
    public static final String CALL = "lanewise";

    /** What standard output is for, in the text report. */
    public enum Style {
        /** For findings, a verdict on each file, and a summary. */
        VERDICTS,
        /** For what the command computes. Findings go to standard error. */
        DATA
    }

    private final Format format;
    private final Style style;
    private final Terminal terminal;
    private final Progress progress;
    private final List<Result> results = new ArrayList<>();
    private Severity failOn = Severity.ERROR;
    private final List<String> skipped = new ArrayList<>();
    private String skipHint = "";

    public Report(Format format, Style style, Terminal terminal) {
        this.format = format;
        this.style = style;
        this.terminal = terminal;
        this.progress = new Progress(terminal.err());
    }

    /** Returns whether the text that results print may be coloured. */
    public boolean colour() {
        return terminal.out().colour();
    }

    public Progress progress() {
        return progress;
    }

    /** Prints a line of a shader's own, from any thread. It goes to standard error where the report is not text. */
    public void print(String line) {
        PrintWriter out = (format == Format.TEXT ? terminal.out() : terminal.err()).text();
        progress.aside(() -> {
            line.lines().forEach(part -> out.println(Ink.escape(part.replace('\t', ' '))));
            out.flush();
        });
    }

    /** Makes findings of this severity, and worse ones, fail their files. */
    public void failOn(Severity least) {
        failOn = least;
    }

    /** Returns a result as this report will hold it. */
    public Result judged(Result result) {
        return result.failingOn(failOn);
    }

    /** Returns the results so far. */
    public List<Result> results() {
        return List.copyOf(results);
    }

    /** Does the work on one file and adds its result. Whatever the work throws becomes that file's findings. */
    public void attempt(String file, Supplier<Result> work) {
        progress.subject(file);
        Result result;
        try {
            result = work.get();
        } catch (RuntimeException | Error failure) {
            result = Result.of(file, Failures.explain(file, failure));
        }
        add(judged(result), style);
    }

    /** Notes shaders that a folder holds and the command leaves out, with what to do about that. */
    public void skip(List<String> shaders, String hint) {
        skipped.addAll(shaders);
        skipHint = hint;
    }

    /** Adds what stopped the command as a whole. */
    public void abort(Throwable failure) {
        add(Result.of(CALL, Failures.explain(CALL, failure)), Style.DATA);
    }

    private void add(Result result, Style shown) {
        results.add(result);
        if (format == Format.TEXT) {
            progress.aside(() -> TextReport.print(result, shown, terminal));
        }
    }

    /** Prints what is still to be printed, and returns the exit code. */
    public int finish() {
        progress.close();
        Status status = Status.PASS;
        for (Result result : results) {
            status = status.worse(result.status());
        }
        if (format == Format.JSON) {
            Json.print(terminal.out().bytes(), JsonReport.of(results, skipped));
        } else if (format == Format.SARIF) {
            Json.print(terminal.out().bytes(), SarifReport.of(results, status));
        } else if (style == Style.VERDICTS && results.size() > 1) {
            TextReport.printSummary(results, terminal.out());
        }
        if (!skipped.isEmpty()) {
            TextReport.printSkipped(
                    skipped,
                    skipHint,
                    format == Format.TEXT && style == Style.VERDICTS ? terminal.out() : terminal.err());
        }
        terminal.flush();
        return status.exitCode();
    }
}
