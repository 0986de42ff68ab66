package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code check SHADER} with some or all of its inputs left out. */
class MadeUpInputsTest {
    private static final String GUARDED = """
            layout(binding = 0) buffer A { float v[]; };
            layout(push_constant) uniform P { uint n; };
            shared float tile[64];
            void main() { uint i = gl_GlobalInvocationID.x, lane = gl_LocalInvocationID.x;
              %s
              barrier();
              if (i < n) v[i] = tile[0];
            }""";

    private Workspace files;

    @BeforeEach
    void open(@TempDir Path folder) {
        files = new Workspace(folder);
    }

    private String command(String line) {
        return (String) files.call(line + " --format json").json("results", 0, "command");
    }

    @Test
    void aRaggedCountShowsAnEarlyReturnAndTheCommandRepeatsIt() {
        files.compute(64, GUARDED.formatted("if (i >= n) return; tile[lane] = v[i];"));
        assertEquals(List.of("error barrier-divergence 9"), files.findings("check a.comp"));
        List<String> words = List.of(command("check a.comp").split(" ", -1));
        Call again = Call.of(words.subList(1, words.size()).toArray());
        assertEquals(1, again.exitCode());
        assertFalse(again.out().contains("made up"), again.out());
    }

    @Test
    void theMendedShaderIsClean() {
        files.compute(64, GUARDED.formatted("tile[lane] = i < n ? v[i] : 0.0;"));
        assertEquals(List.of(), files.findings("check a.comp"));
    }

    @Test
    void whatIsGivenIsKeptAndSizesTheRest() {
        files.compute(64, GUARDED.formatted("tile[lane] = i < n ? v[i] : 0.0;"));
        assertTrue(command("check a.comp --push n=300").endsWith("--push n=300 --groups 5 --buffer A=varied:300"));
        assertTrue(command("check a.comp --buffer 0=range:200").endsWith("--groups 4 --push n=200"));
    }

    @Test
    void aReadBeforeTheGuardIsAWarning() {
        files.compute(64, """
                layout(binding = 0) readonly buffer A { float a[]; };
                layout(binding = 1) writeonly buffer B { float b[]; };
                layout(push_constant) uniform P { uint n; };
                void main() { float x = a[gl_GlobalInvocationID.x];
                  if (gl_GlobalInvocationID.x < n) b[gl_GlobalInvocationID.x] = x; }""");
        assertEquals(List.of("warning out-of-bounds 7"), files.findings("check a.comp"));
    }

    @Test
    void aTileThatIsRefilledTooEarlyIsAnErrorWhateverElseIsOnItsLine() {
        files.compute(16, """
                layout(binding = 0) readonly buffer A { float a[]; };
                layout(binding = 1) writeonly buffer B { float b[]; };
                layout(push_constant) uniform P { uint k, stride; };
                shared float tile[16];
                void main() { uint lane = gl_LocalInvocationID.x; float sum = 0;
                  for (uint t = 0; t < k; t += 16) {
                    tile[lane] = t + lane < k ? a[gl_WorkGroupID.x * stride + t + lane] : 0;
                    barrier();
                    sum += tile[15 - lane]; }
                  b[gl_GlobalInvocationID.x] = sum; }""");
        assertTrue(files.findings("check a.comp").getFirst().startsWith("error data-race"));
    }

    @Test
    void aBufferWhoseLengthIsAskedDoesNotOutgrowAnIndexThatIsOneTooFar() {
        files.compute(64, """
                layout(binding = 0) buffer A { float a[]; };
                void main() { if (gl_GlobalInvocationID.x <= a.length()) a[gl_GlobalInvocationID.x] *= 2; }""");
        assertEquals(List.of("warning out-of-bounds 5"), files.findings("check a.comp"));
    }

    @Test
    void listsEndAndImagesGrow() {
        files.compute(4, """
                layout(binding = 0) readonly buffer Links { int next[]; };
                layout(binding = 1, r32ui) uniform uimage2D counts;
                void main() { uint length = 0;
                  for (int n = int(gl_LocalInvocationIndex); n != -1; n = next[n]) length++;
                  imageStore(counts, ivec2(10 * gl_LocalInvocationIndex, 7), uvec4(length)); }""");
        assertTrue(command("check a.comp").endsWith("-1..-1 --image counts=31x8"));
    }

    @Test
    void aRaceThatNeedsRepeatedIndicesIsAWarningThatSaysSo() {
        files.compute(64, """
                layout(binding = 0) readonly buffer Order { uint order[]; };
                layout(binding = 1) writeonly buffer B { uint b[]; };
                void main() { b[order[gl_LocalInvocationIndex]] = gl_LocalInvocationIndex; }""");
        assertEquals(List.of("warning data-race 6"), files.findings("check a.comp"));
        assertTrue(files.call("check a.comp").out().contains("the made-up data of `Order` alone may cause this"));
        assertEquals(List.of("error data-race 6"), files.findings("check a.comp --buffer 0=zeros:64"));
    }

    @Test
    void indicesAreKeptWithinFixedArraysAndBuffersGrowForEveryDevice() {
        files.compute(64, """
                layout(binding = 0) readonly buffer Keys { uint keys[]; };
                layout(binding = 1) writeonly buffer B { uint b[]; };
                const uint TABLE[4] = uint[](3, 1, 4, 1);
                void main() {
                  b[1000 * gl_SubgroupID + gl_SubgroupInvocationID] = TABLE[keys[gl_LocalInvocationIndex]]; }""");
        assertEquals(List.of(), files.findings("check a.comp --ignore subgroup-size,partial-subgroup,lane-layout"));
    }

    @Test
    void aShaderForOneWorkgroupGetsNoErrorFromASecond() {
        files.compute(4, """
                layout(binding = 0) readonly buffer A { float a[]; };
                layout(binding = 1) writeonly buffer B { float b[]; };
                void main() { uint i = gl_GlobalInvocationID.x; b[i] = a[3 - i]; }""");
        assertEquals(0, files.call("check a.comp").exitCode());
    }

    @Test
    void aSumThatNeverStartsAtZeroIsAnErrorWhateverTheCount() {
        files.compute(1, """
                layout(binding = 0) buffer A { uint count; float total; float a[]; };
                void main() { float sum; for (uint k = 0; k <= count % 8; k++) sum += a[k];
                  total = sum; }""");
        assertEquals(List.of("error uninitialized 6"), files.findings("check a.comp"));
    }

    @Test
    void everyModeRunsAndPointersGetBuffers() {
        files.write("a.comp", """
                #version 450
                #extension GL_EXT_buffer_reference : require
                layout(local_size_x_id = 0) in;
                layout(buffer_reference) buffer Words { uint at[]; };
                layout(push_constant) uniform P { Words words; int mode; };
                void main() {
                  if (mode == 5)
                    words.at[gl_GlobalInvocationID.x] += 1;
                  else if (mode == -7)
                    words.at[0] = gl_GlobalInvocationID.x;
                }""");
        assertEquals(List.of("error data-race 10"), files.findings("check a.comp"));
    }

    @Test
    void aConstantFollowsTheSubgroupSize() {
        files.compute(128, """
                layout(constant_id = 0) const uint LANES = 32;
                layout(binding = 0) buffer A { uint total; };
                shared uint part[128];
                void main() { uint sum = subgroupAdd(1u);
                  if (subgroupElect()) part[gl_SubgroupID] = sum;
                  barrier();
                  if (gl_LocalInvocationIndex < 128 / LANES) atomicAdd(total, part[gl_LocalInvocationIndex]); }""");
        assertEquals(1, files.call("check a.comp --require-full-subgroups").exitCode());
        assertEquals(List.of(), files.findings("check a.comp --require-full-subgroups --spec LANES=subgroup-size"));
    }

    @Test
    void aShaderThatNeverEndsIsNoPass() {
        files.compute(1, """
                layout(binding = 0) buffer A { uint a[]; };
                void main() { for (uint i = 0; a[0] != 123456789; i++) a[1] = i; }""");
        assertNotEquals(0, files.call("check a.comp --timeout 200ms").exitCode());
    }

    @Test
    void aPassSaysWhatItLeftOut() throws IOException {
        files.compute(4, """
                layout(constant_id = 0) const bool DEBUG = false;
                layout(binding = 0) readonly buffer A { float a[]; };
                layout(binding = 1) writeonly buffer B { float b[]; };
                layout(binding = 2) writeonly buffer Log { float log[]; };
                void main() { uint i = gl_LocalInvocationIndex;
                  b[i] = 2 * a[i];
                  if (a[i] > 1)
                    log[i] = 1;
                  if (DEBUG)
                    b[i] = 0;
                }""");
        String said = files.call(
                        "check a.comp --groups 1 --buffer 0=zeros:4 --buffer 1=range:4 --buffer 2=zeros:4 --coverage a.lcov")
                .out();
        for (String words : List.of(
                "never ran: line 11, line 13", "(Log) was never written", "(B) is all zeros", "every input is zeros")) {
            assertTrue(said.contains(words), said);
        }
        List<String> lcov = Files.readAllLines(files.folder().resolve("a.lcov"));
        assertTrue(lcov.containsAll(List.of("DA:9,4", "DA:11,0", "end_of_record")), lcov.toString());
        files.assertRefused("check a.comp --groups 4,0", "nothing would be checked");
    }

    @Test
    void coverageCountsBesideTheChecks() throws IOException {
        files.compute(4, """
                layout(binding = 0) buffer A { uint a[]; };
                void main() {
                  for (uint k = 0; k < gl_LocalInvocationIndex; k++)
                    a[0] += k;
                }""");
        assertEquals(
                List.of("error data-race 7"),
                files.findings("run a.comp --groups 1 --buffer 0=0 --check --coverage a.lcov"));
        assertTrue(Files.readAllLines(files.folder().resolve("a.lcov")).contains("DA:7,6"));
    }

    @Test
    void aFolderNamesTheShadersThatItSkips() {
        files.compute(1, "void main() {}")
                .write("common.glsl", "float twice(float x) { return 2 * x; }")
                .write("empty.amber", "#!amber\n");
        assertTrue(files.call("check .").out().contains("skipped 1 shader"));
        assertEquals(1, ((List<?>) files.call("check . --format json").json("skipped")).size());
        assertEquals(2, ((List<?>) files.call("check . --shaders --format json").json("results")).size());
    }
}
