package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.Shader;
import dev.lanewise.device.Device;
import dev.lanewise.junit.AcrossDevices;
import dev.lanewise.junit.Findings;
import dev.lanewise.junit.ScriptTests;
import dev.lanewise.source.ShaderCompiler;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class SumTest {
    static final Shader SUM = ShaderCompiler.DEFAULT.compile(Path.of("src/test/shaders/sum.comp"));

    @AcrossDevices
    void sumsOnEveryDevice(Device device) {
        int[] values = IntStream.range(0, 256).toArray();
        int[] total = {0};
        Findings.assertNoErrors(SUM.dispatch(4).bind(0, values).bind(1, total).on(device).check());
        assertEquals(255 * 256 / 2, total[0]);
    }

    @TestFactory
    Stream<DynamicTest> scripts() {
        return ScriptTests.in(Path.of("src/test/scripts")).acrossDevices();
    }
}
