package dev.lanewise.junit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.device.Device;
import dev.lanewise.report.LanewiseException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opentest4j.TestAbortedException;

class ScriptTestsTest {
    private static final String THIRTY_TWO_LANES = """
            [compute shader]
            #version 450
            #extension GL_KHR_shader_subgroup_basic : require
            layout(binding = 0) buffer Out { uint size; };
            void main() { size = gl_SubgroupSize; }
            [test]
            ssbo 0 1
            compute 1 1 1
            probe ssbo uint 0 0 == 32
            """;

    @TempDir
    Path folder;

    @Test
    void makesATestOfEachScript() throws Throwable {
        Files.writeString(folder.resolve("a.vkscript"), THIRTY_TWO_LANES);
        Files.writeString(folder.resolve("b.amber"), "#!amber\nRUN nothing");
        Files.writeString(folder.resolve("c.amber"), "#!amber\nDEVICE_FEATURE sparseBinding");
        Files.writeString(folder.resolve(".lock.amber"), "");
        List<DynamicTest> tests = ScriptTests.in(folder).on(Device.DEFAULT).toList();
        assertEquals(
                List.of("a.vkscript", "b.amber", "c.amber"),
                tests.stream().map(DynamicTest::getDisplayName).toList());
        tests.get(0).getExecutable().execute();
        String message =
                assertThrows(AssertionError.class, tests.get(1).getExecutable()).getMessage();
        assertTrue(message.contains("2 | RUN nothing"), message);
        assertThrows(TestAbortedException.class, tests.get(2).getExecutable());
    }

    @Test
    void sweepsTheSizesAskedFor() throws Throwable {
        ScriptTests script = ScriptTests.in(Files.writeString(folder.resolve("a.vkscript"), THIRTY_TWO_LANES));
        script.acrossDevices(32).toList().getFirst().getExecutable().execute();
        DynamicTest everywhere = script.acrossDevices().toList().getFirst();
        String message =
                assertThrows(AssertionError.class, everywhere.getExecutable()).getMessage();
        assertTrue(message.contains("error[subgroup-size]"), message);
    }

    @Test
    void aTimeoutMayBeEndlessButNotZero() throws Throwable {
        ScriptTests script = ScriptTests.in(Files.writeString(folder.resolve("a.vkscript"), THIRTY_TWO_LANES));
        ScriptTests patient = script.withTimeout(ChronoUnit.FOREVER.getDuration());
        patient.on(Device.DEFAULT).toList().getFirst().getExecutable().execute();
        patient.acrossDevices(32).toList().getFirst().getExecutable().execute();
        assertThrows(IllegalArgumentException.class, () -> script.withTimeout(Duration.ZERO));
    }

    @Test
    void refusesAFolderWithoutScripts() {
        assertThrows(LanewiseException.class, () -> ScriptTests.in(folder).acrossDevices());
        assertThrows(
                LanewiseException.class,
                () -> ScriptTests.in(folder.resolve("absent")).acrossDevices());
    }
}
