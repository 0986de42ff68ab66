package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_STENCIL_FACE_BACK_BIT;
import static org.lwjgl.vulkan.VK10.VK_STENCIL_FACE_FRONT_BIT;

import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.command.CommandBuffer;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.image.CompareOp;
import dev.lanewise.raster.ColorBlendState;
import dev.lanewise.raster.CullMode;
import dev.lanewise.raster.FrontFace;
import dev.lanewise.raster.LogicOp;
import dev.lanewise.raster.RasterizationState;
import dev.lanewise.raster.StencilOp;
import dev.lanewise.raster.Topology;
import java.util.List;
import java.util.function.Function;
import org.lwjgl.system.MemoryUtil;

/** The commands that set dynamic state. */
public final class DynamicState {
    private DynamicState() {}

    private static <T> void set(CommandBuffer buffer, StateKey<T> key, T value) {
        buffer.add(execution -> GraphicsContext.of(execution).changeState().set(key, value));
    }

    private static <T> void setAll(CommandBuffer buffer, List<StateKey<T>> keys, int first, List<T> values) {
        Arguments.atMost(first, keys.size(), "the first index", null);
        Arguments.atMost(first + values.size(), keys.size(), "the number of viewports", null);
        buffer.add(execution -> GraphicsContext.of(execution).changeState().setAll(keys, first, values));
    }

    private static <T> void setFaces(
            CommandBuffer buffer, int faces, Function<StateKey.Face, StateKey<T>> key, T value) {
        if ((faces & VK_STENCIL_FACE_FRONT_BIT) != 0) {
            set(buffer, key.apply(StateKey.FRONT), value);
        }
        if ((faces & VK_STENCIL_FACE_BACK_BIT) != 0) {
            set(buffer, key.apply(StateKey.BACK), value);
        }
    }

    public static void vkCmdSetViewport(CommandBuffer buffer, int first, int count, long viewports) {
        setAll(buffer, StateKey.VIEWPORTS, first, Arguments.viewports(count, viewports));
    }

    public static void vkCmdSetViewportWithCount(CommandBuffer buffer, int count, long viewports) {
        vkCmdSetViewport(buffer, 0, count, viewports);
        set(buffer, StateKey.VIEWPORT_COUNT, count);
    }

    public static void vkCmdSetScissor(CommandBuffer buffer, int first, int count, long scissors) {
        setAll(buffer, StateKey.SCISSORS, first, Arguments.rectangles(count, scissors));
    }

    public static void vkCmdSetScissorWithCount(CommandBuffer buffer, int count, long scissors) {
        vkCmdSetScissor(buffer, 0, count, scissors);
        set(buffer, StateKey.SCISSOR_COUNT, count);
    }

    public static void vkCmdSetVertexInputEXT(
            CommandBuffer buffer, int bindingCount, long bindings, int attributeCount, long attributes) {
        VertexInput input = VertexInput.of(bindingCount, bindings, attributeCount, attributes);
        set(buffer, StateKey.VERTEX_INPUT, input);
        buffer.add(execution -> GraphicsContext.of(execution).vertexBuffers().takeStrides(input));
    }

    public static void vkCmdSetPrimitiveTopology(CommandBuffer buffer, int topology) {
        set(buffer, StateKey.TOPOLOGY, Arguments.of(Topology.class, topology));
    }

    public static void vkCmdSetPrimitiveRestartEnable(CommandBuffer buffer, int enable) {
        set(buffer, StateKey.PRIMITIVE_RESTART, enable != 0);
    }

    /** No pipeline has a tessellation shader, so none reads this. */
    public static void vkCmdSetPatchControlPointsEXT(CommandBuffer buffer, int points) {}

    public static void vkCmdSetRasterizerDiscardEnable(CommandBuffer buffer, int enable) {
        set(buffer, StateKey.RASTERIZER_DISCARD, enable != 0);
    }

    public static void vkCmdSetCullMode(CommandBuffer buffer, int mode) {
        set(buffer, StateKey.CULL_MODE, Arguments.of(CullMode.class, mode));
    }

    public static void vkCmdSetFrontFace(CommandBuffer buffer, int face) {
        set(buffer, StateKey.FRONT_FACE, Arguments.of(FrontFace.class, face));
    }

    public static void vkCmdSetLineWidth(CommandBuffer buffer, float width) {
        set(buffer, StateKey.LINE_WIDTH, width);
    }

    /** No pipeline can enable stippled lines, so none reads this. */
    public static void vkCmdSetLineStippleEXT(CommandBuffer buffer, int factor, int pattern) {}

    public static void vkCmdSetDepthBiasEnable(CommandBuffer buffer, int enable) {
        set(buffer, StateKey.DEPTH_BIAS_ENABLE, enable != 0);
    }

    public static void vkCmdSetDepthBias(CommandBuffer buffer, float constant, float clamp, float slope) {
        set(buffer, StateKey.DEPTH_BIAS, new RasterizationState.DepthBias(constant, clamp, slope));
    }

    public static void vkCmdSetDepthTestEnable(CommandBuffer buffer, int enable) {
        set(buffer, StateKey.DEPTH_TEST, enable != 0);
    }

    public static void vkCmdSetDepthWriteEnable(CommandBuffer buffer, int enable) {
        set(buffer, StateKey.DEPTH_WRITE, enable != 0);
    }

    public static void vkCmdSetDepthCompareOp(CommandBuffer buffer, int op) {
        set(buffer, StateKey.DEPTH_COMPARE, Arguments.of(CompareOp.class, op));
    }

    public static void vkCmdSetDepthBoundsTestEnable(CommandBuffer buffer, int enable) {
        set(buffer, StateKey.DEPTH_BOUNDS_TEST, enable != 0);
    }

    public static void vkCmdSetDepthBounds(CommandBuffer buffer, float min, float max) {
        set(buffer, StateKey.DEPTH_BOUNDS, new StateKey.DepthBounds(min, max));
    }

    public static void vkCmdSetStencilTestEnable(CommandBuffer buffer, int enable) {
        set(buffer, StateKey.STENCIL_TEST, enable != 0);
    }

    public static void vkCmdSetStencilOp(
            CommandBuffer buffer, int faces, int fail, int pass, int depthFail, int compare) {
        setFaces(buffer, faces, StateKey.Face::ops, stencilOps(fail, pass, depthFail, compare));
    }

    static StateKey.StencilOps stencilOps(int fail, int pass, int depthFail, int compare) {
        return new StateKey.StencilOps(
                Arguments.of(StencilOp.class, fail),
                Arguments.of(StencilOp.class, pass),
                Arguments.of(StencilOp.class, depthFail),
                Arguments.of(CompareOp.class, compare));
    }

    public static void vkCmdSetStencilCompareMask(CommandBuffer buffer, int faces, int mask) {
        setFaces(buffer, faces, StateKey.Face::compareMask, mask);
    }

    public static void vkCmdSetStencilWriteMask(CommandBuffer buffer, int faces, int mask) {
        setFaces(buffer, faces, StateKey.Face::writeMask, mask);
    }

    public static void vkCmdSetStencilReference(CommandBuffer buffer, int faces, int reference) {
        setFaces(buffer, faces, StateKey.Face::reference, reference);
    }

    public static void vkCmdSetLogicOpEXT(CommandBuffer buffer, int op) {
        set(buffer, StateKey.LOGIC_OP, Arguments.of(LogicOp.class, op));
    }

    public static void vkCmdSetBlendConstants(CommandBuffer buffer, long constants) {
        set(buffer, StateKey.BLEND_CONSTANTS, blendConstants(constants));
    }

    static ColorBlendState.Constants blendConstants(long address) {
        List<Float> rgba = Pointers.list(4, address, Float.BYTES, MemoryUtil::memGetFloat);
        return new ColorBlendState.Constants(rgba.get(0), rgba.get(1), rgba.get(2), rgba.get(3));
    }

    public static void vkCmdSetColorWriteEnableEXT(CommandBuffer buffer, int count, long enables) {
        set(buffer, StateKey.COLOR_WRITE_ENABLES, colorWriteEnables(count, enables));
    }

    static int colorWriteEnables(int count, long array) {
        List<Integer> enables = Pointers.ints(
                Arguments.atMost(count, DeviceProperties.MAX_COLOR_ATTACHMENTS, "attachmentCount", null), array);
        int bits = 0;
        for (int n = 0; n < count; n++) {
            bits |= (enables.get(n) != 0 ? 1 : 0) << n;
        }
        return bits;
    }
}
