package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.EXTColorWriteEnable.VK_DYNAMIC_STATE_COLOR_WRITE_ENABLE_EXT;
import static org.lwjgl.vulkan.EXTExtendedDynamicState2.VK_DYNAMIC_STATE_LOGIC_OP_EXT;
import static org.lwjgl.vulkan.EXTVertexInputDynamicState.VK_DYNAMIC_STATE_VERTEX_INPUT_EXT;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_BLEND_CONSTANTS;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_DEPTH_BIAS;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_DEPTH_BOUNDS;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_LINE_WIDTH;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_SCISSOR;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_STENCIL_REFERENCE;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_STENCIL_WRITE_MASK;
import static org.lwjgl.vulkan.VK10.VK_DYNAMIC_STATE_VIEWPORT;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_CULL_MODE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_DEPTH_COMPARE_OP;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_FRONT_FACE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_STENCIL_OP;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE;
import static org.lwjgl.vulkan.VK13.VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT;

import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.CompareOp;
import dev.lanewise.raster.ColorBlendState;
import dev.lanewise.raster.CullMode;
import dev.lanewise.raster.FrontFace;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.LogicOp;
import dev.lanewise.raster.RasterizationState;
import dev.lanewise.raster.Rectangle;
import dev.lanewise.raster.StencilOp;
import dev.lanewise.raster.Topology;
import dev.lanewise.raster.Viewport;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/** Names one piece of a draw's state, whose values are {@code T}s. */
@SuppressWarnings("UnusedTypeParameter") // It types the values in a StateValues.
final class StateKey<T> {
    /** A stencil face's operations. */
    record StencilOps(StencilOp fail, StencilOp pass, StencilOp depthFail, CompareOp compare) {}

    record DepthBounds(float min, float max) {}

    /** The state that each stencil face has. */
    record Face(
            StateKey<StencilOps> ops,
            StateKey<Integer> compareMask,
            StateKey<Integer> writeMask,
            StateKey<Integer> reference) {}

    private static final List<StateKey<?>> ALL = new ArrayList<>();

    static final StateKey<VertexInput> VERTEX_INPUT =
            new StateKey<>("vkCmdSetVertexInputEXT", "None-04914", VK_DYNAMIC_STATE_VERTEX_INPUT_EXT);
    static final StateKey<Topology> TOPOLOGY =
            new StateKey<>("vkCmdSetPrimitiveTopology", "None-07842", VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY);
    static final StateKey<Boolean> PRIMITIVE_RESTART =
            new StateKey<>("vkCmdSetPrimitiveRestartEnable", "None-04879", VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE);
    static final StateKey<Integer> VIEWPORT_COUNT =
            new StateKey<>("vkCmdSetViewportWithCount", "viewportCount-03417", VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT);
    static final StateKey<Integer> SCISSOR_COUNT =
            new StateKey<>("vkCmdSetScissorWithCount", "scissorCount-03418", VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT);
    static final List<StateKey<Viewport>> VIEWPORTS = perViewport(
            "vkCmdSetViewport", "None-07831", VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT);
    static final List<StateKey<Rectangle>> SCISSORS =
            perViewport("vkCmdSetScissor", "None-07832", VK_DYNAMIC_STATE_SCISSOR, VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT);
    static final StateKey<Boolean> RASTERIZER_DISCARD =
            new StateKey<>("vkCmdSetRasterizerDiscardEnable", "None-04876", VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE);
    static final StateKey<CullMode> CULL_MODE =
            new StateKey<>("vkCmdSetCullMode", "None-07840", VK_DYNAMIC_STATE_CULL_MODE);
    static final StateKey<FrontFace> FRONT_FACE =
            new StateKey<>("vkCmdSetFrontFace", "None-07841", VK_DYNAMIC_STATE_FRONT_FACE);
    static final StateKey<Float> LINE_WIDTH =
            new StateKey<>("vkCmdSetLineWidth", "None-07833", VK_DYNAMIC_STATE_LINE_WIDTH);
    static final StateKey<Boolean> DEPTH_BIAS_ENABLE =
            new StateKey<>("vkCmdSetDepthBiasEnable", "None-04877", VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE);
    static final StateKey<RasterizationState.DepthBias> DEPTH_BIAS =
            new StateKey<>("vkCmdSetDepthBias", "None-07834", VK_DYNAMIC_STATE_DEPTH_BIAS);
    static final StateKey<Boolean> DEPTH_TEST =
            new StateKey<>("vkCmdSetDepthTestEnable", "None-07843", VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE);
    static final StateKey<Boolean> DEPTH_WRITE =
            new StateKey<>("vkCmdSetDepthWriteEnable", "None-07844", VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE);
    static final StateKey<CompareOp> DEPTH_COMPARE =
            new StateKey<>("vkCmdSetDepthCompareOp", "None-07845", VK_DYNAMIC_STATE_DEPTH_COMPARE_OP);
    static final StateKey<Boolean> DEPTH_BOUNDS_TEST =
            new StateKey<>("vkCmdSetDepthBoundsTestEnable", "None-07846", VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE);
    static final StateKey<DepthBounds> DEPTH_BOUNDS =
            new StateKey<>("vkCmdSetDepthBounds", "None-07836", VK_DYNAMIC_STATE_DEPTH_BOUNDS);
    static final StateKey<Boolean> STENCIL_TEST =
            new StateKey<>("vkCmdSetStencilTestEnable", "None-07847", VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE);
    static final Face FRONT = face();
    static final Face BACK = face();
    static final StateKey<LogicOp> LOGIC_OP =
            new StateKey<>("vkCmdSetLogicOpEXT", "logicOp-04878", VK_DYNAMIC_STATE_LOGIC_OP_EXT);
    static final StateKey<ColorBlendState.Constants> BLEND_CONSTANTS =
            new StateKey<>("vkCmdSetBlendConstants", "None-07835", VK_DYNAMIC_STATE_BLEND_CONSTANTS);

    /** A bit for each colour attachment. */
    static final StateKey<Integer> COLOR_WRITE_ENABLES =
            new StateKey<>("vkCmdSetColorWriteEnableEXT", "None-07749", VK_DYNAMIC_STATE_COLOR_WRITE_ENABLE_EXT);

    private final int index;
    private final String command;
    private final String rule;
    private final int[] dynamicStates;

    private StateKey(String command, String rule, int... dynamicStates) {
        this.index = ALL.size();
        this.command = command;
        this.rule = rule;
        this.dynamicStates = dynamicStates;
        ALL.add(this);
    }

    private static <T> List<StateKey<T>> perViewport(String command, String rule, int... dynamicStates) {
        List<StateKey<T>> keys = new ArrayList<>();
        for (int n = 0; n < GraphicsState.MAX_VIEWPORTS; n++) {
            keys.add(new StateKey<>(command + (n == 0 ? "" : " for index " + n), rule, dynamicStates));
        }
        return List.copyOf(keys);
    }

    private static Face face() {
        return new Face(
                new StateKey<>("vkCmdSetStencilOp", "None-07848", VK_DYNAMIC_STATE_STENCIL_OP),
                new StateKey<>("vkCmdSetStencilCompareMask", "None-07837", VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK),
                new StateKey<>("vkCmdSetStencilWriteMask", "None-07838", VK_DYNAMIC_STATE_STENCIL_WRITE_MASK),
                new StateKey<>("vkCmdSetStencilReference", "None-07839", VK_DYNAMIC_STATE_STENCIL_REFERENCE));
    }

    static int count() {
        return ALL.size();
    }

    /** Returns the {@link #index} of each key that some {@code VkDynamicState}s make dynamic. */
    static BitSet dynamic(Set<Integer> states) {
        BitSet dynamic = new BitSet();
        for (StateKey<?> key : ALL) {
            for (int state : key.dynamicStates) {
                dynamic.set(key.index, dynamic.get(key.index) || states.contains(state));
            }
        }
        return dynamic;
    }

    int index() {
        return index;
    }

    /** Returns the fault of a draw that needs this state and does not have it. */
    InvalidUsage missing(String draw) {
        return new InvalidUsage(
                "VUID-" + draw + "-" + rule,
                "the pipeline has dynamic state that " + command + " has not set in this command buffer,"
                        + " or not since a pipeline was bound in which that state is static");
    }
}
