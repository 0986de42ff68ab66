package dev.lanewise.cli.output;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON report. Members may be added; changing or removing one raises the schema number. */
final class JsonReport {
    private static final int SCHEMA = 1;

    private JsonReport() {}

    static Object of(List<Result> results) {
        return of(results, List.of());
    }

    /** {@code skipped} are the shaders that folders held and the command left out. */
    static Object of(List<Result> results, List<String> skipped) {
        List<Object> files = new ArrayList<>();
        for (Result result : results) {
            List<Object> findings = new ArrayList<>();
            for (Finding finding : result.findings()) {
                findings.add(finding(finding));
            }
            Map<String, @Nullable Object> file =
                    Json.object("file", result.file(), "status", result.status().id(), "findings", findings);
            file.putAll(result.fields());
            files.add(file);
        }
        Map<String, @Nullable Object> report = Json.object("schema", SCHEMA, "results", files);
        if (!skipped.isEmpty()) {
            report.put("skipped", skipped);
        }
        return report;
    }

    private static Object finding(Finding finding) {
        List<Object> related = new ArrayList<>();
        for (Finding.Related place : finding.related()) {
            related.add(place(place.location(), place.message()));
        }
        Map<String, @Nullable Object> json = Json.object("kind", finding.kind().id());
        json.put("severity", finding.severity().name().toLowerCase(Locale.ROOT));
        json.put("rule", finding.rule());
        json.putAll(place(finding.location(), finding.message()));
        json.put("device", finding.device());
        json.put("count", finding.count());
        json.put("help", finding.help());
        json.put("related", related);
        return json;
    }

    private static Map<String, @Nullable Object> place(Location location, String message) {
        Integer line = location.line() == 0 ? null : location.line();
        return Json.object("message", message, "file", location.file(), "line", line);
    }
}
