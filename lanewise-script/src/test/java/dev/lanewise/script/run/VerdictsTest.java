package dev.lanewise.script.run;

import static dev.lanewise.script.Samples.amber;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictsTest {
    private static final String BUFFERS = """
            BUFFER ints DATA_TYPE int8 DATA -1 2 3 4 5 6 END
            BUFFER big DATA_TYPE uint64 DATA 18446744073709551615 END
            BUFFER floats DATA_TYPE vec3<float> DATA 0.1 100 nan  inf 0 -1 END
            BUFFER a DATA_TYPE float DATA 0 0 0 0 END
            BUFFER b DATA_TYPE float DATA 0 4 0 0 END
            IMAGE dark FORMAT B8G8R8A8_UNORM DIM_2D WIDTH 2 HEIGHT 1 DATA 0 0 0 255  0 0 0 255 END
            IMAGE red FORMAT B8G8R8A8_UNORM DIM_2D WIDTH 2 HEIGHT 1 DATA 0 0 0 255  0 0 128 255 END
            """;

    /** Half of the pixels move by half of the range, so the histograms are a quarter apart. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ints IDX 0 EQ -1 2                              | true
            ints IDX 0 LT 0 3                               | true
            ints IDX 0 NE 0 2                               | false
            ints IDX 1 TOLERANCE 1 EQ 3 2                   | true
            ints IDX 5 EQ 6 0                               | false
            big IDX 0 GT 18446744073709551614               | true
            big IDX 0 EQ 18446744073709551614               | false
            floats IDX 0 EQ 0.1 100 nan inf -0.0 -1         | true
            floats IDX 4 EQ 100.00001                       | false
            floats IDX 8 TOLERANCE 1000 EQ 0                | false
            floats IDX 8 GE 0                               | false
            floats IDX 0 TOLERANCE 0.01 2% EQ 0.105 101.5   | true
            floats IDX 0 TOLERANCE 2% 0.01 EQ 0.1 101.5     | false
            a EQ_BUFFER b                                   | false
            a EQ_BUFFER dark                                | false
            a RMSE_BUFFER b TOLERANCE 2                     | true
            a RMSE_BUFFER b TOLERANCE 1.99                  | false
            dark EQ_HISTOGRAM_EMD_BUFFER red TOLERANCE 0.25 | true
            dark EQ_HISTOGRAM_EMD_BUFFER red TOLERANCE 0.24 | false
            red IDX 1 0 SIZE 1 1 EQ_RGB 128 0 0             | true
            red IDX 1 0 SIZE 1 1 EQ_RGB 127 0 0             | false
            red IDX 1 0 SIZE 1 1 EQ_RGBA 125 0 0 255 TOLERANCE 5% | true
            dark IDX 1 0 SIZE 2 1 EQ_RGB 0 0 0              | false
            """)
    void judges(String expectation, boolean holds) {
        List<Finding> findings = run("EXPECT " + expectation).findings();
        assertEquals(
                holds ? List.of() : List.of(Kind.EXPECTATION),
                findings.stream().map(Finding::kind).toList());
    }

    @Test
    void showsTheFirstDifferencesAndCountsAll() {
        Finding finding =
                run("EXPECT floats IDX 4 EQ 100 nan 1 2 -1").findings().getFirst();
        assertEquals(new Location("a.amber", 9), finding.location());
        assertEquals(
                "2 of 5 values in 'floats' differ: [1][0] at byte 16: expected 1.0, got Infinity;"
                        + " [1][1] at byte 20: expected 2.0, got 0.0",
                finding.message());
    }

    @Test
    void marksTheWrongPixels() {
        Outcome outcome = run("EXPECT red IDX 0 0 SIZE 2 1 EQ_RGB 0 0 0");
        assertEquals(
                "1 of 2 pixels in 'red' differs: (1,0): expected 0 0 0, got 128 0 0",
                outcome.findings().getFirst().message());
        int[] difference =
                outcome.mismatches().getFirst().difference().storage().toInts();
        assertNotEquals(0xff0000ff, difference[0]);
        assertEquals(0xff0000ff, difference[1]);
    }

    @Test
    void sumsUpAFloodOfFailures() {
        List<Finding> findings = run("EXPECT a IDX 0 EQ 1\n".repeat(30)).findings();
        assertEquals(Verdicts.MAX_REPORTED + 1, findings.size());
        assertEquals(
                "this expectation fails too, and 19 more after it",
                findings.getLast().message());
    }

    private static Outcome run(String commands) {
        return CompiledScript.of(amber(BUFFERS + commands), true).run(Settings.DEFAULT);
    }
}
