package dev.lanewise.cli.driver.hazard;

import static dev.lanewise.cli.driver.hazard.Pairs.sound;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.vulkan.VK10.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.report.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkBufferCopy;
import org.lwjgl.vulkan.VkBufferCreateInfo;

/** Buffers that nothing has written, through the loader. */
class UnwrittenMemoryTest {
    /** Lines 1 and 2 of every shader here; each body starts on line 3. */
    private static final String HEAD = "#extension GL_EXT_shader_explicit_arithmetic_types : require\n"
            + "layout(local_size_x = 64) in; layout(binding = 0) buffer A { TYPE a[]; };"
            + " layout(binding = 1) buffer B { TYPE b[]; }; void main() { uint i = gl_GlobalInvocationID.x;\n";

    private static DynamicTest pair(String name, List<String> words, BiConsumer<Gpu, Boolean> program) {
        return Pairs.pair(name, Kind.UNINITIALIZED, words, program);
    }

    private static void run(Gpu gpu, String type, String body, int groups, Gpu.Buffer... buffers) {
        gpu.dispatch(gpu.kernel(HEAD.replace("TYPE", type) + body + "}"), groups, buffers);
        gpu.barrier();
    }

    private static void use(Gpu gpu, Gpu.Buffer input) {
        run(gpu, "uint", "uint v = a[i];\nb[i] = v + 1;", 1, input, gpu.unwritten(256));
    }

    /** Returns 64 words, of which the host has written the first. */
    private static Gpu.Buffer hostWritten(Gpu gpu, int words) {
        Gpu.Buffer buffer = gpu.unwritten(256);
        buffer.bytes().asSlice(0, 4L * words).fill((byte) 1);
        return buffer;
    }

    private static Gpu.Buffer neverMapped(Gpu gpu, long bytes) {
        long memory = gpu.allocate(bytes);
        long handle = gpu.create(
                VK10::vkCreateBuffer,
                VkBufferCreateInfo.calloc(gpu.stack)
                        .sType$Default()
                        .size(bytes)
                        .usage(VK_BUFFER_USAGE_STORAGE_BUFFER_BIT
                                | VK_BUFFER_USAGE_TRANSFER_SRC_BIT
                                | VK_BUFFER_USAGE_TRANSFER_DST_BIT));
        Gpu.ok(vkBindBufferMemory(gpu.device, handle, memory, 0));
        return new Gpu.Buffer(handle, memory, null);
    }

    private static void copy(Gpu gpu, Gpu.Buffer from, Gpu.Buffer to, long offset, long bytes) {
        vkCmdCopyBuffer(
                gpu.cmd,
                from.handle(),
                to.handle(),
                VkBufferCopy.calloc(1, gpu.stack).dstOffset(offset).size(bytes));
        gpu.barrier();
    }

    @TestFactory
    List<DynamicTest> faults() {
        return List.of(
                pair(
                        "the host stops one short",
                        List.of("a.comp:3: error", "`a[63]`", "a.comp:4: the result is stored"),
                        (gpu, fixed) -> use(gpu, hostWritten(gpu, fixed ? 64 : 63))),
                pair("a fill's size in words", List.of("`a[16]`, which nothing has written"), (gpu, fixed) -> {
                    Gpu.Buffer a = neverMapped(gpu, 256);
                    vkCmdFillBuffer(gpu.cmd, a.handle(), 0, fixed ? 256 : 64, 0);
                    gpu.barrier();
                    use(gpu, a);
                }),
                pair("a hole that a shader left", List.of("`a[9000]`"), (gpu, fixed) -> {
                    Gpu.Buffer a = neverMapped(gpu, 1 << 21);
                    run(gpu, "uint", "if (i != " + (fixed ? 99999 : 9000) + ") a[i] = i;", 256, a);
                    run(gpu, "uint", "b[i] = a[i] + 1;", 256, a, neverMapped(gpu, 1 << 16));
                }),
                pair(
                        "through two copies",
                        List.of("`a[62]`", "vkCmdCopyBuffer", "copied from memory"),
                        (gpu, fixed) -> {
                            Gpu.Buffer middle = neverMapped(gpu, 256);
                            Gpu.Buffer last = gpu.buffer(new int[64]);
                            copy(gpu, hostWritten(gpu, fixed ? 62 : 60), middle, 0, 256);
                            copy(gpu, middle, last, 8, 248);
                            use(gpu, last);
                        }),
                pair("through a shader's copy", List.of("`a[40]`", "vkCmdDispatch", "copied"), (gpu, fixed) -> {
                    Gpu.Buffer b = gpu.buffer(new int[64]);
                    run(gpu, "float", "b[i] = a[i];", 1, hostWritten(gpu, fixed ? 64 : 40), b);
                    use(gpu, b);
                }),
                pair(
                        "a counter that is never zeroed",
                        List.of("a.comp:3: error", "this atomic builds on `a[0]`"),
                        (gpu, fixed) -> run(gpu, "uint", "atomicAdd(a[0], 1);", 2, hostWritten(gpu, fixed ? 1 : 0))),
                pair(
                        "a sum in place",
                        List.of("a.comp:3: error"),
                        (gpu, fixed) -> run(gpu, "uint", "a[i] += 1;", 1, hostWritten(gpu, fixed ? 64 : 0))),
                pair(
                        "a branch",
                        List.of("decides a branch"),
                        (gpu, fixed) -> run(
                                gpu,
                                "float",
                                "if (a[i] > 0) b[i] = 1;",
                                1,
                                hostWritten(gpu, fixed ? 64 : 8),
                                gpu.unwritten(256))),
                pair(
                        "halves",
                        List.of("a.comp:3: error"),
                        (gpu, fixed) -> run(
                                gpu,
                                "float16_t",
                                "b[i] = a[i] + a[i];",
                                1,
                                hostWritten(gpu, fixed ? 32 : 16),
                                gpu.unwritten(256))),
                pair(
                        "doubles",
                        List.of("`a[31]`"),
                        (gpu, fixed) -> run(
                                gpu,
                                "double",
                                "b[i] = 2 * a[i % 32];",
                                1,
                                hostWritten(gpu, fixed ? 64 : 62),
                                gpu.unwritten(512))),
                pair("the host writes between submissions", List.of("`a[0]`"), (gpu, fixed) -> {
                    Gpu.Buffer a = hostWritten(gpu, 0);
                    copy(gpu, a, gpu.unwritten(256), 0, 256);
                    gpu.finish();
                    a.bytes().asSlice(fixed ? 0 : 128).fill((byte) 0);
                    use(gpu, a);
                }),
                pair("a device address", List.of("a.comp:5: error", "by address"), (gpu, fixed) -> {
                    long address = gpu.address(hostWritten(gpu, fixed ? 9 : 8));
                    Gpu.Kernel kernel = gpu.kernel("""
                            #extension GL_EXT_buffer_reference : require
                            layout(buffer_reference) buffer R { uint v[]; };
                            layout(push_constant) uniform P { R r; };
                            layout(binding = 0) buffer A { uint a; };
                            void main() { a = r.v[8] + 1; }""");
                    gpu.push(kernel, (int) address, (int) (address >>> 32));
                    gpu.dispatch(kernel, 1, gpu.unwritten(4));
                }));
    }

    @TestFactory
    List<DynamicTest> noAlarms() {
        return List.of(
                sound(
                        "a value that is read and not used",
                        gpu -> run(
                                gpu,
                                "uint",
                                "uint v = a[i]; b[i] = i < 8 ? v + 1 : 0;",
                                1,
                                hostWritten(gpu, 8),
                                gpu.unwritten(256))),
                sound(
                        "what the same invocation wrote",
                        gpu -> run(
                                gpu,
                                "uint",
                                "a[i] = i; memoryBarrierBuffer(); b[i] = a[i] + 1;",
                                1,
                                hostWritten(gpu, 0),
                                gpu.unwritten(256))),
                sound("the unused fourth component", gpu -> {
                    Gpu.Buffer a = gpu.unwritten(1024);
                    run(gpu, "vec4", "a[i].xyz = vec3(i);", 1, a);
                    run(gpu, "vec4", "vec4 v = a[i]; b[i] = vec4(2 * v.xyz, v.w);", 1, a, gpu.unwritten(1024));
                }),
                sound("one byte of each word, from the host", gpu -> {
                    Gpu.Buffer a = gpu.unwritten(1 << 16);
                    Random random = new Random(1);
                    for (int at = 0; at < 1 << 16; at += 4) {
                        a.bytes().set(JAVA_BYTE, at, (byte) random.nextInt());
                    }
                    run(gpu, "uint8_t", "b[i] = a[4 * i] + uint8_t(1);", 256, a, gpu.unwritten(1 << 14));
                    run(gpu, "uint", "b[i] = (a[i] & 0xFF) + 1;", 256, a, gpu.unwritten(1 << 16));
                }),
                sound("one byte of each word, from a shader", gpu -> {
                    Gpu.Buffer a = neverMapped(gpu, 1 << 16);
                    run(
                            gpu,
                            "uint8_t",
                            "a[4 * i] = uint8_t(i * 7); memoryBarrierBuffer(); b[i] = a[4 * i] + uint8_t(1);",
                            256,
                            a,
                            gpu.unwritten(1 << 14));
                    run(gpu, "uint8_t", "b[i] = a[4 * i] + uint8_t(1);", 256, a, gpu.unwritten(1 << 14));
                }),
                sound("more scattered bytes than a footprint holds", gpu -> {
                    Gpu.Buffer a = neverMapped(gpu, 1 << 19);
                    run(gpu, "uint8_t", "a[4 * i] = uint8_t(i * 7);", 2048, a);
                    run(gpu, "uint8_t", "b[i] = a[4 * i] + uint8_t(1);", 2048, a, gpu.unwritten(1 << 17));
                }),
                sound("a last byte that happens to be what was there", gpu -> {
                    Gpu.Buffer a = hostWritten(gpu, 15);
                    a.bytes().set(JAVA_BYTE, 60, a.bytes().get(JAVA_BYTE, 60));
                    run(gpu, "uint8_t", "b[i] = a[i % 61] + uint8_t(1);", 1, a, gpu.unwritten(64));
                }),
                sound("a lone word of data that happens to be what was there", gpu -> {
                    Gpu.Buffer a = gpu.unwritten(1 << 16);
                    int kept = a.bytes().get(JAVA_INT, 1 << 15);
                    a.bytes().asSlice(64).fill((byte) 3);
                    a.bytes().set(JAVA_INT, 1 << 15, kept);
                    run(gpu, "uint", "b[i] = a[max(i, 16)] + 1;", 256, a, gpu.unwritten(1 << 16));
                }));
    }

    @Test
    void aCopyKeepsUnwrittenBytesAsTheyAre() {
        try (Gpu gpu = Gpu.open("--check")) {
            Gpu.Buffer from = hostWritten(gpu, 5);
            Gpu.Buffer to = gpu.unwritten(256);
            copy(gpu, from, to, 0, 256);
            gpu.finish();
            assertArrayEquals(from.words(), to.words());
        }
    }

    @Test
    void anAllocationThatIsNotTouchedIsNotResident() throws IOException {
        try (Gpu gpu = Gpu.open("--check")) {
            long before = residentKib();
            Gpu.Buffer large = gpu.unwritten(1 << 30);
            large.bytes().asSlice(0, 256).fill((byte) 1);
            use(gpu, large);
            gpu.finish();
            long grown = residentKib() - before;
            assertTrue(grown < 400 << 10, grown + " KiB");
        }
    }

    private static long residentKib() throws IOException {
        return Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmRSS:"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }
}
