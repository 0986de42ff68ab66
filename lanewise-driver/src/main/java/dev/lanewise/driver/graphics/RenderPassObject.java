package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_FORMAT_UNDEFINED;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK11.VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO;
import static org.lwjgl.vulkan.VK12.VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT;
import static org.lwjgl.vulkan.VK12.VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_STENCIL_LAYOUT;
import static org.lwjgl.vulkan.VK12.VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE;
import static org.lwjgl.vulkan.VK13.VK_STRUCTURE_TYPE_MEMORY_BARRIER_2;

import dev.lanewise.check.sync.Barrier;
import dev.lanewise.check.sync.RenderPass;
import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.graphics.RenderPassBuilder.DepthStencilResolve;
import dev.lanewise.driver.graphics.RenderPassBuilder.Ops;
import dev.lanewise.driver.graphics.RenderPassBuilder.Use;
import dev.lanewise.driver.image.ImageViewObject;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.lwjgl.vulkan.VkAttachmentDescription;
import org.lwjgl.vulkan.VkAttachmentDescription2;
import org.lwjgl.vulkan.VkAttachmentDescriptionStencilLayout;
import org.lwjgl.vulkan.VkAttachmentReference;
import org.lwjgl.vulkan.VkAttachmentReference2;
import org.lwjgl.vulkan.VkAttachmentReferenceStencilLayout;
import org.lwjgl.vulkan.VkExtent2D;
import org.lwjgl.vulkan.VkMemoryBarrier2;
import org.lwjgl.vulkan.VkRenderPassCreateInfo;
import org.lwjgl.vulkan.VkRenderPassCreateInfo2;
import org.lwjgl.vulkan.VkRenderPassMultiviewCreateInfo;
import org.lwjgl.vulkan.VkSubpassDependency;
import org.lwjgl.vulkan.VkSubpassDependency2;
import org.lwjgl.vulkan.VkSubpassDescription;
import org.lwjgl.vulkan.VkSubpassDescription2;
import org.lwjgl.vulkan.VkSubpassDescriptionDepthStencilResolve;

/** A {@code VkRenderPass}. */
public final class RenderPassObject extends VulkanObject {
    private final RenderPassLayout layout;
    private final List<Integer> formats;
    private final List<Integer> samples;

    /** Takes the {@code VkFormat} and the samples of each view. */
    RenderPassObject(LogicalDevice device, RenderPassLayout layout, List<Integer> formats, List<Integer> samples) {
        super(device);
        this.layout = layout;
        this.formats = formats;
        this.samples = samples;
    }

    RenderPassLayout layout() {
        return layout;
    }

    RenderTargets targets(int index) {
        if (index < 0 || index >= layout.subpasses().size()) {
            throw new InvalidUsage(
                    "VUID-VkGraphicsPipelineCreateInfo-renderPass-06046",
                    this + " has no subpass " + Integer.toUnsignedString(index));
        }
        RenderPassLayout.Subpass subpass = layout.subpasses().get(index);
        List<Integer> colors = new ArrayList<>();
        for (RenderPass.Reference color : subpass.colors()) {
            colors.add(
                    color.attachment() < 0
                            ? VK_FORMAT_UNDEFINED
                            : formats.get(
                                    layout.attachments().get(color.attachment()).view()));
        }
        return new RenderTargets(
                index,
                subpass.viewMask(),
                colors,
                subpass.depth().attachment() >= 0 || subpass.stencil().attachment() >= 0);
    }

    /** Refuses views that are not what the render pass describes. */
    void requireCompatible(List<ImageViewObject> views) {
        String rule = "VUID-VkRenderPassBeginInfo-renderPass-00904";
        if (views.size() != formats.size()) {
            throw new InvalidUsage(
                    rule, this + " has " + formats.size() + " attachments, but the framebuffer has " + views.size());
        }
        for (int n = 0; n < views.size(); n++) {
            ImageView view = views.get(n).view();
            Format described = Format.byNumber(formats.get(n));
            if (described != null
                    && (!described.name().equals(view.format().name()) || view.samples() != samples.get(n))) {
                throw new InvalidUsage(
                        rule,
                        "attachment " + n + " of " + this + " is " + described + " with " + samples.get(n)
                                + " samples, but " + views.get(n) + " is " + view.format() + " with " + view.samples());
            }
        }
    }

    public static int vkCreateRenderPass(LogicalDevice device, VkRenderPassCreateInfo info, long allocator, Out pass) {
        RenderPassBuilder builder = new RenderPassBuilder();
        for (VkAttachmentDescription each : Pointers.list(
                info.attachmentCount(),
                Pointers.member(info, VkRenderPassCreateInfo.PATTACHMENTS),
                VkAttachmentDescription.SIZEOF,
                VkAttachmentDescription::create)) {
            builder.attachment(
                    each.format(),
                    each.samples(),
                    new Ops(each.loadOp(), each.storeOp(), each.initialLayout(), each.finalLayout()),
                    new Ops(each.stencilLoadOp(), each.stencilStoreOp(), each.initialLayout(), each.finalLayout()));
        }
        VkRenderPassMultiviewCreateInfo multiview = Chain.find(
                info, VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO, VkRenderPassMultiviewCreateInfo::create);
        Iterator<Integer> masks = (multiview == null
                        ? List.<Integer>of()
                        : Pointers.ints(
                                multiview.subpassCount(),
                                Pointers.member(multiview, VkRenderPassMultiviewCreateInfo.PVIEWMASKS)))
                .iterator();
        for (VkSubpassDescription each : Pointers.list(
                info.subpassCount(),
                Pointers.member(info, VkRenderPassCreateInfo.PSUBPASSES),
                VkSubpassDescription.SIZEOF,
                VkSubpassDescription::create)) {
            long resolves = Pointers.member(each, VkSubpassDescription.PRESOLVEATTACHMENTS);
            long depthStencil = Pointers.member(each, VkSubpassDescription.PDEPTHSTENCILATTACHMENT);
            builder.subpass(
                    masks.hasNext() ? masks.next() : 0,
                    uses(each.inputAttachmentCount(), Pointers.member(each, VkSubpassDescription.PINPUTATTACHMENTS)),
                    uses(each.colorAttachmentCount(), Pointers.member(each, VkSubpassDescription.PCOLORATTACHMENTS)),
                    uses(resolves == 0 ? 0 : each.colorAttachmentCount(), resolves),
                    depthStencil == 0 ? Use.NONE : uses(1, depthStencil).getFirst(),
                    DepthStencilResolve.NONE);
        }
        for (VkSubpassDependency each : Pointers.list(
                info.dependencyCount(),
                Pointers.member(info, VkRenderPassCreateInfo.PDEPENDENCIES),
                VkSubpassDependency.SIZEOF,
                VkSubpassDependency::create)) {
            builder.dependency(
                    each.srcSubpass(),
                    each.dstSubpass(),
                    barrier(each.srcStageMask(), each.srcAccessMask(), each.dstStageMask(), each.dstAccessMask()));
        }
        pass.set(builder.build(device));
        return VK_SUCCESS;
    }

    private static List<Use> uses(int count, long array) {
        return Pointers.list(count, array, VkAttachmentReference.SIZEOF, at -> {
            VkAttachmentReference given = VkAttachmentReference.create(at);
            return new Use(given.attachment(), given.layout(), given.layout(), 0);
        });
    }

    private static Barrier barrier(int srcStages, int srcAccess, int dstStages, int dstAccess) {
        return new Barrier(
                Integer.toUnsignedLong(srcStages),
                Integer.toUnsignedLong(srcAccess),
                Integer.toUnsignedLong(dstStages),
                Integer.toUnsignedLong(dstAccess));
    }

    public static int vkCreateRenderPass2(
            LogicalDevice device, VkRenderPassCreateInfo2 info, long allocator, Out pass) {
        RenderPassBuilder builder = new RenderPassBuilder();
        for (VkAttachmentDescription2 each : Pointers.list(
                info.attachmentCount(),
                Pointers.member(info, VkRenderPassCreateInfo2.PATTACHMENTS),
                VkAttachmentDescription2.SIZEOF,
                VkAttachmentDescription2::create)) {
            VkAttachmentDescriptionStencilLayout stencil = Chain.find(
                    each,
                    VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT,
                    VkAttachmentDescriptionStencilLayout::create);
            builder.attachment(
                    each.format(),
                    each.samples(),
                    new Ops(each.loadOp(), each.storeOp(), each.initialLayout(), each.finalLayout()),
                    new Ops(
                            each.stencilLoadOp(),
                            each.stencilStoreOp(),
                            stencil == null ? each.initialLayout() : stencil.stencilInitialLayout(),
                            stencil == null ? each.finalLayout() : stencil.stencilFinalLayout()));
        }
        for (VkSubpassDescription2 each : Pointers.list(
                info.subpassCount(),
                Pointers.member(info, VkRenderPassCreateInfo2.PSUBPASSES),
                VkSubpassDescription2.SIZEOF,
                VkSubpassDescription2::create)) {
            long resolves = Pointers.member(each, VkSubpassDescription2.PRESOLVEATTACHMENTS);
            builder.subpass(
                    each.viewMask(),
                    uses2(each.inputAttachmentCount(), Pointers.member(each, VkSubpassDescription2.PINPUTATTACHMENTS)),
                    uses2(each.colorAttachmentCount(), Pointers.member(each, VkSubpassDescription2.PCOLORATTACHMENTS)),
                    uses2(resolves == 0 ? 0 : each.colorAttachmentCount(), resolves),
                    use2(Pointers.member(each, VkSubpassDescription2.PDEPTHSTENCILATTACHMENT)),
                    depthStencilResolve(each));
        }
        for (VkSubpassDependency2 each : Pointers.list(
                info.dependencyCount(),
                Pointers.member(info, VkRenderPassCreateInfo2.PDEPENDENCIES),
                VkSubpassDependency2.SIZEOF,
                VkSubpassDependency2::create)) {
            VkMemoryBarrier2 wide = Chain.find(each, VK_STRUCTURE_TYPE_MEMORY_BARRIER_2, VkMemoryBarrier2::create);
            builder.dependency(
                    each.srcSubpass(),
                    each.dstSubpass(),
                    wide == null
                            ? barrier(
                                    each.srcStageMask(),
                                    each.srcAccessMask(),
                                    each.dstStageMask(),
                                    each.dstAccessMask())
                            : new Barrier(
                                    wide.srcStageMask(),
                                    wide.srcAccessMask(),
                                    wide.dstStageMask(),
                                    wide.dstAccessMask()));
        }
        pass.set(builder.build(device));
        return VK_SUCCESS;
    }

    private static List<Use> uses2(int count, long array) {
        return Pointers.list(count, array, VkAttachmentReference2.SIZEOF, RenderPassObject::use2);
    }

    private static Use use2(long address) {
        if (address == 0) {
            return Use.NONE;
        }
        VkAttachmentReference2 given = VkAttachmentReference2.create(address);
        VkAttachmentReferenceStencilLayout stencil = Chain.find(
                given,
                VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_STENCIL_LAYOUT,
                VkAttachmentReferenceStencilLayout::create);
        return new Use(
                given.attachment(),
                given.layout(),
                stencil == null ? given.layout() : stencil.stencilLayout(),
                given.aspectMask());
    }

    private static DepthStencilResolve depthStencilResolve(VkSubpassDescription2 subpass) {
        VkSubpassDescriptionDepthStencilResolve given = Chain.find(
                subpass,
                VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE,
                VkSubpassDescriptionDepthStencilResolve::create);
        long target = given == null
                ? 0
                : Pointers.member(given, VkSubpassDescriptionDepthStencilResolve.PDEPTHSTENCILRESOLVEATTACHMENT);
        return given == null || target == 0
                ? DepthStencilResolve.NONE
                : new DepthStencilResolve(use2(target), given.depthResolveMode(), given.stencilResolveMode());
    }

    public static void vkDestroyRenderPass(LogicalDevice device, RenderPassObject pass, long allocator) {
        pass.destroy();
    }

    public static void vkGetRenderAreaGranularity(LogicalDevice device, RenderPassObject pass, VkExtent2D granularity) {
        granularity.set(1, 1);
    }
}
