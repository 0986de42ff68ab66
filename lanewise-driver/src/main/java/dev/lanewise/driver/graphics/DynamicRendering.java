package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK12.VK_RESOLVE_MODE_NONE;

import dev.lanewise.check.sync.RenderPass;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.image.ImageViewObject;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Channel;
import dev.lanewise.image.ImageShape;
import dev.lanewise.raster.Rectangle;
import dev.lanewise.report.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkRenderingAttachmentInfo;
import org.lwjgl.vulkan.VkRenderingInfo;

/** Reads a {@code VkRenderingInfo} as a render pass with one subpass. */
final class DynamicRendering {
    private final VkRenderingInfo info;
    private final List<ImageViewObject> views = new ArrayList<>();
    private final List<RenderPassLayout.Attachment> attachments = new ArrayList<>();
    private final List<List<Integer>> clearValues = new ArrayList<>();
    private final List<RenderPassLayout.Resolve> resolves = new ArrayList<>();

    DynamicRendering(VkRenderingInfo info) {
        this.info = info;
    }

    RenderPassBegin begin() {
        List<RenderPass.Reference> colors = Pointers.list(
                Arguments.atMost(
                        info.colorAttachmentCount(),
                        DeviceProperties.MAX_COLOR_ATTACHMENTS,
                        "colorAttachmentCount",
                        "VUID-VkRenderingInfo-colorAttachmentCount-06106"),
                Pointers.member(info, VkRenderingInfo.PCOLORATTACHMENTS),
                VkRenderingAttachmentInfo.SIZEOF,
                at -> read(at, null));
        RenderPass.Reference depth = read(Pointers.member(info, VkRenderingInfo.PDEPTHATTACHMENT), Channel.DEPTH);
        RenderPass.Reference stencil = read(Pointers.member(info, VkRenderingInfo.PSTENCILATTACHMENT), Channel.STENCIL);
        if (depth.attachment() >= 0
                && stencil.attachment() >= 0
                && !views.get(depth.attachment()).equals(views.get(stencil.attachment()))) {
            throw new InvalidUsage(
                    "VUID-VkRenderingInfo-pDepthAttachment-06085",
                    "the depth and the stencil attachment are different views");
        }
        Rectangle area = Arguments.rectangle(info.renderArea());
        if (!Rectangle.of(0, 0, ImageShape.MAX_EXTENT, ImageShape.MAX_EXTENT).contains(area)) {
            int rule =
                    area.left() < 0 ? 6077 : area.top() < 0 ? 6078 : area.right() > ImageShape.MAX_EXTENT ? 7815 : 7816;
            throw new InvalidUsage(
                    Kind.OUT_OF_BOUNDS,
                    "VUID-VkRenderingInfo-pNext-0" + rule,
                    "the render area, " + area + ", reaches outside any framebuffer");
        }
        int viewMask = RenderPassLayout.viewMask(info.viewMask());
        if (viewMask == 0 && info.layerCount() == 0) {
            throw new InvalidUsage(
                    "VUID-VkRenderingInfo-viewMask-06069", "there is neither a layer nor a view to render");
        }
        int layers = viewMask != 0
                ? 1
                : Arguments.atMost(
                        info.layerCount(),
                        ImageShape.MAX_LAYERS,
                        "layerCount",
                        "VUID-VkRenderingInfo-layerCount-07817");
        RenderPassLayout.Subpass subpass =
                new RenderPassLayout.Subpass(viewMask, colors, depth, stencil, List.of(), resolves);
        RenderPassLayout layout = new RenderPassLayout(views.size(), attachments, List.of(subpass), List.of());
        return new RenderPassBegin(layout, null, null, views, area, layers, clearValues, info.flags());
    }

    private RenderPass.Reference read(long address, @Nullable Channel aspect) {
        VkRenderingAttachmentInfo given = VkRenderingAttachmentInfo.createSafe(address);
        if (given == null || given.imageView() == VK_NULL_HANDLE) {
            return RenderPassLayout.UNUSED;
        }
        RenderPass.Reference rendered = add(
                given.imageView(),
                aspect,
                RenderPass.Op.ofLoadOp(given.loadOp()),
                RenderPass.Op.ofStoreOp(given.storeOp()),
                given.imageLayout());
        clearValues.add(Arguments.clearValue(address + VkRenderingAttachmentInfo.CLEARVALUE));
        if (given.resolveMode() != VK_RESOLVE_MODE_NONE && given.resolveImageView() != VK_NULL_HANDLE) {
            RenderPass.Reference target = add(
                    given.resolveImageView(),
                    aspect,
                    RenderPass.Op.NONE,
                    RenderPass.Op.KEEP,
                    given.resolveImageLayout());
            clearValues.add(List.of());
            resolves.add(new RenderPassLayout.Resolve(
                    rendered.attachment(),
                    target,
                    aspect == null ? null : RenderPassLayout.resolveMode(given.resolveMode())));
        }
        return rendered;
    }

    private RenderPass.Reference add(
            long view, @Nullable Channel aspect, RenderPass.Op load, RenderPass.Op store, int layout) {
        attachments.add(new RenderPassLayout.Attachment(views.size(), aspect, load, store, layout, layout));
        views.add(Handles.get(view, ImageViewObject.class));
        return new RenderPass.Reference(attachments.size() - 1, layout);
    }
}
