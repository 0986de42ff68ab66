package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_ATTACHMENT_UNUSED;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_UNDEFINED;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_DEPTH_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_STENCIL_BIT;
import static org.lwjgl.vulkan.VK10.VK_SUBPASS_EXTERNAL;
import static org.lwjgl.vulkan.VK12.VK_RESOLVE_MODE_NONE;

import dev.lanewise.check.sync.Barrier;
import dev.lanewise.check.sync.RenderPass;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.transfer.Resolves;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the parts of a render pass, from the structures of either generation, into a {@link RenderPassLayout}. */
final class RenderPassBuilder {
    /** An attachment as the program numbers it, with the layout of its colour or depth, and that of its stencil. */
    record Use(int view, int layout, int stencilLayout, int aspects) {
        static final Use NONE = new Use(VK_ATTACHMENT_UNUSED, 0, 0, 0);
    }

    /** The operations and layouts of colour or depth, or of stencil. */
    record Ops(int load, int store, int initialLayout, int finalLayout) {}

    /** The resolve of a subpass's depth and stencil, with a {@code VkResolveModeFlagBits} for each. */
    record DepthStencilResolve(Use target, int depthMode, int stencilMode) {
        static final DepthStencilResolve NONE = new DepthStencilResolve(Use.NONE, 0, 0);
    }

    private final List<Integer> formats = new ArrayList<>();
    private final List<Integer> samples = new ArrayList<>();
    private final List<RenderPassLayout.Attachment> attachments = new ArrayList<>();
    private final List<RenderPassLayout.Subpass> subpasses = new ArrayList<>();
    private final List<RenderPass.SubpassDependency> dependencies = new ArrayList<>();

    void attachment(int vkFormat, int sampleCount, Ops main, Ops stencil) {
        Format format = Format.byNumber(vkFormat);
        if (format == null && vkFormat != VK_FORMAT_UNDEFINED) {
            throw InvalidUsage.unsupported("attachments of format " + vkFormat);
        }
        if (format == null || format.isColor() || format.has(Channel.DEPTH)) {
            add(format == null || format.isColor() ? null : Channel.DEPTH, main);
        }
        if (format != null && format.has(Channel.STENCIL)) {
            add(Channel.STENCIL, stencil);
        }
        formats.add(vkFormat);
        samples.add(sampleCount);
    }

    private void add(@Nullable Channel aspect, Ops ops) {
        attachments.add(new RenderPassLayout.Attachment(
                formats.size(),
                aspect,
                RenderPass.Op.ofLoadOp(ops.load()),
                RenderPass.Op.ofStoreOp(ops.store()),
                ops.initialLayout(),
                ops.finalLayout()));
    }

    /** {@code resolves} has one for each colour attachment, or none. */
    void subpass(
            int viewMask,
            List<Use> inputs,
            List<Use> colors,
            List<Use> resolves,
            Use depthStencil,
            DepthStencilResolve resolve) {
        Arguments.atMost(
                colors.size(),
                DeviceProperties.MAX_COLOR_ATTACHMENTS,
                "colorAttachmentCount",
                "VUID-VkSubpassDescription-colorAttachmentCount-00845");
        List<RenderPass.Reference> read = new ArrayList<>();
        for (Use input : inputs) {
            read.add(reference(input, null));
            read.add(
                    input.aspects() == VK_IMAGE_ASPECT_STENCIL_BIT
                            ? RenderPassLayout.UNUSED
                            : reference(input, Channel.DEPTH));
            read.add(
                    input.aspects() == VK_IMAGE_ASPECT_DEPTH_BIT
                            ? RenderPassLayout.UNUSED
                            : reference(input, Channel.STENCIL));
        }
        read.removeIf(reference -> reference.attachment() < 0);
        List<RenderPassLayout.Resolve> resolved = new ArrayList<>();
        for (int n = 0; n < resolves.size(); n++) {
            resolve(colors.get(n), resolves.get(n), null, null, resolved);
        }
        if (resolve.depthMode() != VK_RESOLVE_MODE_NONE) {
            resolve(
                    depthStencil,
                    resolve.target(),
                    Channel.DEPTH,
                    RenderPassLayout.resolveMode(resolve.depthMode()),
                    resolved);
        }
        if (resolve.stencilMode() != VK_RESOLVE_MODE_NONE) {
            resolve(
                    depthStencil,
                    resolve.target(),
                    Channel.STENCIL,
                    RenderPassLayout.resolveMode(resolve.stencilMode()),
                    resolved);
        }
        subpasses.add(new RenderPassLayout.Subpass(
                RenderPassLayout.viewMask(viewMask),
                colors.stream().map(color -> reference(color, null)).toList(),
                reference(depthStencil, Channel.DEPTH),
                reference(depthStencil, Channel.STENCIL),
                read,
                resolved));
    }

    private void resolve(
            Use source,
            Use target,
            @Nullable Channel aspect,
            Resolves.@Nullable Mode mode,
            List<RenderPassLayout.Resolve> into) {
        RenderPass.Reference from = reference(source, aspect);
        RenderPass.Reference to = reference(target, aspect);
        if (from.attachment() >= 0 && to.attachment() >= 0) {
            into.add(new RenderPassLayout.Resolve(from.attachment(), to, mode));
        }
    }

    /** Returns one aspect of what is used, which is unused if its format lacks that. */
    private RenderPass.Reference reference(Use use, @Nullable Channel aspect) {
        if (use.view() != VK_ATTACHMENT_UNUSED && (use.view() < 0 || use.view() >= formats.size())) {
            throw new InvalidUsage(
                    "VUID-VkRenderPassCreateInfo-attachment-00834",
                    "a subpass uses attachment " + Integer.toUnsignedString(use.view()) + ", but the render pass has "
                            + formats.size());
        }
        for (int n = 0; n < attachments.size(); n++) {
            if (attachments.get(n).view() == use.view() && attachments.get(n).aspect() == aspect) {
                return new RenderPass.Reference(n, aspect == Channel.STENCIL ? use.stencilLayout() : use.layout());
            }
        }
        return RenderPassLayout.UNUSED;
    }

    void dependency(int source, int destination, Barrier barrier) {
        for (int subpass : new int[] {source, destination}) {
            if (subpass < VK_SUBPASS_EXTERNAL || subpass >= subpasses.size()) {
                throw new InvalidUsage(
                        "VUID-VkRenderPassCreateInfo-pDependencies-" + (subpass == source ? "06866" : "06867"),
                        "a dependency names subpass " + Integer.toUnsignedString(subpass) + ", but the render pass has "
                                + subpasses.size());
            }
        }
        dependencies.add(new RenderPass.SubpassDependency(source, destination, barrier));
    }

    RenderPassObject build(LogicalDevice device) {
        if (subpasses.isEmpty()) {
            throw new InvalidUsage(
                    "VUID-VkRenderPassCreateInfo-subpassCount-arraylength", "the render pass has no subpass");
        }
        return new RenderPassObject(
                device, new RenderPassLayout(formats.size(), attachments, subpasses, dependencies), formats, samples);
    }
}
