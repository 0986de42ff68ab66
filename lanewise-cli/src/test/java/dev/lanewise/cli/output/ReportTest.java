package dev.lanewise.cli.output;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.cli.Call;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static Call report(Format format, Consumer<Report> work) {
        return Call.capturing(terminal -> {
            Report report = new Report(format, Report.Style.VERDICTS, terminal);
            work.accept(report);
            return report.finish();
        });
    }

    private static Call report(Format format, Finding... findings) {
        return report(format, report -> {
            for (Finding finding : findings) {
                String file = finding.location().file();
                report.attempt(file, () -> Result.of(file, List.of(finding)));
            }
        });
    }

    private static Finding error(Kind kind) {
        return Finding.error(kind, Location.of("a.comp"), "wrong");
    }

    @Test
    void errorOutranksFailWhichOutranksUnsupported() {
        Finding warning = Finding.of(Kind.INVALID, Severity.WARNING, Location.of("a.comp"), "odd");
        assertEquals(0, report(Format.TEXT, warning).exitCode());
        assertEquals(3, report(Format.TEXT, warning, error(Kind.UNSUPPORTED)).exitCode());
        assertEquals(
                1,
                report(Format.TEXT, error(Kind.TIMEOUT), error(Kind.UNSUPPORTED))
                        .exitCode());
        assertEquals(
                2, report(Format.TEXT, error(Kind.INPUT), error(Kind.DATA_RACE)).exitCode());
    }

    @Test
    void textMarksTheLineAndEscapesControlCharacters(@TempDir Path folder) throws IOException {
        String file = Files.writeString(folder.resolve("a.comp"), "one\n  x = y;\033\n")
                .toString();
        Finding race = Finding.error(Kind.DATA_RACE, new Location(file, 2), "a race\007")
                .withRelated(new Location(file, 1), "written here")
                .withCount(3)
                .withDevice("--subgroup-size 8");
        assertEquals("""
                F:2: error[data-race]: a race\\x07
                    2 |   x = y;\\x1b
                      |   ^^^^^^^^^^
                F:1: note: written here
                    1 | one
                      | ^^^
                      = count: 3 times
                      = device: --subgroup-size 8
                fail F
                """, report(Format.TEXT, race).out().replace(file, "F"));
    }

    @Test
    void aCrashStopsOneFileOnly() {
        Call call = report(Format.JSON, report -> {
            report.attempt("a", () -> {
                throw new IllegalStateException(new OutOfMemoryError());
            });
            report.attempt("b", () -> {
                throw new StackOverflowError();
            });
            report.attempt("é\"", () -> Result.of("é\"", List.of()));
        });
        assertEquals(2, call.exitCode());
        assertTrue(call.json("results", 0, "findings", 0, "message").toString().startsWith("out of memory"));
        assertNull(call.json("results", 1, "findings", 0, "line"));
        assertEquals("é\"", call.json("results", 2, "file"));
        assertEquals("pass", call.json("results", 2, "status"));
        assertFalse(call.out().contains("Exception"));
    }

    @Test
    void sarifNamesRulesAndEncodesPaths() {
        Finding invalid = Finding.error(Kind.INVALID, new Location("my shaders/é.comp", 7), "wrong")
                .withRule("VUID-a-b-1");
        Call call = report(Format.SARIF, invalid);
        assertEquals("2.1.0", call.json("version"));
        assertEquals("VUID-a-b-1", call.json("runs", 0, "tool", "driver", "rules", 0, "id"));
        assertEquals(
                Json.object(
                        "artifactLocation", Json.object("uri", "my%20shaders/%C3%A9.comp"),
                        "region", Json.object("startLine", 7)),
                call.json("runs", 0, "results", 0, "locations", 0, "physicalLocation"));
    }

    @Test
    void aWrongCallStillGetsJson() {
        Call call = Call.of("frobnicate", "--format", "json");
        assertEquals(2, call.exitCode());
        assertEquals("unknown command 'frobnicate'", call.json("results", 0, "findings", 0, "message"));
    }
}
