package dev.lanewise.cli.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.vulkan.KHRCooperativeMatrix.*;
import static org.lwjgl.vulkan.KHRShaderBfloat16.VK_COMPONENT_TYPE_BFLOAT16_KHR;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.cli.exec.Gpu;
import java.nio.IntBuffer;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lwjgl.system.JNI;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.vulkan.VkCooperativeMatrixPropertiesKHR;
import org.lwjgl.vulkan.VkPhysicalDeviceCooperativeMatrixFeaturesKHR;
import org.lwjgl.vulkan.VkPhysicalDeviceFeatures2;
import org.lwjgl.vulkan.VkPhysicalDeviceShaderBfloat16FeaturesKHR;

/** What the driver says of cooperative matrices, asked through the loader. */
class MatrixShapesTest {
    /** Returns M, N, K and the types of A and of the result for each shape. */
    private static List<List<Integer>> shapes(Gpu gpu) {
        long query = vkGetInstanceProcAddr(gpu.instance, "vkGetPhysicalDeviceCooperativeMatrixPropertiesKHR");
        IntBuffer count = gpu.stack.ints(0);
        assertEquals(VK_SUCCESS, JNI.callPPPI(gpu.physical.address(), MemoryUtil.memAddress(count), 0L, query));
        VkCooperativeMatrixPropertiesKHR.Buffer all = VkCooperativeMatrixPropertiesKHR.calloc(count.get(0), gpu.stack);
        assertEquals(
                VK_SUCCESS, JNI.callPPPI(gpu.physical.address(), MemoryUtil.memAddress(count), all.address(), query));
        all.forEach(shape -> assertEquals(VK_SCOPE_SUBGROUP_KHR, shape.scope()));
        return all.stream()
                .map(shape -> List.of(shape.MSize(), shape.NSize(), shape.KSize(), shape.AType(), shape.ResultType()))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"32, 16", "8, 8"})
    void theFirstShapeIsTheCommonestThatTheSubgroupHasLanesFor(String size, int order) {
        try (Gpu gpu = Gpu.open("--subgroup-size", size)) {
            List<List<Integer>> shapes = shapes(gpu);
            assertEquals(
                    List.of(order, order, 16, VK_COMPONENT_TYPE_FLOAT16_KHR, VK_COMPONENT_TYPE_FLOAT16_KHR),
                    shapes.getFirst());
            assertTrue(shapes.contains(
                    List.of(order, order, 32, VK_COMPONENT_TYPE_SINT8_KHR, VK_COMPONENT_TYPE_SINT32_KHR)));
            assertTrue(shapes.contains(
                    List.of(order, order, 16, VK_COMPONENT_TYPE_BFLOAT16_KHR, VK_COMPONENT_TYPE_FLOAT32_KHR)));
        }
    }

    @ParameterizedTest
    @CsvSource({"VK_KHR_cooperative_matrix, false", "VK_KHR_shader_bfloat16, true"})
    void hidingEitherExtensionHidesMatricesOfBfloat16(String hidden, boolean matrices) {
        try (Gpu gpu = Gpu.open("--without", hidden)) {
            VkPhysicalDeviceCooperativeMatrixFeaturesKHR plain = VkPhysicalDeviceCooperativeMatrixFeaturesKHR.calloc(
                            gpu.stack)
                    .sType$Default();
            VkPhysicalDeviceShaderBfloat16FeaturesKHR brain =
                    VkPhysicalDeviceShaderBfloat16FeaturesKHR.calloc(gpu.stack).sType$Default();
            vkGetPhysicalDeviceFeatures2(
                    gpu.physical,
                    VkPhysicalDeviceFeatures2.calloc(gpu.stack)
                            .sType$Default()
                            .pNext(plain)
                            .pNext(brain));
            assertEquals(matrices, plain.cooperativeMatrix());
            assertEquals(!matrices, brain.shaderBFloat16Type());
            assertFalse(brain.shaderBFloat16CooperativeMatrix());
            List<List<Integer>> shapes = shapes(gpu);
            assertEquals(matrices, !shapes.isEmpty());
            assertTrue(shapes.stream().noneMatch(shape -> shape.contains(VK_COMPONENT_TYPE_BFLOAT16_KHR)));
        }
    }
}
