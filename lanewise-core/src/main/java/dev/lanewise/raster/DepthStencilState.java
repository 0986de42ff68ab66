package dev.lanewise.raster;

import dev.lanewise.image.CompareOp;

/** {@code VkPipelineDepthStencilStateCreateInfo}. */
public record DepthStencilState(
        boolean depthTestEnable,
        boolean depthWriteEnable,
        CompareOp depthCompareOp,
        boolean depthBoundsTestEnable,
        float minDepthBounds,
        float maxDepthBounds,
        boolean stencilTestEnable,
        StencilOpState front,
        StencilOpState back) {
    public static final DepthStencilState DEFAULT = new DepthStencilState(
            false, false, CompareOp.ALWAYS, false, 0, 1, false, StencilOpState.DEFAULT, StencilOpState.DEFAULT);

    /** Returns whether the stencil test may change a value. */
    public boolean writesStencil() {
        return stencilTestEnable && (front.writes() || back.writes());
    }
}
