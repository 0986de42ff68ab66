package dev.lanewise.bench.vulkan;

import static dev.lanewise.bench.vulkan.DriverException.check;
import static org.lwjgl.system.MemoryStack.stackPush;
import static org.lwjgl.vulkan.VK13.*;

import java.nio.IntBuffer;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.vulkan.*;

/** A buffer that stays mapped. */
record HostBuffer(long handle, IntBuffer words) {
    static HostBuffer of(Driver driver, int[] contents) {
        VkDevice device = driver.device();
        try (MemoryStack stack = stackPush()) {
            VkBufferCreateInfo info = VkBufferCreateInfo.calloc(stack)
                    .sType$Default()
                    .size(4L * Math.max(contents.length, 1))
                    .usage(VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);
            long buffer = driver.create("a buffer", info, VK13::vkCreateBuffer, VK13::vkDestroyBuffer);
            VkMemoryRequirements needs = VkMemoryRequirements.malloc(stack);
            vkGetBufferMemoryRequirements(device, buffer, needs);
            long memory = driver.allocate(
                    stack, needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
            check(vkBindBufferMemory(device, buffer, memory, 0), "vkBindBufferMemory");
            PointerBuffer address = stack.mallocPointer(1);
            check(vkMapMemory(device, memory, 0, VK_WHOLE_SIZE, 0, address), "vkMapMemory");
            return new HostBuffer(
                    buffer, address.getIntBuffer(0, contents.length).put(0, contents));
        }
    }

    int[] read() {
        int[] contents = new int[words.capacity()];
        words.get(0, contents);
        return contents;
    }
}
