package dev.lanewise.bench.vulkan;

import static dev.lanewise.bench.vulkan.DriverException.check;
import static org.lwjgl.system.MemoryStack.stackPush;
import static org.lwjgl.vulkan.VK13.*;

import java.util.function.Consumer;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.vulkan.*;

/** A recorded command buffer. Running it submits it and waits. */
record Commands(Driver driver, VkCommandBuffer buffer) implements Runnable {
    static Commands record(Driver driver, MemoryStack stack, Consumer<VkCommandBuffer> content) {
        VkDevice device = driver.device();
        VkCommandPoolCreateInfo poolInfo =
                VkCommandPoolCreateInfo.calloc(stack).sType$Default().queueFamilyIndex(driver.family());
        long pool = driver.create("a command pool", poolInfo, VK13::vkCreateCommandPool, VK13::vkDestroyCommandPool);
        PointerBuffer handle = stack.mallocPointer(1);
        VkCommandBufferAllocateInfo info = VkCommandBufferAllocateInfo.calloc(stack)
                .sType$Default()
                .commandPool(pool)
                .commandBufferCount(1);
        check(vkAllocateCommandBuffers(device, info, handle), "vkAllocateCommandBuffers");
        VkCommandBuffer buffer = new VkCommandBuffer(handle.get(0), device);
        check(
                vkBeginCommandBuffer(
                        buffer, VkCommandBufferBeginInfo.calloc(stack).sType$Default()),
                "recording");
        content.accept(buffer);
        VkMemoryBarrier.Buffer visible = VkMemoryBarrier.calloc(1, stack)
                .sType$Default()
                .srcAccessMask(VK_ACCESS_MEMORY_WRITE_BIT)
                .dstAccessMask(VK_ACCESS_HOST_READ_BIT);
        vkCmdPipelineBarrier(
                buffer, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, visible, null, null);
        check(vkEndCommandBuffer(buffer), "recording");
        return new Commands(driver, buffer);
    }

    @Override
    public void run() {
        try (MemoryStack stack = stackPush()) {
            VkSubmitInfo submit = VkSubmitInfo.calloc(stack).sType$Default().pCommandBuffers(stack.pointers(buffer));
            check(vkQueueSubmit(driver.queue(), submit, VK_NULL_HANDLE), "vkQueueSubmit");
            check(vkQueueWaitIdle(driver.queue()), "vkQueueWaitIdle");
        }
    }
}
