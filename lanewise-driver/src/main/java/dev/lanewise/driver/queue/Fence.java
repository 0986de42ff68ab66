package dev.lanewise.driver.queue;

import static org.lwjgl.vulkan.VK10.VK_FALSE;
import static org.lwjgl.vulkan.VK10.VK_FENCE_CREATE_SIGNALED_BIT;
import static org.lwjgl.vulkan.VK10.VK_NOT_READY;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK10.VK_TIMEOUT;

import dev.lanewise.check.sync.SignalCounter;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.hazard.DeviceHazards;
import java.util.List;
import org.lwjgl.vulkan.VkFenceCreateInfo;

/** A {@code VkFence}. */
public final class Fence extends VulkanObject {
    /** Its signals, for the check for missing barriers. */
    public final SignalCounter signals = new SignalCounter();

    private volatile boolean signaled;

    private Fence(LogicalDevice device, boolean signaled) {
        super(device);
        this.signaled = signaled;
    }

    /** Call this within {@link QueueScheduler#update}. */
    public void signal() {
        signaled = true;
    }

    public static int vkCreateFence(LogicalDevice device, VkFenceCreateInfo info, long allocator, Out fence) {
        fence.set(new Fence(device, (info.flags() & VK_FENCE_CREATE_SIGNALED_BIT) != 0));
        return VK_SUCCESS;
    }

    public static void vkDestroyFence(LogicalDevice device, Fence fence, long allocator) {
        fence.destroy();
    }

    public static int vkResetFences(LogicalDevice device, int count, long fences) {
        Handles.list(count, fences, Fence.class).forEach(fence -> fence.signaled = false);
        return VK_SUCCESS;
    }

    /** A program that polls would keep a core from the shaders, so it is made to give way. */
    public static int vkGetFenceStatus(LogicalDevice device, Fence fence) {
        int result = QueueScheduler.of(device).await(() -> fence.signaled, QueueScheduler.POLL_NANOS);
        if (result == VK_SUCCESS) {
            fence.seen(device);
        }
        return result == VK_TIMEOUT ? VK_NOT_READY : result;
    }

    private void seen(LogicalDevice device) {
        if (signaled) {
            DeviceHazards.onHost(device, host -> host.saw(signals, SignalCounter.BINARY));
        }
    }

    public static int vkWaitForFences(LogicalDevice device, int count, long handles, int waitAll, long timeout) {
        List<Fence> fences = Handles.list(count, handles, Fence.class);
        int result = QueueScheduler.of(device)
                .await(
                        () -> waitAll != VK_FALSE
                                ? fences.stream().allMatch(fence -> fence.signaled)
                                : fences.stream().anyMatch(fence -> fence.signaled),
                        timeout);
        if (result == VK_SUCCESS) {
            fences.forEach(fence -> fence.seen(device));
        }
        return result;
    }
}
