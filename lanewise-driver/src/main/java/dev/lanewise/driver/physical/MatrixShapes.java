package dev.lanewise.driver.physical;

import static org.lwjgl.vulkan.EXTShaderFloat8.*;
import static org.lwjgl.vulkan.KHRCooperativeMatrix.*;
import static org.lwjgl.vulkan.KHRShaderBfloat16.VK_COMPONENT_TYPE_BFLOAT16_KHR;

import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.session.DriverOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.lwjgl.vulkan.VkCooperativeMatrixPropertiesKHR;

/** The multiply-adds of cooperative matrices that the device offers: the shapes that GPUs have, although any runs. */
public final class MatrixShapes {
    private static final int F16 = VK_COMPONENT_TYPE_FLOAT16_KHR;
    private static final int F32 = VK_COMPONENT_TYPE_FLOAT32_KHR;
    private static final int BF16 = VK_COMPONENT_TYPE_BFLOAT16_KHR;
    private static final int U32 = VK_COMPONENT_TYPE_UINT32_KHR;
    private static final int S32 = VK_COMPONENT_TYPE_SINT32_KHR;
    private static final List<Integer> BYTES = List.of(VK_COMPONENT_TYPE_SINT8_KHR, VK_COMPONENT_TYPE_UINT8_KHR);
    private static final List<Integer> FLOAT8 =
            List.of(VK_COMPONENT_TYPE_FLOAT8_E4M3_EXT, VK_COMPONENT_TYPE_FLOAT8_E5M2_EXT);

    /** M, N and K. Programs tend to take the first that suits them, so the commonest leads. */
    private static final int[][] HALVES = {{16, 16, 16}, {16, 8, 16}, {16, 8, 8}, {8, 16, 16}, {8, 8, 16}, {8, 8, 8}};

    private static final int[][] INTEGERS = {{16, 16, 32}, {16, 16, 16}, {16, 8, 32}, {8, 16, 32}, {8, 8, 32}};
    private static final int[][] SMALL_FLOATS = {{16, 16, 32}, {16, 16, 16}, {16, 8, 32}};
    private static final int[][] SINGLES = {{16, 16, 16}, {8, 8, 8}, {4, 4, 4}};

    private final List<Map<String, Object>> shapes = new ArrayList<>();
    private final int most;

    private MatrixShapes(List<String> features, int subgroupSize) {
        this.most = Math.max(subgroupSize, 4);
        if (features.contains("cooperativeMatrix")) {
            addFloats(features);
            addIntegers();
        }
    }

    public static int vkGetPhysicalDeviceCooperativeMatrixPropertiesKHR(
            PhysicalDevice device, Out count, long properties) {
        DriverOptions options = device.session().options();
        MatrixShapes offered = new MatrixShapes(
                Advertised.features(options.without()),
                options.settings().device().subgroupSize());
        return count.enumerate(
                offered.shapes,
                properties,
                VkCooperativeMatrixPropertiesKHR.SIZEOF,
                (shape, at) -> Members.write(VkCooperativeMatrixPropertiesKHR.class, at, shape));
    }

    private void addFloats(List<String> features) {
        add(HALVES, F16, F16, F16, false);
        add(HALVES, F16, F16, F32, false);
        add(SINGLES, F32, F32, F32, false);
        if (features.contains("shaderBFloat16CooperativeMatrix")) {
            add(HALVES, BF16, BF16, F32, false);
            add(HALVES, BF16, BF16, BF16, false);
        }
        for (int a : features.contains("shaderFloat8CooperativeMatrix") ? FLOAT8 : List.<Integer>of()) {
            FLOAT8.forEach(b -> add(SMALL_FLOATS, a, b, F32, false));
            add(SMALL_FLOATS, a, a, F16, false);
        }
    }

    private void addIntegers() {
        for (boolean saturating : List.of(false, true)) {
            BYTES.forEach(a -> BYTES.forEach(b -> add(INTEGERS, a, b, S32, saturating)));
            add(INTEGERS, VK_COMPONENT_TYPE_UINT8_KHR, VK_COMPONENT_TYPE_UINT8_KHR, U32, saturating);
        }
    }

    /** Programs count on a subgroup having a lane for each row and column of a result, as on GPUs. */
    private void add(int[][] sizes, int a, int b, int sum, boolean saturating) {
        for (int[] size : sizes) {
            if (Math.max(size[0], size[1]) <= most) {
                shapes.add(Map.of(
                        "MSIZE",
                        size[0],
                        "NSIZE",
                        size[1],
                        "KSIZE",
                        size[2],
                        "ATYPE",
                        a,
                        "BTYPE",
                        b,
                        "CTYPE",
                        sum,
                        "RESULTTYPE",
                        sum,
                        "SATURATINGACCUMULATION",
                        saturating,
                        "SCOPE",
                        VK_SCOPE_SUBGROUP_KHR));
            }
        }
    }
}
