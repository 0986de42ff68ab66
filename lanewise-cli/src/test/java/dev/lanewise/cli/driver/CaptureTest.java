package dev.lanewise.cli.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.vulkan.VK10.vkCmdFillBuffer;
import static org.lwjgl.vulkan.VK11.vkCmdDispatchBase;

import dev.lanewise.cli.Call;
import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.report.Kind;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A capture replays the fault that it was taken for. */
class CaptureTest {
    @TempDir
    Path folder;

    /** Returns the kinds, and places with lines, that checking the only capture finds. */
    private List<String> replayed() {
        File[] files = folder.toFile().listFiles();
        assertEquals(1, files.length);
        Call call = Call.of("test", "--check", files[0], "--format", "json");
        return ((List<?>) call.json("results", 0, "findings"))
                .stream()
                        .map(finding -> (Map<?, ?>) finding)
                        .map(finding -> finding.get("kind") + " "
                                + Path.of((String) finding.get("file")).getFileName() + ":" + finding.get("line"))
                        .toList();
    }

    @Test
    void overlappingRangesStillOverlap() {
        try (Gpu gpu = Gpu.open("--capture=" + folder)) {
            Gpu.Buffer all = gpu.buffer(new Random(1).ints(300).toArray());
            gpu.dispatch(gpu.kernel("""
                    layout(binding = 0) readonly buffer A { uint a[]; };
                    layout(binding = 1) buffer B { uint b[]; };
                    void main() { b[gl_WorkGroupID.x] = a[gl_WorkGroupID.x]; }
                    """), 32, all, gpu.buffer(all.memory(), 64, 256));
            gpu.finish();
            gpu.finding(Kind.DATA_RACE);
        }
        assertEquals(List.of("data-race a.comp:3"), replayed());
    }

    @Test
    void addressesBasesAndDataAreAsTheyWereBeforeTheCommand() {
        try (Gpu gpu = Gpu.open("--capture=" + folder, "--subgroup-size=8")) {
            gpu.address(gpu.buffer(0));
            long address = gpu.address(gpu.buffer(3, 0, 0, 0));
            Gpu.Kernel kernel = gpu.kernel("""
                    #extension GL_EXT_buffer_reference : require
                    #extension GL_KHR_shader_subgroup_basic : require
                    layout(buffer_reference) buffer Words { uint at[]; };
                    layout(push_constant) uniform Push { Words words; };
                    void main() {
                        uint index = words.at[0] + gl_WorkGroupID.x + 8 / gl_SubgroupSize - 2;
                        words.at[0] = 0;
                        words.at[index] = 1;
                    }
                    """);
            gpu.push(kernel, (int) address, (int) (address >> 32));
            gpu.bind(kernel);
            vkCmdDispatchBase(gpu.cmd, 2, 0, 0, 1, 1, 1);
            gpu.finish();
            gpu.finding(Kind.OUT_OF_BOUNDS);
        }
        assertEquals(List.of("out-of-bounds a.comp:8"), replayed());
    }

    @Test
    void aShaderWithoutLinesBecomesAssembly() throws IOException {
        try (Gpu gpu = Gpu.open("--capture=" + folder)) {
            int[] spirv = Gpu.stripped(Gpu.spirv(
                    "a.comp", "layout(binding = 0) buffer A { uint a[]; }; void main() { a[gl_WorkGroupID.x] = 1; }"));
            gpu.dispatch(gpu.kernel(spirv, gpu.storageBuffers(), _ -> {}), 2, gpu.buffer(0));
            gpu.finish();
        }
        int line = Integer.parseInt(replayed().getFirst().replaceAll("out-of-bounds .*amber:", ""));
        assertTrue(Files.readAllLines(folder.toFile().listFiles()[0].toPath())
                .get(line - 1)
                .contains("OpStore"));
    }

    @Test
    void aCaptureIsTracedAtItsOwnLines() {
        Call call = Call.of("test", "src/test/resources/captures/addresses.amber", "--trace", 2, "--format", "json");
        Map<?, ?> step = (Map<?, ?>) call.json("results", 0, "trace", "steps", 0);
        assertEquals(
                List.of("a.comp", 6, Map.of("index", "4")),
                List.of(step.get("file"), step.get("line"), step.get("values")));
    }

    @Test
    void aDispatchThatLacksABarrierIsCapturedToo() {
        try (Gpu gpu = Gpu.open("--capture=" + folder)) {
            Gpu.Buffer counter = gpu.buffer(0);
            vkCmdFillBuffer(gpu.cmd, counter.handle(), 0, 4, 1);
            gpu.dispatch(gpu.kernel("layout(binding = 0) buffer A { uint a; }; void main() { a++; }"), 1, counter);
            gpu.finish();
            gpu.finding(Kind.MISSING_BARRIER);
        }
        assertEquals(List.of(), replayed());
    }

    /** Later releases must go on reading these files, so they are never written again. */
    @ParameterizedTest
    @CsvSource({"addresses,out-of-bounds", "overlap,data-race", "subgroups,subgroup-size"})
    void storedCapturesStillReplay(String name, String kind) {
        Call call = Call.of(
                "check",
                "src/test/resources/captures/" + name + ".amber",
                "--subgroup-size",
                "16,32",
                "--format",
                "json");
        assertEquals(kind, call.json("results", 0, "findings", 0, "kind"));
    }
}
