package dev.lanewise.driver.command;

import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import org.lwjgl.vulkan.VkCommandBufferAllocateInfo;
import org.lwjgl.vulkan.VkCommandPoolCreateInfo;

/** A {@code VkCommandPool}. */
public final class CommandPool extends VulkanObject {
    private CommandPool(LogicalDevice device) {
        super(device);
    }

    public static int vkCreateCommandPool(
            LogicalDevice device, VkCommandPoolCreateInfo info, long allocator, Out pool) {
        pool.set(new CommandPool(device));
        return VK_SUCCESS;
    }

    public static void vkDestroyCommandPool(LogicalDevice device, CommandPool pool, long allocator) {
        pool.destroy();
    }

    public static int vkResetCommandPool(LogicalDevice device, CommandPool pool, int flags) {
        pool.children().forEach(buffer -> ((CommandBuffer) buffer).reset());
        return VK_SUCCESS;
    }

    /** A pool keeps no memory in reserve. */
    public static void vkTrimCommandPool(LogicalDevice device, CommandPool pool, int flags) {}

    public static int vkAllocateCommandBuffers(LogicalDevice device, VkCommandBufferAllocateInfo info, Out buffers) {
        CommandPool pool = Handles.get(info.commandPool(), CommandPool.class);
        for (int n = 0; n < info.commandBufferCount(); n++) {
            buffers.element(n).set(new CommandBuffer(pool, device));
        }
        return VK_SUCCESS;
    }

    public static void vkFreeCommandBuffers(LogicalDevice device, CommandPool pool, int count, long buffers) {
        Handles.destroyAll(count, buffers, CommandBuffer.class);
    }
}
