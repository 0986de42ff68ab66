package dev.lanewise.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.bench.work.Suite;
import dev.lanewise.report.LanewiseException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchTest {
    private static final String COLUMNS = "kernel\tgroups\tinput_words\toutput_words\toutput_type\n";

    @TempDir
    Path folder;

    @Test
    void aDifferentOutputFailsTheRun() throws IOException, InterruptedException {
        DifferentialTest.driverOrSkip().close();
        Files.writeString(folder.resolve("kernels.tsv"), COLUMNS + "size\t1\t0\t1\tu32\n");
        Files.writeString(folder.resolve("size.comp"), """
                #version 450
                #extension GL_KHR_shader_subgroup_basic : require
                layout(binding = 1) buffer Out { uint size; };
                void main() { size = gl_SubgroupSize; }
                """);
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(text, true, UTF_8);
        // Drivers with subgroup operations have more than one lane.
        assertEquals(Main.DIFFERENT, Main.run(out, "--folder=" + folder, "--time=1ms", "--subgroup-size=1"));
        assertTrue(text.toString(UTF_8).contains("DIFFERENT"), text.toString(UTF_8));
    }

    @Test
    void theSummaryIsAGeometricMean() {
        List<Comparison> all =
                List.of(new Comparison("a", 1, 8, 10, 10, true), new Comparison("b", 2, 1, 40, 10, true));
        assertEquals(
                "Kernels, geometric mean: warm 2.00x (worst: b, 0.50x), first 0.50x",
                Comparison.summary("Kernels", all));
    }

    @Test
    void aBadTableIsBlamedByLine() throws IOException {
        Files.writeString(folder.resolve("kernels.tsv"), COLUMNS + "a\t1,1,1\t0\t1\tu32\nb\t1,many\t0\t1\tu32\n");
        String message =
                assertThrows(LanewiseException.class, () -> Suite.read(folder)).getMessage();
        assertTrue(message.contains("kernels.tsv:3") && message.contains("'many'"), message);
    }
}
