package dev.lanewise.driver.memory;

import static org.lwjgl.system.MemoryUtil.memPutInt;
import static org.lwjgl.system.MemoryUtil.memPutLong;
import static org.lwjgl.system.MemoryUtil.memSet;
import static org.lwjgl.vulkan.EXTMemoryBudget.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT;
import static org.lwjgl.vulkan.VK10.VK_MEMORY_HEAP_DEVICE_LOCAL_BIT;
import static org.lwjgl.vulkan.VK10.VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
import static org.lwjgl.vulkan.VK10.VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
import static org.lwjgl.vulkan.VK10.VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
import static org.lwjgl.vulkan.VK11.VK_PEER_MEMORY_FEATURE_COPY_DST_BIT;
import static org.lwjgl.vulkan.VK11.VK_PEER_MEMORY_FEATURE_COPY_SRC_BIT;
import static org.lwjgl.vulkan.VK11.VK_PEER_MEMORY_FEATURE_GENERIC_DST_BIT;
import static org.lwjgl.vulkan.VK11.VK_PEER_MEMORY_FEATURE_GENERIC_SRC_BIT;
import static org.lwjgl.vulkan.VK11.VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Libc;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.physical.PhysicalDevice;
import java.util.concurrent.atomic.AtomicLong;
import org.lwjgl.vulkan.VkMemoryDedicatedRequirements;
import org.lwjgl.vulkan.VkMemoryHeap;
import org.lwjgl.vulkan.VkMemoryRequirements;
import org.lwjgl.vulkan.VkMemoryRequirements2;
import org.lwjgl.vulkan.VkMemoryType;
import org.lwjgl.vulkan.VkPhysicalDeviceMemoryBudgetPropertiesEXT;
import org.lwjgl.vulkan.VkPhysicalDeviceMemoryProperties;
import org.lwjgl.vulkan.VkPhysicalDeviceMemoryProperties2;

/** The one heap and its one memory type. */
public final class Heap {
    private static final int PROPERTIES = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT
            | VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT
            | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT
            | VK_MEMORY_PROPERTY_HOST_CACHED_BIT;

    /** What a resource's offset in its memory is a multiple of. */
    public static final int ALIGNMENT = 64;

    private static final int SC_PAGESIZE = 30;
    private static final int SC_PHYS_PAGES = 85;

    /** The machine's memory. */
    static final long SIZE = Libc.call("sysconf", SC_PHYS_PAGES) * Libc.call("sysconf", SC_PAGESIZE);

    static final AtomicLong USAGE = new AtomicLong();

    private Heap() {}

    /** Says what a resource of this size needs. */
    public static void require(long size, VkMemoryRequirements requirements) {
        requirements.size(Math.ceilDiv(size, 4) * 4).alignment(ALIGNMENT).memoryTypeBits(1);
    }

    public static void require(long size, VkMemoryRequirements2 requirements) {
        require(size, requirements.memoryRequirements());
        Long dedicated = Chain.find(requirements, VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS, at -> at);
        if (dedicated != null) {
            memSet(dedicated + Chain.HEADER, 0, VkMemoryDedicatedRequirements.SIZEOF - Chain.HEADER);
        }
    }

    public static void vkGetPhysicalDeviceMemoryProperties(
            PhysicalDevice device, VkPhysicalDeviceMemoryProperties properties) {
        memSet(properties.address(), 0, VkPhysicalDeviceMemoryProperties.SIZEOF);
        memPutInt(properties.address() + VkPhysicalDeviceMemoryProperties.MEMORYTYPECOUNT, 1);
        memPutInt(properties.address() + VkPhysicalDeviceMemoryProperties.MEMORYHEAPCOUNT, 1);
        memPutInt(properties.memoryTypes(0).address() + VkMemoryType.PROPERTYFLAGS, PROPERTIES);
        memPutLong(properties.memoryHeaps(0).address() + VkMemoryHeap.SIZE, SIZE);
        memPutInt(properties.memoryHeaps(0).address() + VkMemoryHeap.FLAGS, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT);
    }

    public static void vkGetPhysicalDeviceMemoryProperties2(
            PhysicalDevice device, VkPhysicalDeviceMemoryProperties2 properties) {
        vkGetPhysicalDeviceMemoryProperties(device, properties.memoryProperties());
        Long budget = Chain.find(properties, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT, at -> at);
        if (budget != null) {
            memSet(budget + Chain.HEADER, 0, VkPhysicalDeviceMemoryBudgetPropertiesEXT.SIZEOF - Chain.HEADER);
            memPutLong(budget + VkPhysicalDeviceMemoryBudgetPropertiesEXT.HEAPBUDGET, SIZE);
            memPutLong(budget + VkPhysicalDeviceMemoryBudgetPropertiesEXT.HEAPUSAGE, USAGE.get());
        }
    }

    public static void vkGetDeviceGroupPeerMemoryFeatures(
            LogicalDevice device, int heap, int local, int remote, Out features) {
        features.setInt(VK_PEER_MEMORY_FEATURE_COPY_SRC_BIT
                | VK_PEER_MEMORY_FEATURE_COPY_DST_BIT
                | VK_PEER_MEMORY_FEATURE_GENERIC_SRC_BIT
                | VK_PEER_MEMORY_FEATURE_GENERIC_DST_BIT);
    }
}
