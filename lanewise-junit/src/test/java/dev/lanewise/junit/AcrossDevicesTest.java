package dev.lanewise.junit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import dev.lanewise.Shader;
import dev.lanewise.device.Device;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.source.ShaderCompiler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

class AcrossDevicesTest {
    @Disabled("These fail on purpose, in a launcher of their own")
    static class Failing {
        private static final Shader SIZE = ShaderCompiler.DEFAULT.compile("size.comp", """
                #version 450
                #extension GL_KHR_shader_subgroup_basic : require
                layout(binding = 0) buffer Out { uint size; };
                void main() { size = gl_SubgroupSize; }
                """);

        @AcrossDevices(subgroupSizes = {32, 64})
        void assumesThirtyTwoLanes(Device device) {
            int[] size = {0};
            SIZE.dispatch(1).bind(0, size).on(device).run();
            assertEquals(32, size[0]);
        }

        @AcrossDevices(subgroupSizes = 4)
        void doesNotCompile(@TempDir Path folder) throws IOException {
            ShaderCompiler.DEFAULT.compile(
                    Files.writeString(folder.resolve("a.comp"), "#version 450\nvoid main() { oops; }"));
        }

        @AcrossDevices(subgroupSizes = 24)
        void asksForAnImpossibleSize(Device device) {
            assertEquals(24, device.subgroupSize());
        }
    }

    @Test
    void failsOnJustTheDevicesWhereTheTestDoes() {
        TestExecutionSummary summary = run("assumesThirtyTwoLanes", Device.class);
        assertTrue(summary.getTestsSucceededCount() > 1);
        assertEquals(summary.getTestsSucceededCount(), summary.getTestsFailedCount());
        for (TestExecutionSummary.Failure failure : summary.getFailures()) {
            String flags = failure.getTestIdentifier().getDisplayName();
            assertTrue(flags.startsWith("--subgroup-size 64 --layout "), flags);
            assertEquals(
                    "on the device " + flags,
                    failure.getException().getSuppressed()[0].getMessage());
        }
    }

    @Test
    void showsTheSourceOfAnError() {
        Throwable failure =
                run("doesNotCompile", Path.class).getFailures().getFirst().getException();
        assertInstanceOf(AssertionError.class, failure);
        assertTrue(failure.getMessage().contains("2 | void main() { oops; }"), failure.getMessage());
    }

    @Test
    void refusesASizeThatVulkanForbids() {
        Throwable failure = run("asksForAnImpossibleSize", Device.class)
                .getFailures()
                .getFirst()
                .getException();
        assertTrue(failure.getMessage().contains("power of two"), failure.getMessage());
    }

    @Test
    void passesWarningsButNotErrors() {
        Finding warning = Finding.of(Kind.DATA_RACE, Severity.WARNING, Location.of("a.comp"), "benign");
        Findings.assertNoErrors(List.of(warning));
        List<Finding> both = List.of(warning, Finding.error(Kind.DATA_RACE, new Location("a.comp", 3), "harmful"));
        String message = assertThrows(AssertionError.class, () -> Findings.assertNoErrors(both))
                .getMessage();
        assertTrue(message.contains("benign") && message.contains("a.comp:3: error[data-race]: harmful"), message);
    }

    private static TestExecutionSummary run(String method, Class<?> parameter) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(selectMethod(Failing.class, method, parameter))
                                .configurationParameter("junit.jupiter.conditions.deactivate", "*DisabledCondition")
                                .build(),
                        listener);
        return listener.getSummary();
    }
}
