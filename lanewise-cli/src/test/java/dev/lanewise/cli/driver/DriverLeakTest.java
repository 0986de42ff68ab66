package dev.lanewise.cli.driver;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.cli.exec.Gpu;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Devices and pipelines come and go without a trace. {@code -Dlanewise.leak.objects=10000} runs it at full length. */
class DriverLeakTest {
    private static final int OBJECTS = Integer.getInteger("lanewise.leak.objects", 300);

    private record Use(long heapKiB, long residentKiB, int threads) {
        static Use now() throws IOException, InterruptedException {
            // Idle workers end after a second.
            Thread.sleep(1200);
            System.gc();
            String resident = Files.readAllLines(Path.of("/proc/self/status")).stream()
                    .filter(line -> line.startsWith("VmRSS"))
                    .findFirst()
                    .orElseThrow();
            return new Use(
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 10,
                    Long.parseLong(resident.replaceAll("\\D", "")),
                    ManagementFactory.getThreadMXBean().getThreadCount());
        }
    }

    /** Each round has a device, a mebibyte of memory that is filled, and a pipeline of a new module that is run. */
    private static void rounds(int first, int count, int[] spirv) {
        for (int round = first; round < first + count; round++) {
            try (Gpu gpu = Gpu.open()) {
                Gpu.Buffer buffer = gpu.unwritten(1 << 20);
                buffer.bytes().fill((byte) 1);
                int unique = round;
                int[] changed = Arrays.stream(spirv)
                        .map(word -> word == 123_456_789 ? unique : word)
                        .toArray();
                gpu.dispatch(gpu.kernel(changed, gpu.storageBuffers(), _ -> {}), 1, buffer);
                gpu.finish();
                assertEquals(round, buffer.bytes().get(JAVA_INT, 0));
            }
        }
    }

    @Test
    void nothingIsLeftBehind() throws Exception {
        int[] spirv =
                Gpu.spirv("a.comp", "layout(binding = 0) buffer Out { uint word; }; void main() { word = 123456789; }");
        rounds(1000, OBJECTS / 5, spirv);
        Use before = Use.now();
        rounds(100_000, OBJECTS, spirv);
        Use after = Use.now();
        String change = before + " became " + after;
        System.out.println(change);
        assertTrue(after.heapKiB() - before.heapKiB() < 1024 && after.threads() <= before.threads() + 2, change);
        assertTrue(after.residentKiB() - before.residentKiB() < 200 << 10, change);
    }
}
