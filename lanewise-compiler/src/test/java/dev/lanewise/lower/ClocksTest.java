package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import org.junit.jupiter.api.Test;

class ClocksTest {
    @Test
    void clocksAdvanceAndNeverRunBack() {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                #extension GL_ARB_shader_clock : require
                #extension GL_EXT_shader_realtime_clock : require
                #extension GL_EXT_shader_explicit_arithmetic_types : require
                layout(local_size_x = 64) in;
                layout(binding = 0) buffer Times { uint64_t times[]; };
                void main() {
                    uint first = 3 * gl_LocalInvocationIndex;
                    uint64_t start = clockARB();
                    times[first] = start;
                    while (pack64(clock2x32ARB()) < start + 1000) {}
                    barrier();
                    times[first + 1] = pack64(clockRealtime2x32EXT());
                    times[first + 2] = clockRealtimeEXT();
                }"""));
        Storage times = new Storage(64 * 24);
        Shaders.run(shader, 1, Settings.DEFAULT, times);
        for (int n = 0; n < 64; n++) {
            assertTrue(times.get(24 * n + 8, 8) >= times.get(24 * (63 - n), 8) + 1000);
            assertTrue(times.get(24 * n + 16, 8) >= times.get(24 * n + 8, 8));
        }
    }
}
