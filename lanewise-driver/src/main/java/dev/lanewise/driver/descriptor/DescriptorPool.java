package dev.lanewise.driver.descriptor;

import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK12.VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import java.util.List;
import org.lwjgl.vulkan.VkDescriptorPoolCreateInfo;
import org.lwjgl.vulkan.VkDescriptorSetAllocateInfo;
import org.lwjgl.vulkan.VkDescriptorSetVariableDescriptorCountAllocateInfo;

/** A {@code VkDescriptorPool}. It never runs out, as Vulkan allows. */
public final class DescriptorPool extends VulkanObject {
    private DescriptorPool(LogicalDevice device) {
        super(device);
    }

    public static int vkCreateDescriptorPool(
            LogicalDevice device, VkDescriptorPoolCreateInfo info, long allocator, Out pool) {
        pool.set(new DescriptorPool(device));
        return VK_SUCCESS;
    }

    public static void vkDestroyDescriptorPool(LogicalDevice device, DescriptorPool pool, long allocator) {
        pool.destroy();
    }

    public static int vkResetDescriptorPool(LogicalDevice device, DescriptorPool pool, int flags) {
        pool.destroyChildren();
        return VK_SUCCESS;
    }

    public static int vkAllocateDescriptorSets(LogicalDevice device, VkDescriptorSetAllocateInfo info, Out sets) {
        DescriptorPool pool = Handles.get(info.descriptorPool(), DescriptorPool.class);
        List<DescriptorSetLayout> layouts = Handles.list(
                info.descriptorSetCount(),
                Pointers.member(info, VkDescriptorSetAllocateInfo.PSETLAYOUTS),
                DescriptorSetLayout.class);
        VkDescriptorSetVariableDescriptorCountAllocateInfo variable = Chain.find(
                info,
                VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO,
                VkDescriptorSetVariableDescriptorCountAllocateInfo::create);
        List<Integer> counts = variable == null
                ? List.of()
                : Pointers.ints(
                        variable.descriptorSetCount(),
                        Pointers.member(
                                variable, VkDescriptorSetVariableDescriptorCountAllocateInfo.PDESCRIPTORCOUNTS));
        for (int n = 0; n < layouts.size(); n++) {
            sets.element(n)
                    .set(new DescriptorSet(
                            pool, new DescriptorTable(layouts.get(n), n < counts.size() ? counts.get(n) : 0)));
        }
        return VK_SUCCESS;
    }

    public static int vkFreeDescriptorSets(LogicalDevice device, DescriptorPool pool, int count, long sets) {
        Handles.destroyAll(count, sets, DescriptorSet.class);
        return VK_SUCCESS;
    }
}
