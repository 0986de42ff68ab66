package dev.lanewise.cli.output;

import dev.lanewise.compiler.excerpt.FindingText;
import dev.lanewise.compiler.excerpt.Ink;
import java.io.PrintWriter;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** The report for people, printed a file at a time. */
final class TextReport {
    private static final int MAX_SKIPPED = 5;

    private TextReport() {}

    static void print(Result result, Report.Style style, Terminal terminal) {
        Terminal.Stream out = terminal.out();
        Terminal.Stream diagnostics = style == Report.Style.VERDICTS ? out : terminal.err();
        if (!result.findings().isEmpty()) {
            diagnostics.text().print(new FindingText(diagnostics.colour()).render(result.findings()));
            diagnostics.text().flush();
        }
        for (Consumer<PrintWriter> text : result.texts()) {
            text.accept(out.text());
        }
        if (style == Report.Style.VERDICTS) {
            Status status = result.status();
            out.text().println(ink(status).on(status.id(), out.colour()) + " " + Ink.escape(result.file()));
        }
        terminal.flush();
    }

    static void printSummary(List<Result> results, Terminal.Stream out) {
        int[] counts = new int[Status.values().length];
        for (Result result : results) {
            counts[result.status().ordinal()]++;
        }
        StringJoiner line = new StringJoiner(", ", results.size() + " files: ", "");
        for (Status status : Status.values()) {
            if (counts[status.ordinal()] > 0) {
                line.add(ink(status).on(counts[status.ordinal()] + " " + status.id(), out.colour()));
            }
        }
        out.text().println();
        out.text().println(line);
    }

    static void printSkipped(List<String> shaders, String hint, Terminal.Stream out) {
        String names = String.join(", ", shaders.subList(0, Math.min(shaders.size(), MAX_SKIPPED)));
        String count = "skipped " + shaders.size() + (shaders.size() == 1 ? " shader" : " shaders");
        out.text()
                .println(Ink.YELLOW.on(count, out.colour()) + " (" + Ink.escape(names)
                        + (shaders.size() > MAX_SKIPPED ? ", ..." : "") + "): " + hint);
    }

    private static Ink ink(Status status) {
        return switch (status) {
            case PASS -> Ink.GREEN;
            case UNSUPPORTED -> Ink.YELLOW;
            case FAIL, ERROR -> Ink.RED;
        };
    }
}
