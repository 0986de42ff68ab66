package dev.lanewise.driver.image;

import static org.lwjgl.vulkan.KHRDeviceGroup.VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR;
import static org.lwjgl.vulkan.VK10.VK_ERROR_OUT_OF_DEVICE_MEMORY;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_COLOR_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_DEPTH_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_STENCIL_BIT;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_REMAINING_MIP_LEVELS;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.memory.DeviceMemory;
import dev.lanewise.driver.memory.Heap;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageLayout;
import dev.lanewise.image.ImageView;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Kind;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkBindImageMemoryInfo;
import org.lwjgl.vulkan.VkBindImageMemorySwapchainInfoKHR;
import org.lwjgl.vulkan.VkImageCreateInfo;

/** A {@code VkImage}. */
public final class ImageObject extends VulkanObject {
    /** A swapchain, to whose images' memory a program may bind images of its own. */
    public interface MemoryOwner {
        DeviceMemory memory(int imageIndex);
    }

    private record Binding(DeviceMemory memory, Image image) {}

    private final ImageLayout layout;
    private final boolean presentable;
    private volatile @Nullable Binding binding;

    private ImageObject(VulkanObject parent, ImageLayout layout, boolean presentable) {
        super(parent);
        this.layout = layout;
        this.presentable = presentable;
    }

    /** Returns an image that lives as long as a swapchain, in all of some memory. */
    public static ImageObject presentable(VulkanObject swapchain, ImageLayout layout, DeviceMemory memory) {
        ImageObject image = new ImageObject(swapchain, layout, true);
        image.bind(memory, 0);
        return image;
    }

    public ImageLayout layout() {
        return layout;
    }

    /** Returns the texels, which are valid while this is alive. An image without memory breaks {@code rule}. */
    public Image image(@Nullable String rule) {
        super.requireAlive();
        Binding bound = binding;
        if (bound == null) {
            throw new InvalidUsage(rule, this + " is used before it is bound to memory");
        }
        if (bound.memory.isDestroyed()) {
            throw new InvalidUsage(rule, this + " is used after its memory was freed");
        }
        return bound.image;
    }

    @Override
    public void requireAlive() {
        image(null);
    }

    /** Returns some subresources, in a format of only their aspects, or throws {@link InvalidUsage}. */
    public ImageView view(SubresourceRange range) {
        return new ImageView(
                image(null),
                aspects(range.aspects(), null),
                range.level(),
                requireLevels(range.level(), range.levels(), null),
                range.layer(),
                requireLayers(range.layer(), range.layers(), layout.shape().layers(), null));
    }

    /** Returns the format as seen through a {@code VkImageAspectFlags}. An aspect that it lacks breaks {@code rule}. */
    public Format aspects(int mask, @Nullable String rule) {
        Format format = layout.format();
        int present = (format.isColor() ? VK_IMAGE_ASPECT_COLOR_BIT : 0)
                | (format.has(Channel.DEPTH) ? VK_IMAGE_ASPECT_DEPTH_BIT : 0)
                | (format.has(Channel.STENCIL) ? VK_IMAGE_ASPECT_STENCIL_BIT : 0);
        if (mask == 0 || (mask & ~present) != 0) {
            throw new InvalidUsage(
                    rule,
                    "the aspect mask 0x" + Integer.toHexString(mask) + " does not fit " + this + ", whose format is "
                            + format);
        }
        return mask == present
                ? format
                : format.aspect(mask == VK_IMAGE_ASPECT_DEPTH_BIT ? Channel.DEPTH : Channel.STENCIL);
    }

    /** Returns how many levels a range has. One that is not inside the image breaks {@code rule}. */
    public int requireLevels(int first, int count, @Nullable String rule) {
        return requireRange("mip level", first, count, layout.shape().levels(), rule);
    }

    /** The same for layers, of which there are {@code present}. */
    public int requireLayers(int first, int count, int present, @Nullable String rule) {
        return requireRange("layer", first, count, present, rule);
    }

    private int requireRange(String noun, int first, int count, int present, @Nullable String rule) {
        int wanted = count == VK_REMAINING_MIP_LEVELS ? present - first : count;
        if (first < 0 || first >= present || wanted < 1 || wanted > present - first) {
            String many = count == VK_REMAINING_MIP_LEVELS
                    ? "the " + noun + "s from "
                    : Integer.toUnsignedString(count) + " " + noun + "s from ";
            throw new InvalidUsage(
                    Kind.OUT_OF_BOUNDS,
                    rule,
                    (count == 1 ? noun + " " : many) + Integer.toUnsignedString(first) + (count == 1 ? " is" : " are")
                            + " not in " + this + ", which has " + present);
        }
        return wanted;
    }

    private void bind(DeviceMemory memory, long offset) {
        if (binding != null) {
            throw new InvalidUsage("VUID-vkBindImageMemory-image-07460", this + " is already bound to memory");
        }
        if (offset % Heap.ALIGNMENT != 0) {
            throw new InvalidUsage(
                    "VUID-vkBindImageMemory-memoryOffset-01048",
                    "offset " + offset + " is no multiple of the alignment of " + this + ", " + Heap.ALIGNMENT);
        }
        memory.requireRoom(this, offset, layout.bytes(), "VUID-vkBindImageMemory-size-01049");
        binding =
                new Binding(memory, Image.over(Storage.over(memory.bytes(), offset, (int) layout.bytes()), 0, layout));
    }

    public static int vkCreateImage(LogicalDevice device, VkImageCreateInfo info, long allocator, Out image) {
        image.setLong(VK_NULL_HANDLE);
        ImageLayout layout = ImageMemoryLayouts.of(device, info);
        if (!layout.isAddressable()) {
            return VK_ERROR_OUT_OF_DEVICE_MEMORY;
        }
        image.set(new ImageObject(device, layout, false));
        return VK_SUCCESS;
    }

    public static void vkDestroyImage(LogicalDevice device, ImageObject image, long allocator) {
        if (image.presentable) {
            throw new InvalidUsage("VUID-vkDestroyImage-image-04882", image + " belongs to a swapchain");
        }
        image.destroy();
    }

    public static int vkBindImageMemory(LogicalDevice device, ImageObject image, DeviceMemory memory, long offset) {
        image.bind(memory, offset);
        return VK_SUCCESS;
    }

    public static int vkBindImageMemory2(LogicalDevice device, int count, long infos) {
        for (VkBindImageMemoryInfo info :
                Pointers.list(count, infos, VkBindImageMemoryInfo.SIZEOF, VkBindImageMemoryInfo::create)) {
            ImageObject image = Handles.get(info.image(), ImageObject.class);
            VkBindImageMemorySwapchainInfoKHR shared = Chain.find(
                    info,
                    VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR,
                    VkBindImageMemorySwapchainInfoKHR::create);
            if (shared != null
                    && Handles.get(shared.swapchain(), VulkanObject.class) instanceof MemoryOwner swapchain) {
                image.bind(swapchain.memory(shared.imageIndex()), 0);
            } else {
                image.bind(Handles.get(info.memory(), DeviceMemory.class), info.memoryOffset());
            }
        }
        return VK_SUCCESS;
    }
}
