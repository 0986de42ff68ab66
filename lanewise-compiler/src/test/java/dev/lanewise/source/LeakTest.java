package dev.lanewise.source;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.Shader;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

/** Shaders that are dropped leave nothing behind. {@code -Dlanewise.leak.shaders=10000} makes it a long test. */
class LeakTest {
    private static final int SHADERS = Integer.getInteger("lanewise.leak.shaders", 150);
    private static final int WARM_UP = 30;

    private record Use(int classes, int threads, long heapBytes) {
        static Use now() {
            // The serial collector leaves some dead objects in place, except in every fourth collection.
            for (int n = 0; n < 4; n++) {
                System.gc();
            }
            return new Use(
                    ManagementFactory.getClassLoadingMXBean().getLoadedClassCount(),
                    ManagementFactory.getThreadMXBean().getThreadCount(),
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
    }

    @Test
    void droppedShadersLeaveNoClassesThreadsOrObjects() {
        runShaders(WARM_UP);
        Use before = Use.now();
        runShaders(SHADERS);
        Use after = Use.now();
        String change = before + " became " + after;
        assertTrue(after.classes() - before.classes() < 100, change);
        assertTrue(after.threads() - before.threads() < 4 + Runtime.getRuntime().availableProcessors(), change);
        assertTrue(after.heapBytes() - before.heapBytes() < 2 << 20, change);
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
