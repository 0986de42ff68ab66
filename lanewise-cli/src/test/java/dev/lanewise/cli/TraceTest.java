package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.trace.Tracer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code run --trace}. */
class TraceTest {
    @TempDir
    Path folder = Path.of("");

    private Call trace(String target, int rounds) throws IOException {
        Path file = Files.writeString(folder.resolve("halve.comp"), """
                #version 450
                layout(local_size_x = 2, local_size_y = 2) in;
                layout(binding = 0) buffer Out { vec2 pairs[]; };
                void main() {
                  int left = -int(gl_GlobalInvocationID.x);
                  for (int i = 0; i < ROUNDS; i++) {
                    left *= 2;
                  }
                  if (gl_GlobalInvocationID.y == 0) return;
                  vec2 pair = vec2(left, 0.5);
                  pairs[gl_GlobalInvocationID.x] = pair;
                }
                """);
        return Call.of(
                "run",
                file,
                "-DROUNDS=" + rounds,
                "--groups",
                2,
                "--buffer",
                "0=zeros:f32:8",
                "--trace",
                target,
                "--format",
                "json");
    }

    private static List<String> steps(Call call) {
        return ((List<?>) call.json("results", 0, "trace", "steps"))
                .stream()
                        .map(step -> ((Map<?, ?>) step).get("line") + " " + ((Map<?, ?>) step).get("values"))
                        .toList();
    }

    @Test
    void followsOneInvocationWithItsValues() throws IOException {
        assertEquals(
                List.of(
                        "5 {left=-3}",
                        "6 {i=0}",
                        "7 {left=-6}",
                        "6 {i=1}",
                        "7 {left=-12}",
                        "6 {i=2}",
                        "9 {}",
                        "10 {pair=(-12.0, 0.5)}",
                        "11 {pairs[3].x=-12.0, pairs[3].y=0.5}"),
                steps(trace("3,1", 2)));
    }

    @Test
    void leavesOutWhatItsNeighboursDo() throws IOException {
        assertEquals(List.of("5 {left=-3}", "6 {i=0}", "9 {}"), steps(trace("3,0", 0)));
    }

    @Test
    void endsALongTrace() throws IOException {
        Call call = trace("0", 5000);
        assertEquals(Tracer.MAX_STEPS, steps(call).size());
        assertEquals(false, call.json("results", 0, "trace", "complete"));
    }

    @Test
    void warnsOfAnInvocationThatDoesNotExist() throws IOException {
        assertEquals("warning", trace("4", 1).json("results", 0, "findings", 0, "severity"));
    }
}
