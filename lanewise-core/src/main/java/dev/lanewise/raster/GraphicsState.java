package dev.lanewise.raster;

import org.jspecify.annotations.Nullable;

/**
 * The fixed-function state after primitive assembly. The number of samples is the framebuffer's.
 *
 * @param viewport null for the whole framebuffer
 * @param sampleShadingEnable shades every sample, whether or not the shader asks for it
 * @param depthRangeUnrestricted whether float depth attachments take values outside [0, 1], as with {@code
 *     VK_EXT_depth_range_unrestricted}
 */
public record GraphicsState(
        @Nullable Viewport viewport,
        RasterizationState rasterization,
        DepthStencilState depthStencil,
        ColorBlendState colorBlend,
        boolean sampleShadingEnable,
        boolean depthRangeUnrestricted) {
    public static final GraphicsState DEFAULT = new GraphicsState(
            null, RasterizationState.DEFAULT, DepthStencilState.DEFAULT, ColorBlendState.DEFAULT, false, false);
}
