package dev.lanewise.cli.check;

import dev.lanewise.cli.output.Json;
import dev.lanewise.cli.output.Result;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.compiler.excerpt.Sources;
import dev.lanewise.report.Location;
import dev.lanewise.trace.Tracer;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** An invocation's path, as text and for JSON. */
public final class TraceText {
    /** Values start in this column, or after the line. */
    private static final int VALUES = 64;
    /** Longer source lines are cut. */
    private static final int MAX_COLUMNS = 100;

    private TraceText() {}

    /** Adds a trace to a result. */
    public static Result addTo(Result result, Tracer tracer, boolean colour) {
        List<Object> steps = new ArrayList<>();
        for (Tracer.Step step : tracer.steps()) {
            Location at = step.location();
            steps.add(Json.object(
                    "invocation",
                    step.invocation(),
                    "file",
                    at.file(),
                    "line",
                    at.line() == 0 ? null : at.line(),
                    "values",
                    step.values()));
        }
        return result.withField("trace", Json.object("steps", steps, "complete", !tracer.isCut()))
                .withText(out -> print(out, result.file(), tracer, colour));
    }

    private static void print(PrintWriter out, String shader, Tracer tracer, boolean colour) {
        Sources sources = new Sources();
        String invocation = "";
        String file = shader;
        for (Tracer.Step step : tracer.steps()) {
            Location at = step.location();
            if (!step.invocation().equals(invocation)) {
                invocation = step.invocation();
                out.println(Ink.BOLD.on(invocation + ":", colour));
            }
            if (!at.file().equals(file)) {
                file = at.file();
                out.println(Ink.FAINT.on("      in " + file, colour));
            }
            String line = Objects.requireNonNullElse(sources.at(at), "")
                    .replace("\t", "    ")
                    .stripTrailing();
            line = Ink.escape(line.length() > MAX_COLUMNS ? line.substring(0, MAX_COLUMNS) + "..." : line);
            String values = step.values().entrySet().stream()
                    .map(value -> value.getKey() + " = " + value.getValue())
                    .collect(Collectors.joining(", "));
            String number = at.line() == 0 ? "" : Integer.toString(at.line());
            out.println(Ink.BLUE.on(" ".repeat(Math.max(0, 5 - number.length())) + number + " | ", colour)
                    + line
                    + (values.isEmpty()
                            ? ""
                            : " ".repeat(line.isEmpty() ? 0 : Math.max(2, VALUES - line.length()))
                                    + Ink.CYAN.on(values, colour)));
        }
        if (tracer.isCut()) {
            out.println("      the trace ends after " + Tracer.MAX_STEPS + " steps");
        }
    }
}
