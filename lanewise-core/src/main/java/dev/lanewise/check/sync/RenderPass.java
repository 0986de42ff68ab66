package dev.lanewise.check.sync;

import java.util.List;
import java.util.stream.Stream;

/** A render pass instance, as far as memory goes. Dynamic rendering is one subpass without dependencies or transitions. */
public record RenderPass(List<Attachment> attachments, List<Subpass> subpasses, List<SubpassDependency> dependencies) {
    /** {@code VK_SUBPASS_EXTERNAL}. */
    public static final int EXTERNAL = -1;

    /** A load or store operation. {@code KEEP} is {@code LOAD} or {@code STORE}. */
    public enum Op {
        KEEP,
        CLEAR,
        DONT_CARE,
        NONE;

        public static Op ofLoadOp(int vkAttachmentLoadOp) {
            return switch (vkAttachmentLoadOp) {
                case 0 -> KEEP;
                case 1 -> CLEAR;
                case 2 -> DONT_CARE;
                default -> NONE;
            };
        }

        public static Op ofStoreOp(int vkAttachmentStoreOp) {
            return vkAttachmentStoreOp == 0 ? KEEP : vkAttachmentStoreOp == 1 ? DONT_CARE : NONE;
        }
    }

    /**
     * One aspect of an attachment: depth and stencil are two of these.
     *
     * @param subresources all that its view holds, which a transition changes
     * @param area the render area in the layers that are rendered
     * @param initialLayout a {@code VkImageLayout}, as is {@code finalLayout}
     */
    public record Attachment(
            MemoryRegion subresources, MemoryRegion area, Op load, Op store, int initialLayout, int finalLayout) {}

    /** A subpass's use of an attachment, by its index, in a {@code VkImageLayout}. */
    public record Reference(int attachment, int layout) {}

    /**
     * The attachments of one subpass.
     *
     * @param rendered its colour, depth and stencil attachments
     * @param resolved those that it resolves into
     */
    public record Subpass(List<Reference> rendered, List<Reference> inputs, List<Reference> resolved) {
        List<Reference> all() {
            return Stream.of(rendered, resolved, inputs).flatMap(List::stream).toList();
        }

        boolean uses(int attachment) {
            return has(all(), attachment);
        }

        static boolean has(List<Reference> references, int attachment) {
            return references.stream().anyMatch(reference -> reference.attachment() == attachment);
        }
    }

    public record SubpassDependency(int srcSubpass, int dstSubpass, Barrier barrier) {}
}
