package dev.lanewise.driver.descriptor;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import org.lwjgl.vulkan.VkCopyDescriptorSet;
import org.lwjgl.vulkan.VkWriteDescriptorSet;

/** A {@code VkDescriptorSet}. */
public final class DescriptorSet extends VulkanObject {
    private final DescriptorTable table;

    DescriptorSet(DescriptorPool pool, DescriptorTable table) {
        super(pool);
        this.table = table;
    }

    public DescriptorTable table() {
        return table;
    }

    public static void vkUpdateDescriptorSets(
            LogicalDevice device, int writeCount, long writes, int copyCount, long copies) {
        for (VkWriteDescriptorSet write :
                Pointers.list(writeCount, writes, VkWriteDescriptorSet.SIZEOF, VkWriteDescriptorSet::create)) {
            Handles.get(write.dstSet(), DescriptorSet.class).table.write(DescriptorWrite.of(write));
        }
        for (VkCopyDescriptorSet copy :
                Pointers.list(copyCount, copies, VkCopyDescriptorSet.SIZEOF, VkCopyDescriptorSet::create)) {
            DescriptorWrite write = Handles.get(copy.srcSet(), DescriptorSet.class)
                    .table
                    .copy(
                            copy.srcBinding(),
                            copy.srcArrayElement(),
                            copy.descriptorCount(),
                            copy.dstBinding(),
                            copy.dstArrayElement());
            Handles.get(copy.dstSet(), DescriptorSet.class).table.write(write);
        }
    }
}
