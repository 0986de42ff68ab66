package dev.lanewise.driver.queue;

import static org.lwjgl.vulkan.VK10.VK_ERROR_EXTENSION_NOT_PRESENT;
import static org.lwjgl.vulkan.VK10.VK_ERROR_FEATURE_NOT_PRESENT;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.physical.Instance;
import dev.lanewise.driver.physical.PhysicalDevice;
import dev.lanewise.driver.session.InvalidUsage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.lwjgl.vulkan.VkDeviceCreateInfo;
import org.lwjgl.vulkan.VkDeviceQueueInfo2;

/** Makes and destroys devices, with their queues. */
public final class DeviceQueues {
    private final List<Queue> queues = new ArrayList<>();

    private DeviceQueues(LogicalDevice device) {
        for (int n = 0; n < PhysicalDevice.QUEUES; n++) {
            queues.add(new Queue(device, n));
        }
    }

    public static int vkCreateDevice(
            PhysicalDevice physicalDevice, VkDeviceCreateInfo info, long allocator, Out device) {
        if (!Instance.hasAll(
                physicalDevice.extensions(),
                info.enabledExtensionCount(),
                Pointers.member(info, VkDeviceCreateInfo.PPENABLEDEXTENSIONNAMES))) {
            return VK_ERROR_EXTENSION_NOT_PRESENT;
        }
        Predicate<String> features = physicalDevice.requestedFeatures(info);
        if (features == null) {
            return VK_ERROR_FEATURE_NOT_PRESENT;
        }
        device.set(new LogicalDevice(physicalDevice, features));
        return VK_SUCCESS;
    }

    public static void vkDestroyDevice(LogicalDevice device, long allocator) {
        QueueScheduler.of(device).stop();
        device.destroy();
    }

    public static void vkGetDeviceQueue(LogicalDevice device, int family, int index, Out queue) {
        queue.setLong(VK_NULL_HANDLE);
        if (family != 0 || index < 0 || index >= PhysicalDevice.QUEUES) {
            throw new InvalidUsage(
                    "VUID-vkGetDeviceQueue-queueIndex-00385", "there is no queue " + index + " of family " + family);
        }
        queue.set(device.part(DeviceQueues.class, DeviceQueues::new).queues.get(index));
    }

    public static void vkGetDeviceQueue2(LogicalDevice device, VkDeviceQueueInfo2 info, Out queue) {
        vkGetDeviceQueue(device, info.queueFamilyIndex(), info.queueIndex(), queue);
    }

    public static int vkDeviceWaitIdle(LogicalDevice device) {
        int result = QueueScheduler.of(device).awaitIdle(null);
        device.part(DeviceQueues.class, DeviceQueues::new).queues.forEach(Queue::seenIdle);
        return result;
    }
}
