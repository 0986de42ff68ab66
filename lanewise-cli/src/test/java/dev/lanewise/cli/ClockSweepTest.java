package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClockSweepTest {
    @ParameterizedTest
    @CsvSource({"subgroupMax(7u), pass", "gl_SubgroupSize, fail"})
    void timesAreNotComparedButOtherBuffersAre(String result, String status, @TempDir Path folder) throws IOException {
        Path shader = Files.writeString(folder.resolve("timed.comp"), """
                #version 450
                #extension GL_ARB_shader_clock : require
                #extension GL_KHR_shader_subgroup_arithmetic : require
                layout(local_size_x = 16) in;
                layout(binding = 0) buffer Times { uint times[]; };
                layout(binding = 1) buffer Results { uint results[]; };
                void main() {
                    uint start = clock2x32ARB().x;
                    results[gl_LocalInvocationIndex] = %s;
                    times[gl_LocalInvocationIndex] = clock2x32ARB().x - start;
                }""".formatted(result));
        Call call = Call.of(
                "check",
                shader,
                "--groups",
                1,
                "--buffer",
                "0=zeros:u32:16",
                "--buffer",
                "1=zeros:u32:16",
                "--format",
                "json");
        assertEquals(status, call.json("results", 0, "status"), call.out());
    }
}
