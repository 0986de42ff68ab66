package dev.lanewise.cli.check;

import dev.lanewise.cli.output.Json;
import dev.lanewise.cli.output.Result;
import dev.lanewise.cli.output.Status;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.sweep.SweepResult;
import dev.lanewise.sweep.SweepResult.Verdict;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** Which devices pass and fail, as text and for JSON. */
public final class GridText {
    private static final String HEADING = "--subgroup-size";
    private static final int COLUMN = 8;

    private GridText() {}

    /** Adds the devices to a file's result. */
    public static Result addTo(Result result, SweepResult sweep, boolean colour) {
        List<Object> devices = new ArrayList<>();
        for (SweepResult.Entry entry : sweep.devices()) {
            devices.add(Json.object(
                    "device", entry.device().flags(), "status", entry.verdict().id()));
        }
        Result listed = result.withField("devices", devices);
        boolean mixed = sweep.devices().stream()
                        .map(SweepResult.Entry::verdict)
                        .distinct()
                        .count()
                > 1;
        if (mixed && result.status() == Status.FAIL) {
            return listed.withText(out -> print(out, sweep, colour));
        } else if (result.status() == Status.FAIL && devices.size() > 1) {
            return listed.withText(out -> out.println("all " + devices.size() + " devices fail"));
        }
        return listed;
    }

    private static void print(PrintWriter out, SweepResult sweep, boolean colour) {
        int width = Math.max(
                HEADING.length(),
                sweep.rows().stream()
                        .mapToInt(row -> row.label().length())
                        .max()
                        .orElse(0));
        StringBuilder text = new StringBuilder("\n  ").append(HEADING).repeat(' ', width - HEADING.length());
        sweep.sizes().forEach(size -> cell(text, size.toString(), Ink.BOLD, colour));
        for (SweepResult.Row row : sweep.rows()) {
            text.append("\n  ")
                    .append(row.label())
                    .repeat(' ', width - row.label().length());
            for (SweepResult.Entry entry : row.entries()) {
                Verdict verdict = entry.verdict();
                cell(
                        text,
                        word(verdict),
                        verdict == Verdict.PASS ? Ink.GREEN : verdict == Verdict.SKIPPED ? Ink.FAINT : Ink.RED,
                        colour);
            }
        }
        out.println(text.append('\n'));
    }

    static String word(Verdict verdict) {
        return switch (verdict) {
            case PASS -> "ok";
            case SKIPPED -> "-";
            case FAIL, DIFFERS, TIMEOUT -> verdict.name();
        };
    }

    private static void cell(StringBuilder text, String word, Ink ink, boolean colour) {
        text.repeat(' ', COLUMN - word.length()).append(ink.on(word, colour));
    }
}
