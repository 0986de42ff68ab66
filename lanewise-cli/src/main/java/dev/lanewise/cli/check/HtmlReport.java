package dev.lanewise.cli.check;

import dev.lanewise.cli.map.MapSvg;
import dev.lanewise.cli.output.Result;
import dev.lanewise.cli.output.Status;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.compiler.excerpt.Sources;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.image.Png;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.Diagnosis;
import dev.lanewise.sweep.SweepResult;
import dev.lanewise.sweep.outputs.Trial;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The report of {@code check} as one page, which needs no other file and runs no script. */
public final class HtmlReport {
    /** Lines shown before and after each place. */
    private static final int CONTEXT = 2;
    /** Longer source lines are cut. */
    private static final int MAX_COLUMNS = 400;
    /** A page draws at most this many lane maps, and pictures of at most this many texels in all. */
    private static final int MAX_MAPS = 50;

    private static final long MAX_TEXELS = 1 << 25;

    private final StringBuilder page = new StringBuilder();
    private final Sources sources = new Sources();
    private int maps;
    private long texels;

    private HtmlReport() {}

    /** {@code sweeps} has what was found in each file that could be run. */
    public static void write(OutputStream out, List<Result> results, Map<String, SweepResult> sweeps)
            throws IOException {
        HtmlReport report = new HtmlReport();
        long passed = results.stream()
                .filter(result -> result.status() == Status.PASS)
                .count();
        report.page.append("<p class=\"summary\">%d of %d passed</p>\n".formatted(passed, results.size()));
        results.stream()
                .sorted(Comparator.comparing(Result::status).reversed())
                .forEach(result -> report.file(result, sweeps.get(result.file())));
        try (var template = Objects.requireNonNull(HtmlReport.class.getResourceAsStream("report.html"))) {
            String frame = new String(template.readAllBytes(), StandardCharsets.UTF_8);
            out.write(frame.replace("<!-- files -->", report.page).getBytes(StandardCharsets.UTF_8));
        }
    }

    private void file(Result result, @Nullable SweepResult sweep) {
        page.append("<details class=\"file\"%s><summary><span class=\"badge %s\">%s</span> %s</summary>\n"
                .formatted(
                        result.findings().isEmpty() ? "" : " open",
                        result.status().id(),
                        result.status().id(),
                        escape(result.file())));
        List<Diagnosis> diagnoses = sweep == null ? List.of() : sweep.diagnoses();
        if (sweep != null && (result.status() == Status.PASS || result.status() == Status.FAIL)) {
            grid(sweep);
        }
        for (Finding finding : result.findings()) {
            finding(diagnoses.stream()
                    .filter(known -> known.finding().equals(finding))
                    .findFirst()
                    .orElse(Diagnosis.of(finding)));
        }
        page.append("</details>\n");
    }

    private void grid(SweepResult sweep) {
        page.append("<table class=\"grid\"><tr><th scope=\"col\">--subgroup-size</th>");
        sweep.sizes()
                .forEach(size -> page.append("<th scope=\"col\">").append(size).append("</th>"));
        for (SweepResult.Row row : sweep.rows()) {
            page.append("</tr>\n<tr><th scope=\"row\">")
                    .append(escape(row.label()))
                    .append("</th>");
            for (SweepResult.Entry entry : row.entries()) {
                page.append("<td class=\"%s\" title=\"%s\">%s</td>"
                        .formatted(entry.verdict().id(), entry.device().flags(), GridText.word(entry.verdict())));
            }
        }
        page.append("</tr></table>\n");
    }

    private void finding(Diagnosis diagnosis) {
        Finding finding = diagnosis.finding();
        String severity = finding.severity().name().toLowerCase(Locale.ROOT);
        page.append("<article class=\"%s\"><h2><span class=\"kind\">%s[%s]</span> %s</h2>\n"
                .formatted(severity, severity, finding.kind().id(), prose(finding.message())));
        Map<String, List<Finding.Related>> byFile = new LinkedHashMap<>();
        byFile.put(finding.location().file(), new ArrayList<>(List.of(new Finding.Related(finding.location(), ""))));
        finding.related()
                .forEach(place -> byFile.computeIfAbsent(place.location().file(), _ -> new ArrayList<>())
                        .add(place));
        byFile.forEach((file, places) -> source(file, places, finding.location()));
        page.append("<dl>");
        remark("rule", finding.rule(), true);
        remark("count", finding.count() > 1 ? finding.count() + " times" : null, false);
        remark("device", finding.device(), true);
        remark("help", finding.help(), false);
        page.append("</dl>\n");
        diagnosis.pictures().forEach(this::picture);
        LaneMap lanes = diagnosis.lanes();
        if (lanes != null && maps++ < MAX_MAPS) {
            page.append(
                            "<details class=\"map\" open><summary>Lane map, with the invocations involved framed</summary><div>")
                    .append(MapSvg.draw(lanes, Objects.requireNonNullElse(finding.device(), ""), diagnosis.involved()))
                    .append("</div></details>\n");
        }
        page.append("</article>\n");
    }

    /** Shows the places of one file in their context, each with its remarks below it. */
    private void source(String file, List<Finding.Related> places, Location main) {
        Set<Integer> lines = new TreeSet<>();
        for (Finding.Related place : places) {
            int line = place.location().line();
            lines.add(line);
            IntStream.rangeClosed(line - CONTEXT, line + CONTEXT)
                    .filter(near -> line > 0 && sources.at(new Location(file, near)) != null)
                    .forEach(lines::add);
        }
        page.append("<div class=\"source\"><table><caption>")
                .append(escape(file))
                .append("</caption>\n");
        int previous = -1;
        for (int line : lines) {
            Location here = new Location(file, line);
            List<Finding.Related> remarks = places.stream()
                    .filter(place -> place.location().equals(here))
                    .toList();
            String style = (here.equals(main) ? "main" : remarks.isEmpty() ? "" : "related")
                    + (previous >= 0 && line > previous + 1 ? " gap" : "");
            String text = Objects.requireNonNullElse(sources.at(here), "");
            if (line > 0) {
                page.append("<tr class=\"%s\"><th>%d</th><td>%s</td></tr>\n"
                        .formatted(
                                style,
                                line,
                                escape(text.length() > MAX_COLUMNS ? text.substring(0, MAX_COLUMNS) + "..." : text)));
            }
            remarks.stream()
                    .filter(remark -> !remark.message().isEmpty())
                    .forEach(remark -> page.append("<tr class=\"remark\"><th></th><td>")
                            .append(prose(remark.message()))
                            .append("</td></tr>\n"));
            previous = line;
        }
        page.append("</table></div>\n");
    }

    private void remark(String label, @Nullable String text, boolean code) {
        if (text != null) {
            page.append("<dt>%s</dt><dd>%s</dd>"
                    .formatted(label, code ? "<code>" + escape(text) + "</code>" : prose(text)));
        }
    }

    private void picture(Trial.Picture picture) {
        texels += picture.image().shape().texels(0);
        if (texels <= MAX_TEXELS) {
            String caption = escape(picture.caption());
            page.append(
                    "<figure><img alt=\"%s\" src=\"data:image/png;base64,%s\"><figcaption>%s</figcaption></figure>\n"
                            .formatted(
                                    caption, Base64.getEncoder().encodeToString(Png.encode(picture.image())), caption));
        }
    }

    /** Escapes a message, and sets what it has in backquotes as code. */
    private static String prose(String message) {
        return message.lines()
                .map(line -> escape(line).replaceAll("`([^`]*+)`", "<code>$1</code>"))
                .collect(Collectors.joining("<br>"));
    }

    private static String escape(String text) {
        return MapSvg.escape(Ink.escape(text.replace("\t", "    "))).replace("\"", "&quot;");
    }
}
