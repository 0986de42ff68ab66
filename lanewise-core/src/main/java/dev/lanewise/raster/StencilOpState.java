package dev.lanewise.raster;

import dev.lanewise.image.CompareOp;

/** {@code VkStencilOpState}. */
public record StencilOpState(
        StencilOp failOp,
        StencilOp passOp,
        StencilOp depthFailOp,
        CompareOp compareOp,
        int compareMask,
        int writeMask,
        int reference) {
    public static final StencilOpState DEFAULT =
            new StencilOpState(StencilOp.KEEP, StencilOp.KEEP, StencilOp.KEEP, CompareOp.ALWAYS, 0xFF, 0xFF, 0);

    boolean writes() {
        return (writeMask & 0xFF) != 0
                && (failOp != StencilOp.KEEP || passOp != StencilOp.KEEP || depthFailOp != StencilOp.KEEP);
    }
}
