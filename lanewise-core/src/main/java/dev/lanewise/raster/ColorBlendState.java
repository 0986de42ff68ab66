package dev.lanewise.raster;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code VkPipelineColorBlendStateCreateInfo}.
 *
 * @param attachments by location; the last also holds for the locations after it
 * @param logicOp null where it is not enabled
 */
public record ColorBlendState(
        List<Attachment> attachments, @Nullable LogicOp logicOp, Constants constants) {
    public static final ColorBlendState DEFAULT =
            new ColorBlendState(List.of(Attachment.DEFAULT), null, Constants.ZERO);

    /**
     * {@code VkPipelineColorBlendAttachmentState}.
     *
     * @param colorWriteMask bits 0 to 3 for red, green, blue and alpha
     */
    public record Attachment(boolean blendEnable, Equation color, Equation alpha, int colorWriteMask) {
        public static final Attachment DEFAULT = new Attachment(false, Equation.REPLACE, Equation.REPLACE, 0xF);
    }

    public record Equation(BlendFactor srcFactor, BlendFactor dstFactor, BlendOp op) {
        public static final Equation REPLACE = new Equation(BlendFactor.ONE, BlendFactor.ZERO, BlendOp.ADD);

        public boolean readsConstants() {
            return op != BlendOp.MIN && op != BlendOp.MAX && (srcFactor.isConstant() || dstFactor.isConstant());
        }

        /** Returns whether the result depends on what the attachment holds. */
        public boolean readsDestination() {
            return op == BlendOp.MIN
                    || op == BlendOp.MAX
                    || dstFactor != BlendFactor.ZERO
                    || srcFactor.readsDestination();
        }
    }

    public record Constants(float red, float green, float blue, float alpha) {
        public static final Constants ZERO = new Constants(0, 0, 0, 0);

        float get(int channel) {
            return channel == 0 ? red : channel == 1 ? green : channel == 2 ? blue : alpha;
        }
    }

    public Attachment at(int location) {
        return attachments.isEmpty() ? Attachment.DEFAULT : attachments.get(Math.min(location, attachments.size() - 1));
    }
}
