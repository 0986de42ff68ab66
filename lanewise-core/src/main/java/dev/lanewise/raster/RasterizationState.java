package dev.lanewise.raster;

import org.jspecify.annotations.Nullable;

/**
 * {@code VkPipelineRasterizationStateCreateInfo}.
 *
 * @param depthBias null where it is not enabled
 */
public record RasterizationState(
        boolean depthClampEnable,
        boolean rasterizerDiscardEnable,
        PolygonMode polygonMode,
        CullMode cullMode,
        FrontFace frontFace,
        @Nullable DepthBias depthBias,
        float lineWidth) {
    public static final RasterizationState DEFAULT =
            new RasterizationState(false, false, PolygonMode.FILL, CullMode.NONE, FrontFace.COUNTER_CLOCKWISE, null, 1);

    public record DepthBias(float constantFactor, float clamp, float slopeFactor) {}
}
