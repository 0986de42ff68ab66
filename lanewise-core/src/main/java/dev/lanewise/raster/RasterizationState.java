package dev.lanewise.raster;

import org.jspecify.annotations.Nullable;

/**
 * {@code VkPipelineRasterizationStateCreateInfo}, and what extensions add to it.
 *
 * @param depthClipEnable without {@code VK_EXT_depth_clip_enable}, the opposite of {@code depthClampEnable}
 * @param negativeOneToOne whether the view volume starts at z = -w, as with {@code VK_EXT_depth_clip_control}
 * @param depthBias null where it is not enabled
 * @param bresenhamLines whether lines follow the diamond-exit rule, rather than being rectangles
 * @param lastVertexProvokes as with {@code VK_EXT_provoking_vertex}
 */
public record RasterizationState(
        boolean depthClampEnable,
        boolean depthClipEnable,
        boolean negativeOneToOne,
        boolean rasterizerDiscardEnable,
        PolygonMode polygonMode,
        CullMode cullMode,
        FrontFace frontFace,
        @Nullable DepthBias depthBias,
        float lineWidth,
        boolean bresenhamLines,
        boolean lastVertexProvokes) {
    /** The largest point size and line width, in pixels. Both are at least 1. */
    public static final float MAX_WIDTH = 1024;

    public static final RasterizationState DEFAULT = new RasterizationState(
            false,
            true,
            false,
            false,
            PolygonMode.FILL,
            CullMode.NONE,
            FrontFace.COUNTER_CLOCKWISE,
            null,
            1,
            false,
            false);

    public record DepthBias(float constantFactor, float clamp, float slopeFactor) {}
}
