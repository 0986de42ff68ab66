package dev.lanewise.driver.descriptor;

import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import java.util.ArrayList;
import java.util.List;
import org.lwjgl.vulkan.VkDescriptorUpdateTemplateCreateInfo;
import org.lwjgl.vulkan.VkDescriptorUpdateTemplateEntry;

/** A {@code VkDescriptorUpdateTemplate}. */
public final class DescriptorUpdateTemplate extends VulkanObject {
    private record Entry(int binding, int element, int count, int type, long offset, int stride) {}

    private final List<Entry> entries;
    private final int bindPoint;

    private DescriptorUpdateTemplate(LogicalDevice device, VkDescriptorUpdateTemplateCreateInfo info) {
        super(device);
        this.bindPoint = info.pipelineBindPoint();
        this.entries = Pointers.list(
                info.descriptorUpdateEntryCount(),
                Pointers.member(info, VkDescriptorUpdateTemplateCreateInfo.PDESCRIPTORUPDATEENTRIES),
                VkDescriptorUpdateTemplateEntry.SIZEOF,
                at -> {
                    VkDescriptorUpdateTemplateEntry entry = VkDescriptorUpdateTemplateEntry.create(at);
                    return new Entry(
                            entry.dstBinding(),
                            entry.dstArrayElement(),
                            entry.descriptorCount(),
                            entry.descriptorType(),
                            entry.offset(),
                            (int) entry.stride());
                });
    }

    /** Returns the bind point of a template for push descriptors. */
    public int bindPoint() {
        return bindPoint;
    }

    /** Returns the writes that the program's data stands for. */
    public List<DescriptorWrite> read(long data) {
        List<DescriptorWrite> writes = new ArrayList<>();
        for (Entry entry : entries) {
            writes.add(DescriptorWrite.read(
                    entry.binding(),
                    entry.element(),
                    entry.type(),
                    entry.count(),
                    Pointers.require(data) + entry.offset(),
                    entry.stride()));
        }
        return writes;
    }

    public static int vkCreateDescriptorUpdateTemplate(
            LogicalDevice device, VkDescriptorUpdateTemplateCreateInfo info, long allocator, Out template) {
        template.set(new DescriptorUpdateTemplate(device, info));
        return VK_SUCCESS;
    }

    public static void vkDestroyDescriptorUpdateTemplate(
            LogicalDevice device, DescriptorUpdateTemplate template, long allocator) {
        template.destroy();
    }

    public static void vkUpdateDescriptorSetWithTemplate(
            LogicalDevice device, DescriptorSet set, DescriptorUpdateTemplate template, long data) {
        template.read(data).forEach(set.table()::write);
    }
}
