package dev.lanewise.raster;

import org.jspecify.annotations.Nullable;

/**
 * {@code VkPipelineColorBlendAttachmentState}, which holds for every attachment, and the logic operation. The blend
 * constants are zero.
 *
 * @param colorWriteMask bits 0 to 3 for red, green, blue and alpha
 * @param logicOp null where it is not enabled
 */
public record ColorBlendState(
        boolean blendEnable,
        Equation color,
        Equation alpha,
        int colorWriteMask,
        @Nullable LogicOp logicOp) {
    public static final ColorBlendState DEFAULT =
            new ColorBlendState(false, Equation.REPLACE, Equation.REPLACE, 0xF, null);

    public record Equation(BlendFactor srcFactor, BlendFactor dstFactor, BlendOp op) {
        public static final Equation REPLACE = new Equation(BlendFactor.ONE, BlendFactor.ZERO, BlendOp.ADD);
    }
}
