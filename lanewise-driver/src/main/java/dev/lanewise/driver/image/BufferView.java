package dev.lanewise.driver.image;

import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.memory.Buffer;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Format;
import dev.lanewise.image.FormatFeature;
import dev.lanewise.image.TexelBuffer;
import org.lwjgl.vulkan.VkBufferViewCreateInfo;

/** A {@code VkBufferView}. */
public final class BufferView extends VulkanObject {
    private static final String RULE = "VUID-VkBufferViewCreateInfo-";

    private final Buffer buffer;
    private final long offset;
    private final TexelBuffer texels;

    private BufferView(LogicalDevice device, VkBufferViewCreateInfo info) {
        super(device);
        this.buffer = Handles.get(info.buffer(), Buffer.class);
        this.offset = info.offset();
        Format format = ImageFormats.require(info.format());
        if (FormatFeature.ofBuffer(format).isEmpty()) {
            throw new InvalidUsage(RULE + "buffer-00933", "a texel buffer cannot have the format " + format);
        }
        if (offset % DeviceProperties.BUFFER_OFFSET_ALIGNMENT != 0) {
            throw new InvalidUsage(
                    RULE + "offset-02749",
                    "the offset " + offset + " is no multiple of the device's alignment, "
                            + DeviceProperties.BUFFER_OFFSET_ALIGNMENT);
        }
        this.texels = TexelBuffer.of(buffer.storage(offset, info.range(), RULE + "offset-00931"), format);
    }

    /** Returns the texels, or throws {@link InvalidUsage} if they are gone. */
    public TexelBuffer texels() {
        requireAlive();
        buffer.requireAlive();
        return texels;
    }

    public String describe() {
        return texels.texels() + " " + texels.format() + " texels at offset " + offset + " of " + buffer;
    }

    public static int vkCreateBufferView(LogicalDevice device, VkBufferViewCreateInfo info, long allocator, Out view) {
        view.setLong(VK_NULL_HANDLE);
        view.set(new BufferView(device, info));
        return VK_SUCCESS;
    }

    public static void vkDestroyBufferView(LogicalDevice device, BufferView view, long allocator) {
        view.destroy();
    }
}
