package dev.lanewise.source;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.Shader;
import dev.lanewise.device.Device;
import dev.lanewise.device.Fill;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class ApiTest {
    private static final Shader ADD = compile("""
            layout(local_size_x_id = 0) in;
            layout(constant_id = 1) const bool NEGATE = false;
            layout(binding = 0) readonly buffer In { float source[]; };
            layout(set = 1, binding = 2) buffer Out { float target[]; };
            layout(push_constant) uniform P { int offset; };
            void main() {
              uint i = gl_GlobalInvocationID.x;
              target[i] += (NEGATE ? -source[i] : source[i]) + offset;
            }""");

    private static final Shader COUNT = compile("""
            #extension GL_KHR_shader_subgroup_arithmetic : require
            layout(local_size_x = 128) in;
            layout(binding = 0) buffer Out { uint lanes[]; };
            void main() { lanes[gl_GlobalInvocationID.x] = subgroupAdd(1u); }""");

    private static Shader compile(String text) {
        return ShaderCompiler.DEFAULT.compile("a.comp", "#version 450\n" + text);
    }

    private static Finding failure(Executable call) {
        return assertThrows(LanewiseException.class, call).findings().getFirst();
    }

    private static int lanes(Shader shader, Device device) {
        int[] lanes = new int[4 * 128];
        shader.dispatch(4).bind(0, lanes).on(device).run();
        assertEquals(1, Arrays.stream(lanes).distinct().count());
        return lanes[0];
    }

    @Test
    void checksADispatchAndHeedsComments() {
        String source = """
                layout(local_size_x = 4) in;
                layout(binding = 0) buffer Out { uint last; };
                void main() {
                  last = gl_LocalInvocationIndex; // %s
                }""";
        List<Finding> findings =
                compile(source.formatted("")).dispatch(1).bind(0, new int[1]).check();
        assertEquals(Kind.DATA_RACE, findings.getFirst().kind());
        assertEquals(5, findings.getFirst().location().line());
        assertEquals(
                List.of(),
                compile(source.formatted("lanewise: ignore data-race"))
                        .dispatch(1)
                        .bind(0, new int[1])
                        .check());
    }

    @Test
    void specialisesBindsAndRuns() {
        Shader shader = ADD.withConstant("0", 2).withConstant("NEGATE", true);
        assertEquals(List.of(2, 1, 1), shader.workgroupSize());
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment target = arena.allocate(16);
            shader.dispatch(1)
                    .baseGroup(1, 0, 0)
                    .bind(0, new float[] {1, 2, 3, 4})
                    .bind("Out", target)
                    .push(10)
                    .run();
            assertArrayEquals(new float[] {0, 0, 7, 6}, target.toArray(ValueLayout.JAVA_FLOAT));
        }
    }

    @Test
    void oneArrayMayBeBoundTwiceButNotInPart() {
        float[] data = {3, 4};
        MemorySegment memory = MemorySegment.ofArray(data);
        ADD.dispatch(1).bind(0, data).bind(1, 2, memory).push(0).run();
        assertArrayEquals(new float[] {6, 4}, data);
        assertEquals(
                Kind.UNSUPPORTED,
                failure(ADD.dispatch(1)
                                .bind(0, data)
                                .bind(1, 2, memory.asSlice(4))
                                .push(0)::run)
                        .kind());
    }

    @Test
    void whatTheShaderRequiresWinsOverTheDevice() {
        Device half = Device.DEFAULT.withFill(Fill.HALF);
        assertEquals(16, lanes(COUNT, half));
        assertEquals(32, lanes(COUNT.withFullSubgroups(), half));
        assertEquals(4, lanes(COUNT.withRequiredSubgroupSize(4), Device.DEFAULT));
    }

    @Test
    void aFailedRunLeavesTheBuffersAlone() {
        Shader endless = compile("layout(binding = 0) buffer B { int a, b; };\nvoid main() { while (a == 0) b++; }");
        int[] data = {0, 5};
        Finding finding = failure(endless.dispatch(1).bind(0, data).timeout(Duration.ofMillis(20))::run);
        assertEquals(Kind.TIMEOUT, finding.kind());
        assertEquals(new Location("a.comp", 3), finding.location());
        assertArrayEquals(new int[] {0, 5}, data);
    }

    @Test
    void mistakesAreFindings() {
        assertTrue(failure(COUNT.dispatch(1)::run).message().contains("binding 0"));
        assertEquals(
                new Location("a.comp", 2),
                failure(() -> compile("void main() { x; }")).location());
        assertEquals(
                "no such file",
                failure(() -> Shader.load(Path.of("absent.spv"))).message());
        assertEquals(
                "empty",
                failure(() -> Shader.of(new byte[0], "empty")).location().file());
        assertThrows(LanewiseException.class, COUNT.dispatch(-1).bind(0, new int[1])::run);
    }

    @Test
    void aWrongArgumentIsRefusedWhereItIsGiven() {
        assertThrows(IllegalArgumentException.class, () -> COUNT.dispatch(1).timeout(Duration.ZERO));
        assertThrows(NullPointerException.class, () -> COUNT.dispatch(1).on(null));
        assertThrows(NullPointerException.class, () -> Device.DEFAULT.withLayout(null));
    }

    @Test
    void aTextsNameNeedNotBeALegalPath() {
        // Windows forbids the brackets, and no system takes half of a surrogate pair.
        Shader shader = ShaderCompiler.DEFAULT.compile("<inline \uD800>", "#version 450\nvoid main() {}");
        assertEquals(List.of(1, 1, 1), shader.workgroupSize());
    }

    @Test
    void oneShaderServesManyThreads() throws Exception {
        Shader shared = COUNT.withEntryPoint("main");
        List<Callable<Integer>> runs = IntStream.range(0, 64)
                .<Callable<Integer>>mapToObj(n -> () -> lanes(shared, Device.DEFAULT.withSubgroupSize(1 << (n % 8))))
                .toList();
        try (ExecutorService threads = Executors.newFixedThreadPool(8)) {
            List<Future<Integer>> results = threads.invokeAll(runs);
            for (int n = 0; n < results.size(); n++) {
                assertEquals(1 << (n % 8), results.get(n).get());
            }
        }
    }
}
