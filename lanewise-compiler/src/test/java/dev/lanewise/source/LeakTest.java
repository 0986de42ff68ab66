package dev.lanewise.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.Shader;
import dev.lanewise.jit.Jit;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Shaders that are dropped leave nothing behind. {@code -Dlanewise.leak.shaders=10000} makes it a long test. */
class LeakTest {
    private record Use(long classesEver, int classes, int threads, long heapKiB, long residentKiB) {
        static Use now() throws IOException {
            // The serial collector leaves some dead objects in place, except in every fourth collection.
            for (int n = 0; n < 4; n++) {
                System.gc();
            }
            long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
            return new Use(
                    ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount(),
                    ManagementFactory.getClassLoadingMXBean().getLoadedClassCount(),
                    ManagementFactory.getThreadMXBean().getThreadCount(),
                    heap >> 10,
                    resident());
        }

        /** Returns 0 where the system has no such file. */
        private static long resident() throws IOException {
            Path status = Path.of("/proc/self/status");
            List<String> lines = Files.exists(status) ? Files.readAllLines(status) : List.of();
            return lines.stream()
                    .filter(line -> line.startsWith("VmRSS:"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        }
    }

    /**
     * In a JVM of its own every shader gets generated classes, and the heap is resident from the start, so that only
     * native memory can add to the process's size. HotSpot's optimising compiler is off, as its arenas would blur that.
     */
    @Test
    void droppedShadersLeaveNoClassesThreadsObjectsOrNativeMemory() throws IOException, InterruptedException {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xms64m",
                        "-Xmx64m",
                        "-XX:+AlwaysPreTouch",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "--enable-native-access=ALL-UNNAMED",
                        "-D" + Jit.PROPERTY + "=forced",
                        "--class-path=" + System.getProperty("java.class.path"),
                        LeakTest.class.getName(),
                        System.getProperty("lanewise.leak.shaders", "150"))
                .redirectErrorStream(true)
                .start();
        String said = new String(java.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, java.waitFor(), said);
        System.out.println(said.lines().toList().getLast());
    }

    static void main(String[] arguments) throws IOException {
        int shaders = Integer.parseInt(arguments[0]);
        runShaders(shaders / 5);
        // Measuring loads classes too.
        Use _ = Use.now();
        Use before = Use.now();
        runShaders(shaders);
        Use after = Use.now();
        System.out.println(before + " became " + after);

        assertTrue(after.classes() - before.classes() < 100, "classes");
        assertTrue(after.threads() - before.threads() < 4 + Runtime.getRuntime().availableProcessors(), "threads");
        assertTrue(after.heapKiB() - before.heapKiB() < 2 << 10, "heap");
        assertTrue(after.residentKiB() - before.residentKiB() < 32 << 10, "native memory");
    }

    private static void runShaders(int count) {
        for (int n = 0; n < count; n++) {
            Shader shader = ShaderCompiler.DEFAULT
                    .withDefine("FACTOR", Integer.toString(n))
                    .compile("a.comp", """
                    #version 450
                    layout(local_size_x = 64) in;
                    layout(binding = 0) buffer Out { int data[]; };
                    void main() { int i = int(gl_GlobalInvocationID.x); data[i] = i * FACTOR + 1; }""");
            int[] data = new int[4096];
            shader.dispatch(64).bind(0, data).run();
            assertEquals(4095 * n + 1, data[4095]);
        }
    }
}
