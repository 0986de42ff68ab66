package dev.lanewise.driver.descriptor;

import static org.lwjgl.system.MemoryUtil.memGetLong;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_SAMPLER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.image.BufferView;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.memory.Descriptor;
import org.lwjgl.vulkan.VkDescriptorBufferInfo;
import org.lwjgl.vulkan.VkDescriptorImageInfo;

/** What a program has written to one element of a binding. */
public interface DescriptorValue {
    /** Returns it as the engine takes it, or throws {@link InvalidUsage} if something that it names has been destroyed. */
    Descriptor resolve(int dynamicOffset);

    /** Returns words for a message, such as "bytes 0 to 1024 of buffer `weights`". */
    String describe(int dynamicOffset);

    /** Reads the structure or handle that describes a descriptor of this type. */
    static DescriptorValue read(int type, long address) {
        return switch (type) {
            case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                    VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                    VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
                    VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC ->
                BufferDescriptor.of(VkDescriptorBufferInfo.create(address));
            case VK_DESCRIPTOR_TYPE_SAMPLER,
                    VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                    VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                    VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
                    VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT ->
                ImageDescriptor.of(type, VkDescriptorImageInfo.create(address));
            case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER ->
                new TexelBufferDescriptor(Handles.optional(memGetLong(address), BufferView.class));
            default -> throw InvalidUsage.unsupported("descriptor type " + type);
        };
    }
}
