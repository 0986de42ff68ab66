package dev.lanewise.driver.image;

import static org.lwjgl.vulkan.VK10.VK_IMAGE_CREATE_SPARSE_BINDING_BIT;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.memory.Heap;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageLayout;
import dev.lanewise.image.ImageShape;
import dev.lanewise.report.Location;
import org.lwjgl.vulkan.VkDeviceImageMemoryRequirements;
import org.lwjgl.vulkan.VkExtent3D;
import org.lwjgl.vulkan.VkImageCreateInfo;
import org.lwjgl.vulkan.VkImageMemoryRequirementsInfo2;
import org.lwjgl.vulkan.VkImageSubresource;
import org.lwjgl.vulkan.VkMemoryRequirements;
import org.lwjgl.vulkan.VkMemoryRequirements2;
import org.lwjgl.vulkan.VkSubresourceLayout;

/** Reads {@code VkImageCreateInfo}, and answers questions about where an image's texels lie in its memory. */
public final class ImageMemoryLayouts {
    private static final String RULE = "VUID-VkImageCreateInfo-";

    private ImageMemoryLayouts() {}

    /** Returns the layout of an image that the device has, or throws {@link InvalidUsage}. */
    static ImageLayout of(LogicalDevice device, VkImageCreateInfo info) {
        if ((info.flags() & VK_IMAGE_CREATE_SPARSE_BINDING_BIT) != 0) {
            throw InvalidUsage.unsupported("sparse resources");
        }
        Format format = ImageFormats.require(info.format());
        ImageFormats.Limits limits = ImageFormats.limits(
                device.physicalDevice(), format, info.imageType(), info.tiling(), info.usage(), info.flags());
        if (limits == null) {
            throw new InvalidUsage(
                    RULE + "imageCreateMaxMipLevels-02251",
                    "the device has no " + format + " image of type " + info.imageType() + " with tiling "
                            + info.tiling() + ", usage 0x" + Integer.toHexString(info.usage()) + " and flags 0x"
                            + Integer.toHexString(info.flags()));
        }
        VkExtent3D extent = info.extent();
        ImageShape shape = new ImageShape(
                info.imageType() + 1,
                extent.width(),
                extent.height(),
                extent.depth(),
                info.arrayLayers(),
                info.mipLevels(),
                info.samples());
        requireCount("width", shape.width(), limits.width(), "extent-00944", "extent-02252");
        requireCount("height", shape.height(), limits.height(), "extent-00945", "extent-02253");
        requireCount("depth", shape.depth(), limits.depth(), "extent-00946", "extent-02254");
        requireCount("number of layers", shape.layers(), limits.layers(), "arrayLayers-00948", "arrayLayers-02256");
        requireCount("number of mip levels", shape.levels(), shape.fullLevels(), "mipLevels-00947", "mipLevels-00958");
        if (Integer.bitCount(shape.samples()) != 1 || (shape.samples() & limits.sampleCounts()) == 0) {
            throw new InvalidUsage(
                    RULE + "samples-02258",
                    "such an image cannot have " + Integer.toUnsignedString(shape.samples()) + " samples");
        }
        if (shape.samples() > 1 && shape.levels() > 1) {
            throw new InvalidUsage(
                    RULE + "samples-02257", "a multisampled image has " + shape.levels() + " mip levels");
        }
        return ImageLayout.of(format, shape, Location.of("vkCreateImage"));
    }

    private static void requireCount(String what, int count, int most, String ifZero, String ifMore) {
        if (count < 1 || count > most) {
            throw new InvalidUsage(
                    RULE + (count == 0 ? ifZero : ifMore),
                    "the image's " + what + " must be " + (most == 1 ? "1" : "from 1 to " + most) + ", not "
                            + Integer.toUnsignedString(count));
        }
    }

    public static void vkGetImageMemoryRequirements(
            LogicalDevice device, ImageObject image, VkMemoryRequirements requirements) {
        Heap.require(image.layout().bytes(), requirements);
    }

    public static void vkGetImageMemoryRequirements2(
            LogicalDevice device, VkImageMemoryRequirementsInfo2 info, VkMemoryRequirements2 requirements) {
        Heap.require(Handles.get(info.image(), ImageObject.class).layout().bytes(), requirements);
    }

    public static void vkGetDeviceImageMemoryRequirements(
            LogicalDevice device, VkDeviceImageMemoryRequirements info, VkMemoryRequirements2 requirements) {
        long image = Pointers.require(Pointers.member(info, VkDeviceImageMemoryRequirements.PCREATEINFO));
        Heap.require(of(device, VkImageCreateInfo.create(image)).bytes(), requirements);
    }

    public static void vkGetImageSubresourceLayout(
            LogicalDevice device, ImageObject image, VkImageSubresource subresource, VkSubresourceLayout result) {
        ImageLayout layout = image.layout();
        int level = subresource.mipLevel();
        image.requireLevels(level, 1, "VUID-vkGetImageSubresourceLayout-mipLevel-01716");
        image.requireLayers(
                subresource.arrayLayer(),
                1,
                layout.shape().layers(),
                "VUID-vkGetImageSubresourceLayout-arrayLayer-01717");
        long layerBytes = layout.slicePitch(level) * layout.shape().depth(level);
        result.set(
                layout.levelOffset(level) + subresource.arrayLayer() * layerBytes,
                layerBytes,
                layout.rowPitch(level),
                layerBytes,
                layout.slicePitch(level));
    }
}
