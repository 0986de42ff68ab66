package dev.lanewise.driver.descriptor;

import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER;
import static org.lwjgl.vulkan.VK13.VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
import static org.lwjgl.vulkan.VK13.VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_INLINE_UNIFORM_BLOCK;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Pointers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkDescriptorBufferInfo;
import org.lwjgl.vulkan.VkDescriptorImageInfo;
import org.lwjgl.vulkan.VkWriteDescriptorSet;
import org.lwjgl.vulkan.VkWriteDescriptorSetInlineUniformBlock;

/**
 * An update of consecutive descriptors, copied out of the program's memory. Every kind of update becomes these.
 *
 * @param values with null for one that a copy found unwritten. An inline uniform block has none
 * @param bytes for an inline uniform block, where {@code element} counts bytes
 */
public record DescriptorWrite(
        int binding, int element, int type, List<@Nullable DescriptorValue> values, byte[] bytes) {
    public static DescriptorWrite of(VkWriteDescriptorSet write) {
        int type = write.descriptorType();
        long data;
        int stride = Long.BYTES;
        switch (type) {
            case VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK -> {
                VkWriteDescriptorSetInlineUniformBlock block = Chain.find(
                        write,
                        VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_INLINE_UNIFORM_BLOCK,
                        VkWriteDescriptorSetInlineUniformBlock::create);
                data = block == null ? 0 : Pointers.member(block, VkWriteDescriptorSetInlineUniformBlock.PDATA);
            }
            case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER ->
                data = Pointers.member(write, VkWriteDescriptorSet.PTEXELBUFFERVIEW);
            case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                    VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                    VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
                    VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC -> {
                data = Pointers.member(write, VkWriteDescriptorSet.PBUFFERINFO);
                stride = VkDescriptorBufferInfo.SIZEOF;
            }
            default -> {
                data = Pointers.member(write, VkWriteDescriptorSet.PIMAGEINFO);
                stride = VkDescriptorImageInfo.SIZEOF;
            }
        }
        return read(write.dstBinding(), write.dstArrayElement(), type, write.descriptorCount(), data, stride);
    }

    static DescriptorWrite read(int binding, int element, int type, int count, long data, int stride) {
        if (type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK) {
            return new DescriptorWrite(binding, element, type, List.of(), Pointers.bytes(data, count));
        }
        List<@Nullable DescriptorValue> values =
                new ArrayList<>(Pointers.list(count, data, stride, at -> DescriptorValue.read(type, at)));
        return new DescriptorWrite(binding, element, type, values, new byte[0]);
    }
}
