package dev.lanewise.cli.script;

import dev.lanewise.cli.output.Result;
import dev.lanewise.cli.output.Status;
import dev.lanewise.compiler.excerpt.FindingText;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.report.Finding;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The JUnit XML report that CI servers read: a test case for each file, classed by its folder. */
public final class JunitXml {
    private JunitXml() {}

    public static void write(OutputStream out, List<Result> results, Function<String, Duration> times)
            throws IOException {
        int[] counts = new int[Status.values().length];
        Duration total = Duration.ZERO;
        StringBuilder cases = new StringBuilder();
        for (Result result : results) {
            counts[result.status().ordinal()]++;
            total = total.plus(times.apply(result.file()));
            testCase(cases, result, times.apply(result.file()));
        }
        String document = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite name=\"lanewise\""
                + attribute("tests", results.size())
                + attribute("failures", counts[Status.FAIL.ordinal()])
                + attribute("errors", counts[Status.ERROR.ordinal()])
                + attribute("skipped", counts[Status.UNSUPPORTED.ordinal()])
                + attribute("time", seconds(total))
                + ">\n" + cases + "</testsuite>\n";
        out.write(document.getBytes(StandardCharsets.UTF_8));
    }

    private static void testCase(StringBuilder xml, Result result, Duration time) {
        String path = result.file().replace('\\', '/');
        int slash = path.lastIndexOf('/');
        xml.append("  <testcase")
                .append(attribute("classname", slash > 0 ? path.substring(0, slash) : "lanewise"))
                .append(attribute("name", path.substring(slash + 1)))
                .append(attribute("file", result.file()))
                .append(attribute("time", seconds(time)));
        if (result.findings().isEmpty()) {
            xml.append("/>\n");
            return;
        }
        String element = switch (result.status()) {
            case PASS -> "system-out";
            case UNSUPPORTED -> "skipped";
            case FAIL -> "failure";
            case ERROR -> "error";
        };
        xml.append(">\n    <").append(element);
        result.findings().stream()
                .filter(result::fails)
                .min(Comparator.comparing(Finding::severity))
                .ifPresent(first -> xml.append(attribute("message", first.message())));
        xml.append('>')
                .append(escape(new FindingText(false).render(result.findings())))
                .append("</")
                .append(element)
                .append(">\n  </testcase>\n");
    }

    private static String seconds(Duration time) {
        return String.format(Locale.ROOT, "%.3f", time.toMillis() / 1000.0);
    }

    private static String attribute(String name, Object value) {
        return " " + name + "=\"" + escape(Ink.escape(value.toString())) + "\"";
    }

    /** Characters that XML 1.0 cannot hold at all become U+FFFD. */
    private static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        text.codePoints().forEach(c -> {
            boolean legal =
                    c == '\n' || c == '\t' || (c >= ' ' && c < 0xD800) || (c >= 0xE000 && c != 0xFFFE && c != 0xFFFF);
            switch (c) {
                case '<' -> escaped.append("&lt;");
                case '>' -> escaped.append("&gt;");
                case '&' -> escaped.append("&amp;");
                case '"' -> escaped.append("&quot;");
                default -> escaped.appendCodePoint(legal ? c : 0xFFFD);
            }
        });
        return escaped.toString();
    }
}
