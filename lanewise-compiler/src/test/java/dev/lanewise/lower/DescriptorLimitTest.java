package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Descriptor arrays that are longer than a handle can number. */
class DescriptorLimitTest {
    private static int read(String length, int bound, int element) {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                #extension GL_EXT_nonuniform_qualifier : require
                layout(binding = 0) buffer Result { int result; };
                layout(binding = 1) readonly buffer Item { int value; } items[%s];
                void main() { result = items[result].value; }""".formatted(length)));
        Storage numbers = Storage.of(IntStream.rangeClosed(1, bound).toArray());
        Storage result = Storage.of(element);
        List<BufferRange> items = IntStream.range(0, bound)
                .mapToObj(n -> new BufferRange(numbers, 4 * n, 4))
                .toList();
        Shaders.run(
                shader, 1, Settings.DEFAULT, new Bindings().bind(0, 0, result).bind(0, 1, items));
        return result.word(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1000000"})
    void onlyAnAccessPastTheLimitIsRefused(String length) {
        assertEquals(16383, read(length, 20000, 16382));
        assertEquals(0, read(length, 100, 16383), "merely out of bounds");
        LanewiseException refusal = assertThrows(LanewiseException.class, () -> read(length, 20000, 16383));
        assertTrue(refusal.getMessage().contains("only the first 16383 elements"), refusal.getMessage());
    }
}
