package dev.lanewise.driver.pipeline;

import static org.lwjgl.system.MemoryUtil.memByteBuffer;
import static org.lwjgl.system.MemoryUtil.memGetLong;
import static org.lwjgl.vulkan.VK10.VK_INCOMPLETE;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_CACHE_HEADER_VERSION_ONE;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.physical.DeviceProperties;
import org.lwjgl.vulkan.VkPipelineCacheCreateInfo;
import org.lwjgl.vulkan.VkPipelineCacheHeaderVersionOne;

/** A {@code VkPipelineCache}. Its data is a header alone: compiled code has a cache of its own, which needs no help. */
public final class PipelineCache extends VulkanObject {
    private PipelineCache(LogicalDevice device) {
        super(device);
    }

    public static int vkCreatePipelineCache(
            LogicalDevice device, VkPipelineCacheCreateInfo info, long allocator, Out cache) {
        cache.set(new PipelineCache(device));
        return VK_SUCCESS;
    }

    public static void vkDestroyPipelineCache(LogicalDevice device, PipelineCache cache, long allocator) {
        cache.destroy();
    }

    public static int vkMergePipelineCaches(LogicalDevice device, PipelineCache target, int count, long sources) {
        Handles.list(count, sources, PipelineCache.class);
        return VK_SUCCESS;
    }

    public static int vkGetPipelineCacheData(LogicalDevice device, PipelineCache cache, Out size, long data) {
        int bytes = VkPipelineCacheHeaderVersionOne.SIZEOF;
        if (data != 0 && Long.compareUnsigned(memGetLong(size.address()), bytes) < 0) {
            size.setLong(0);
            return VK_INCOMPLETE;
        }
        size.setLong(bytes);
        if (data != 0) {
            memByteBuffer(data, bytes)
                    .putInt(bytes)
                    .putInt(VK_PIPELINE_CACHE_HEADER_VERSION_ONE)
                    .putInt(DeviceProperties.VENDOR_ID)
                    .putInt(DeviceProperties.VENDOR_ID)
                    .put(DeviceProperties.uuid());
        }
        return VK_SUCCESS;
    }
}
