package dev.lanewise.driver.descriptor;

import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.session.InvalidUsage;
import java.util.List;
import org.lwjgl.vulkan.VkPipelineLayoutCreateInfo;

/** A {@code VkPipelineLayout}. */
public final class PipelineLayout extends VulkanObject {
    private final List<DescriptorSetLayout> sets;

    private PipelineLayout(LogicalDevice device, List<DescriptorSetLayout> sets) {
        super(device);
        this.sets = sets;
    }

    public DescriptorSetLayout set(int number) {
        if (number < 0 || number >= sets.size()) {
            throw new InvalidUsage(null, this + " has no set " + Integer.toUnsignedString(number));
        }
        return sets.get(number);
    }

    public static int vkCreatePipelineLayout(
            LogicalDevice device, VkPipelineLayoutCreateInfo info, long allocator, Out layout) {
        if (info.setLayoutCount() > DeviceProperties.MAX_BOUND_DESCRIPTOR_SETS) {
            throw new InvalidUsage(
                    "VUID-VkPipelineLayoutCreateInfo-setLayoutCount-00286",
                    "the layout has more than " + DeviceProperties.MAX_BOUND_DESCRIPTOR_SETS + " sets");
        }
        layout.set(new PipelineLayout(
                device,
                Handles.list(
                        info.setLayoutCount(),
                        Pointers.member(info, VkPipelineLayoutCreateInfo.PSETLAYOUTS),
                        DescriptorSetLayout.class)));
        return VK_SUCCESS;
    }

    public static void vkDestroyPipelineLayout(LogicalDevice device, PipelineLayout layout, long allocator) {
        layout.destroy();
    }
}
