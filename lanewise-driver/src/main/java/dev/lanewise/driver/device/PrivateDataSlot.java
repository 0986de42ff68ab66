package dev.lanewise.driver.device;

import static org.lwjgl.vulkan.EXTDebugReport.VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT;
import static org.lwjgl.vulkan.EXTDebugUtils.VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT;
import static org.lwjgl.vulkan.KHRSurface.VK_OBJECT_TYPE_SURFACE_KHR;
import static org.lwjgl.vulkan.VK10.VK_OBJECT_TYPE_INSTANCE;
import static org.lwjgl.vulkan.VK10.VK_OBJECT_TYPE_PHYSICAL_DEVICE;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.VulkanObject;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.lwjgl.vulkan.VkDebugUtilsObjectNameInfoEXT;
import org.lwjgl.vulkan.VkDebugUtilsObjectTagInfoEXT;
import org.lwjgl.vulkan.VkPrivateDataSlotCreateInfo;

/** A {@code VkPrivateDataSlot}, and the other labels that a program can put on any object. */
public final class PrivateDataSlot extends VulkanObject {
    private final Map<VulkanObject, Long> values = Collections.synchronizedMap(new WeakHashMap<>());

    private PrivateDataSlot(LogicalDevice device) {
        super(device);
    }

    public static int vkCreatePrivateDataSlot(
            LogicalDevice device, VkPrivateDataSlotCreateInfo info, long allocator, Out slot) {
        slot.set(new PrivateDataSlot(device));
        return VK_SUCCESS;
    }

    public static void vkDestroyPrivateDataSlot(LogicalDevice device, PrivateDataSlot slot, long allocator) {
        slot.destroy();
    }

    public static int vkSetPrivateData(
            LogicalDevice device, int type, VulkanObject object, PrivateDataSlot slot, long data) {
        slot.values.put(object, data);
        return VK_SUCCESS;
    }

    public static void vkGetPrivateData(
            LogicalDevice device, int type, VulkanObject object, PrivateDataSlot slot, Out data) {
        data.setLong(slot.values.getOrDefault(object, 0L));
    }

    /** The loader wraps instances, and may have its own surfaces and messengers, so their handles are not the driver's. */
    public static int vkSetDebugUtilsObjectNameEXT(LogicalDevice device, VkDebugUtilsObjectNameInfoEXT info) {
        int type = info.objectType();
        if (type != VK_OBJECT_TYPE_INSTANCE
                && type != VK_OBJECT_TYPE_PHYSICAL_DEVICE
                && type != VK_OBJECT_TYPE_SURFACE_KHR
                && type != VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT
                && type != VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT) {
            Handles.get(info.objectHandle(), VulkanObject.class)
                    .setName(Objects.requireNonNullElse(info.pObjectNameString(), ""));
        }
        return VK_SUCCESS;
    }

    /** Tags are for the tool that defines them, and Lanewise defines none. */
    public static int vkSetDebugUtilsObjectTagEXT(LogicalDevice device, VkDebugUtilsObjectTagInfoEXT info) {
        return VK_SUCCESS;
    }
}
