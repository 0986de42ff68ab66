package dev.lanewise.bench;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lanewise.bench.vulkan.Driver;
import dev.lanewise.bench.vulkan.DriverException;
import dev.lanewise.bench.work.Draw;
import dev.lanewise.bench.work.Job;
import dev.lanewise.bench.work.Suite;
import dev.lanewise.bench.work.Workload;
import dev.lanewise.device.Device;
import dev.lanewise.device.Layout;
import dev.lanewise.pipeline.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Lanewise gives what a real driver gives. */
class DifferentialTest {
    static Stream<Named<Workload>> workloads() {
        return Stream.of("kernels", "src/test/differential")
                .flatMap(folder -> Suite.read(Path.of(folder)).stream())
                .map(workload -> Named.of(workload.name(), workload));
    }

    static Driver driverOrSkip() {
        try {
            return Driver.open();
        } catch (DriverException e) {
            return abort(e.getMessage());
        }
    }

    @ParameterizedTest
    @MethodSource("workloads")
    void outputsAgree(Workload workload) {
        int[] expected;
        try (Driver driver = driverOrSkip()) {
            boolean mesh = workload instanceof Draw draw && draw.usesMeshShader();
            assumeTrue(!mesh || driver.hasMeshShaders(), driver.name() + " lacks VK_EXT_mesh_shader");
            expected = outputOf(Jobs.on(driver, workload));
        }
        assertFalse(workload.agree(expected, new int[expected.length]), "an output of zeros would pass");
        assertTrue(workload.agree(expected, outputOn(Device.DEFAULT, workload)));
    }

    @Test
    void kernelsWithSubgroupOperationsGiveOneOutputOnAnyDevice() {
        Device other = Device.DEFAULT.withSubgroupSize(4).withLayout(Layout.SHUFFLED);
        for (Workload workload : Suite.read(Path.of("kernels"))) {
            if (List.of("radix", "softmax", "compact").contains(workload.name())) {
                assertTrue(
                        workload.agree(outputOn(Device.DEFAULT, workload), outputOn(other, workload)), workload.name());
            }
        }
    }

    private static int[] outputOn(Device device, Workload workload) {
        return outputOf(Jobs.onLanewise(() -> Settings.DEFAULT.withDevice(device), workload));
    }

    private static int[] outputOf(Job job) {
        job.compile().run();
        return job.output();
    }
}
