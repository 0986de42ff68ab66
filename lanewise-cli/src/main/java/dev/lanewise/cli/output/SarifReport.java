package dev.lanewise.cli.output;

import static dev.lanewise.cli.output.Json.object;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import java.io.File;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The report in SARIF 2.1.0, for code scanning. A finding's rule is its VUID, or else its kind. */
final class SarifReport {
    private static final String SCHEMA =
            "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

    private SarifReport() {}

    static Object of(List<Result> results, Status status) {
        Map<String, Object> rules = new LinkedHashMap<>();
        List<Object> findings = new ArrayList<>();
        for (Result result : results) {
            for (Finding finding : result.findings()) {
                String id = Objects.requireNonNullElse(
                        finding.rule(), finding.kind().id());
                rules.putIfAbsent(id, object("id", id, "shortDescription", message(id)));
                findings.add(result(finding, id));
            }
        }
        Object driver = object("name", "Lanewise", "version", Version.current(), "rules", rules.values());
        Object invocation = object("executionSuccessful", status != Status.ERROR, "exitCode", status.exitCode());
        Object run = object("tool", object("driver", driver), "invocations", List.of(invocation), "results", findings);
        return object("$schema", SCHEMA, "version", "2.1.0", "runs", List.of(run));
    }

    private static Object result(Finding finding, String ruleId) {
        String text = finding.message()
                + (finding.device() == null ? "" : "\nDevice: " + finding.device())
                + (finding.help() == null ? "" : "\nHelp: " + finding.help());
        List<Object> related = new ArrayList<>();
        for (Finding.Related place : finding.related()) {
            Object where = physical(place.location());
            related.add(object("id", related.size(), "physicalLocation", where, "message", message(place.message())));
        }
        Map<String, @Nullable Object> result = object("ruleId", ruleId);
        result.put("level", finding.severity().name().toLowerCase(Locale.ROOT));
        result.put("message", message(text));
        result.put("locations", List.of(object("physicalLocation", physical(finding.location()))));
        result.put("relatedLocations", related);
        result.put("occurrenceCount", Math.max(1, finding.count()));
        result.put("properties", object("kind", finding.kind().id(), "device", finding.device()));
        return result;
    }

    /** In a SARIF message single braces mark placeholders, and brackets followed by parentheses mark links. */
    private static Object message(String text) {
        return object("text", text.replace("{", "{{").replace("}", "}}").replace("](", "\\]("));
    }

    private static Object physical(Location location) {
        Map<String, @Nullable Object> place = object("artifactLocation", object("uri", uri(location.file())));
        if (location.line() > 0) {
            place.put("region", object("startLine", location.line()));
        }
        return place;
    }

    /** Relative paths stay relative, which is how code scanning matches them to a repository's files. */
    private static String uri(String file) {
        if (new File(file).isAbsolute()) {
            return new File(file).toURI().toASCIIString();
        }
        String path = file.replace(File.separatorChar, '/');
        StringBuilder uri = new StringBuilder();
        for (byte b : path.substring(path.startsWith("./") ? 2 : 0).getBytes(UTF_8)) {
            if (b > 0 && (Character.isLetterOrDigit(b) || "/-._~".indexOf(b) >= 0)) {
                uri.append((char) b);
            } else {
                uri.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
            }
        }
        return uri.toString();
    }
}
