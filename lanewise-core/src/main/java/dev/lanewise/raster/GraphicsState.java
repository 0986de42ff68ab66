package dev.lanewise.raster;

import java.util.List;

/**
 * The fixed-function state after primitive assembly. The number of samples is the framebuffer's.
 *
 * @param viewports by {@code ViewportIndex}; none stands for one over the whole framebuffer
 * @param scissors by {@code ViewportIndex}; a viewport that has none is not scissored
 * @param depthRangeUnrestricted whether float depth attachments take values outside [0, 1], as with {@code
 *     VK_EXT_depth_range_unrestricted}
 */
public record GraphicsState(
        List<Viewport> viewports,
        List<Rectangle> scissors,
        RasterizationState rasterization,
        MultisampleState multisample,
        DepthStencilState depthStencil,
        ColorBlendState colorBlend,
        boolean depthRangeUnrestricted) {
    public static final int MAX_VIEWPORTS = 16;

    public static final GraphicsState DEFAULT = new GraphicsState(
            List.of(),
            List.of(),
            RasterizationState.DEFAULT,
            MultisampleState.DEFAULT,
            DepthStencilState.DEFAULT,
            ColorBlendState.DEFAULT,
            false);
}
