package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK12.VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT;
import static org.lwjgl.vulkan.VK12.VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.image.ImageViewObject;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.ImageShape;
import dev.lanewise.raster.Rectangle;
import dev.lanewise.report.Kind;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkFramebufferCreateInfo;
import org.lwjgl.vulkan.VkRenderPassAttachmentBeginInfo;
import org.lwjgl.vulkan.VkRenderPassBeginInfo;

/** A {@code VkFramebuffer}. */
public final class FramebufferObject extends VulkanObject {
    private final Rectangle extent;
    private final int layers;

    /** Null for an imageless one. */
    private final @Nullable List<ImageViewObject> views;

    private FramebufferObject(
            LogicalDevice device, Rectangle extent, int layers, @Nullable List<ImageViewObject> views) {
        super(device);
        this.extent = extent;
        this.layers = layers;
        this.views = views;
    }

    int layers() {
        return layers;
    }

    /** Returns the render area of an instance, or refuses one that reaches outside. */
    Rectangle renderArea(VkRenderPassBeginInfo begin) {
        Rectangle area = Arguments.rectangle(begin.renderArea());
        if (!extent.contains(area)) {
            int rule = area.left() < 0 ? 2850 : area.top() < 0 ? 2851 : area.right() > extent.right() ? 2852 : 2853;
            throw new InvalidUsage(
                    Kind.OUT_OF_BOUNDS,
                    "VUID-VkRenderPassBeginInfo-pNext-0" + rule,
                    "the render area, " + area + ", reaches outside " + this + ", which is " + extent.width() + "x"
                            + extent.height());
        }
        return area;
    }

    /** Returns the views of an instance. */
    List<ImageViewObject> views(VkRenderPassBeginInfo begin) {
        if (views != null) {
            return views;
        }
        VkRenderPassAttachmentBeginInfo given = Chain.find(
                begin, VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO, VkRenderPassAttachmentBeginInfo::create);
        return given == null
                ? List.of()
                : Handles.list(
                        given.attachmentCount(),
                        Pointers.member(given, VkRenderPassAttachmentBeginInfo.PATTACHMENTS),
                        ImageViewObject.class);
    }

    public static int vkCreateFramebuffer(
            LogicalDevice device, VkFramebufferCreateInfo info, long allocator, Out framebuffer) {
        RenderPassObject pass = Handles.get(info.renderPass(), RenderPassObject.class);
        String rule = "VUID-VkFramebufferCreateInfo-";
        if (info.attachmentCount() != pass.layout().views()) {
            throw new InvalidUsage(
                    rule + "attachmentCount-00876",
                    pass + " has " + pass.layout().views() + " attachments, but the framebuffer has "
                            + Integer.toUnsignedString(info.attachmentCount()));
        }
        Arguments.atMost(info.width(), ImageShape.MAX_EXTENT, "the width", rule + "width-00886");
        Arguments.atMost(info.height(), ImageShape.MAX_EXTENT, "the height", rule + "height-00888");
        Arguments.atMost(info.layers(), ImageShape.MAX_LAYERS, "the number of layers", rule + "layers-00890");
        if (info.layers() == 0) {
            throw new InvalidUsage(rule + "layers-00889", "the framebuffer has no layer");
        }
        List<ImageViewObject> views = (info.flags() & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) != 0
                ? null
                : Handles.list(
                        info.attachmentCount(),
                        Pointers.member(info, VkFramebufferCreateInfo.PATTACHMENTS),
                        ImageViewObject.class);
        framebuffer.set(
                new FramebufferObject(device, Rectangle.of(0, 0, info.width(), info.height()), info.layers(), views));
        return VK_SUCCESS;
    }

    public static void vkDestroyFramebuffer(LogicalDevice device, FramebufferObject framebuffer, long allocator) {
        framebuffer.destroy();
    }
}
