package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sweep, through the command line. The folder of faults has the mistakes themselves. */
class CheckTest {
    private static final String REDUCE = "../examples/reduce.amber";

    @TempDir
    Path folder = Path.of("");

    /** Checks a compute shader that has {@code src} at binding 0, filled from 0 up, and {@code dst} at binding 1. */
    private Call checkIn(String size, String type, String body, String... options) throws IOException {
        Path file = Files.writeString(folder.resolve("shader.comp"), """
                #version 450
                #extension GL_KHR_shader_subgroup_arithmetic : require
                #extension GL_KHR_shader_subgroup_quad : require
                layout(%s) in;
                layout(binding = 0) readonly buffer Src { uint src[]; };
                layout(binding = 1) buffer Dst { uint count; %s dst[]; };
                void main() {
                  uint me = gl_LocalInvocationIndex, value = src[me];
                %s
                }
                """.formatted(size, type, body));
        String inputs = "--groups 1 --buffer 0=range:u32:256 --buffer 1=zeros:u32:257 --format json";
        return Call.of(
                Stream.of(Stream.of("check", file.toString()), Stream.of(inputs.split(" ", -1)), Stream.of(options))
                        .flatMap(words -> words)
                        .toArray());
    }

    private Call check(String body, String... options) throws IOException {
        return checkIn("local_size_x = 128", "uint", body, options);
    }

    private static List<String> column(Call call, String list, String... members) {
        return ((List<?>) call.json("results", 0, list))
                .stream()
                        .map(item -> Stream.of(members)
                                .map(member -> String.valueOf(((Map<?, ?>) item).get(member)))
                                .collect(Collectors.joining(" ")))
                        .toList();
    }

    private static List<String> findings(Call call) {
        return column(call, "findings", "severity", "kind", "line");
    }

    private static List<String> devices(Call call) {
        return column(call, "devices", "device").stream()
                .map(flags -> flags.replace("--subgroup-size ", "").replace(" --layout linear", ""))
                .toList();
    }

    @Test
    void reportsTheSameOnEveryRunAndForAnyThreads() {
        Call first = Call.of("check", REDUCE, "--threads", 1);
        assertEquals(1, first.exitCode());
        assertEquals(first, Call.of("check", REDUCE, "--threads", 3));
    }

    @Test
    void namesADeviceOnWhichTestFails() {
        String device =
                (String) Call.of("check", REDUCE, "--format", "json").json("results", 0, "findings", 0, "device");
        assertEquals(0, Call.of("test", REDUCE).exitCode());
        assertEquals(
                1,
                Call.of((Object[]) ("test " + REDUCE + " " + device).split(" ", -1))
                        .exitCode());
    }

    @Test
    void runsOnceWhereNothingCanNoticeTheDevice() throws IOException {
        Call call = checkIn("local_size_x = 16, local_size_y = 8", "uint", "dst[me] = value;");
        assertEquals(List.of("32"), devices(call));
        assertEquals(List.of(), findings(call));
    }

    @Test
    void sweepsTiledLayoutsOnlyForMoreThanOneDimension() throws IOException {
        String body = "dst[me] = subgroupMax(1u);";
        assertEquals(
                List.of("8", "8 --fill half", "8 --layout shuffled"), devices(check(body, "--subgroup-size", "8")));
        assertEquals(
                List.of("8", "8 --layout column", "8 --layout quad", "8 --layout tiled"),
                devices(checkIn(
                        "local_size_x = 16, local_size_y = 8",
                        "uint",
                        body,
                        "--subgroup-size",
                        "8",
                        "--fill",
                        "full")));
    }

    @Test
    void honoursWhatThePipelineRequires() throws IOException {
        String body = "dst[me] = subgroupMax(1u);";
        assertEquals(
                List.of("4", "8", "16", "16 --layout shuffled"),
                devices(checkIn("local_size_x = 48", "uint", body, "--require-full-subgroups")));
        assertEquals(List.of("error invalid 7"), findings(check(body, "--require-subgroup-size", "3")));
        assertEquals(
                List.of("64", "64 --fill half", "64 --layout shuffled"),
                devices(check(body, "--require-subgroup-size", "64")));
        assertEquals(
                List.of("4", "8", "16", "32", "64", "128", "32 --layout shuffled"),
                devices(check(body, "--target-env", "spv1.6")));
    }

    @Test
    void pedanticAddsShuffledLanesAndTinySubgroups() throws IOException {
        String lanesFollowIndices = "dst[me] = gl_SubgroupInvocationID - me % gl_SubgroupSize;";
        assertEquals(List.of("warning lane-layout 9"), findings(check(lanesFollowIndices, "--require-full-subgroups")));
        Call pedantic = check(lanesFollowIndices, "--require-full-subgroups", "--pedantic");
        assertEquals(List.of("error lane-layout 9"), findings(pedantic));
        assertEquals("1", devices(pedantic).getFirst());
        assertEquals(
                "4",
                devices(check("dst[me] = subgroupQuadBroadcast(1u, 0u);", "--pedantic"))
                        .getFirst());
    }

    @Test
    void comparesABareShadersOutputs() throws IOException {
        Call call = check("uint sum = subgroupAdd(value);\n\nif (me == 0u) dst[0] = sum;");
        assertEquals("error subgroup-size 9", findings(call).getFirst());
        assertTrue(call.out().contains("`dst[0]` becomes 2016, but 496 with --subgroup-size 32"), call.out());
    }

    @Test
    void letsFloatsDifferByRounding() throws IOException {
        String sum = """
                float part = subgroupAdd(1.0 / float(value + 3u));
                for (uint turn = 0u; turn < gl_NumSubgroups; turn++) {
                  if (turn == gl_SubgroupID && subgroupElect()) dst[0] += part;
                  memoryBarrierBuffer(); barrier();
                }""";
        assertEquals(0, checkIn("local_size_x = 128", "coherent float", sum).exitCode());
        assertEquals(
                1,
                checkIn("local_size_x = 128", "coherent float", sum, "--tolerance", "0")
                        .exitCode());
    }

    @Test
    void saysThatAnAppendBufferChangesWithTheOrderAlone() throws IOException {
        Call call = checkIn(
                "local_size_x = 8, local_size_y = 4", "uint", "dst[atomicAdd(count, subgroupMax(1u))] = value;");
        assertEquals(List.of("note scheduling-order null"), findings(call));
        assertEquals(0, call.exitCode());
    }

    @Test
    void stillFindsWhatAnAppendBufferLoses() throws IOException {
        Call call = check("dst[atomicAdd(count, 1u)] = gl_SubgroupInvocationID < 32u ? value : 0u;");
        assertEquals(List.of("error subgroup-size 9", "note scheduling-order null"), findings(call));
    }

    @Test
    void silencesByOptionAndByComment() throws IOException {
        String line = "dst[me] = gl_SubgroupSize;";
        assertEquals(0, check(line, "--ignore", "data-race,subgroup-size").exitCode());
        assertEquals(
                0,
                check(line + " // lanewise: ignore lane-layout, subgroup-size").exitCode());
        assertEquals(
                0,
                check("// lanewise: ignore subgroup-size (it is only logged)\n" + line)
                        .exitCode());
        assertEquals(1, check(line + " // lanewise: ignore data-race").exitCode());
        assertEquals(
                1, check("value++; // lanewise: ignore subgroup-size\n" + line).exitCode());
        assertEquals(2, check(line, "--ignore", "expectation").exitCode());
    }

    @Test
    void blamesTheAxisOnWhichAShaderHangs() throws IOException {
        Call call = check(
                "for (uint i = 0u; i < 2u; i += gl_SubgroupSize / 8u) dst[me] = value;",
                "--timeout",
                "2s",
                "--subgroup-size",
                "4,32",
                "--fill",
                "full");
        assertEquals(List.of("error timeout 9", "note subgroup-size 9"), findings(call));
        assertEquals(List.of("timeout", "pass"), column(call, "devices", "status"));
    }

    @Test
    void namesTheAxisOfAFaultThatOnlySomeDevicesHave() throws IOException {
        Call call = check("if (subgroupElect()) dst[gl_SubgroupID * 32u] = 0u;");
        assertEquals(List.of("error out-of-bounds 9", "note subgroup-size 9"), findings(call));
        assertEquals("--subgroup-size 8 --layout linear", call.json("results", 0, "findings", 0, "device"));
    }

    @Test
    void runAndTestCheckTheirOneDevice() throws IOException {
        String tail = "src/test/resources/faults/subgroup-size/synchronous-tail.bug.amber";
        assertEquals(0, Call.of("test", tail, "--subgroup-size", 8).exitCode());
        assertEquals(1, Call.of("test", tail, "--check", "--subgroup-size", 8).exitCode());
        assertEquals(0, Call.of("test", tail, "--check", "--subgroup-size", 64).exitCode());
        assertEquals(
                0,
                Call.of("test", tail, "--check", "--subgroup-size", 8, "--ignore", "data-race")
                        .exitCode());
        Path shader = Files.writeString(
                folder.resolve("far.comp"),
                "#version 450\nlayout(binding = 0) buffer B { uint b[]; };\nvoid main() { b[1] = 1u; }\n");
        Call call = Call.of("run", shader, "--groups", 1, "--buffer", "0=u32:0", "--check", "--format", "json");
        assertEquals(List.of("error out-of-bounds 3"), findings(call));
    }

    @Test
    void reportsBadInputOnce() throws IOException {
        Path shader = Files.writeString(folder.resolve("lone.comp"), "#version 450\nvoid main() {}\n");
        assertEquals(
                List.of("error input null"), findings(Call.of("check", shader, "--groups", 0, "--format", "json")));
        assertEquals(2, Call.of("check", "--html", shader, REDUCE).exitCode());
        assertTrue(Files.readString(shader).startsWith("#version"));
        assertEquals(2, Call.of("check", REDUCE, "--groups", "2").exitCode());
        assertEquals(2, Call.of("check", REDUCE, "--tolerance", "-1").exitCode());
    }
}
