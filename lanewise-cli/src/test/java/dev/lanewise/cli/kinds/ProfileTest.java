package dev.lanewise.cli.kinds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lwjgl.vulkan.VK10.vkGetPhysicalDeviceProperties;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lwjgl.vulkan.VkPhysicalDeviceLimits;
import org.lwjgl.vulkan.VkPhysicalDeviceProperties;

/** The values are those of Vulkan's table of required limits, and of the two profiles' own files. */
class ProfileTest {
    @ParameterizedTest
    @CsvSource({
        "--profile=minimum, 16384, 128, 256, 4",
        "--profile=android, 16384, 128, 512, 4",
        "--profile=roadmap, 16384, 256, 256, 7",
        "--check, 32768, 1024, 2048, 8"
    })
    void theDriverAdvertisesAProfile(String option, int shared, int width, int side3d, int attachments) {
        try (Gpu gpu = Gpu.open(option)) {
            VkPhysicalDeviceProperties properties = VkPhysicalDeviceProperties.calloc(gpu.stack);
            vkGetPhysicalDeviceProperties(gpu.physical, properties);
            VkPhysicalDeviceLimits limits = properties.limits();

            assertEquals(
                    List.of(shared, width, side3d, attachments, 128),
                    List.of(
                            limits.maxComputeSharedMemorySize(),
                            limits.maxComputeWorkGroupSize(0),
                            limits.maxImageDimension3D(),
                            limits.maxColorAttachments(),
                            limits.maxPushConstantsSize()));
        }
    }

    @Test
    void aProgramThatIgnoresItGetsAnError() {
        try (Gpu gpu = Gpu.open("--check", "--profile=android")) {
            Gpu.Kernel kernel = gpu.kernel("""
                    layout(local_size_x = 256) in;
                    layout(binding = 0) buffer Data { uint first; };
                    void main() { if (gl_LocalInvocationIndex == 0) first = 1; }
                    """);
            gpu.dispatch(kernel, 1, gpu.buffer(0));
            gpu.finish();

            assertEquals(Severity.ERROR, gpu.finding(Kind.DEVICE_LIMIT).severity());
        }
    }
}
