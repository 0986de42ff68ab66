package dev.lanewise.driver.image;

import static org.lwjgl.system.MemoryUtil.memSet;
import static org.lwjgl.vulkan.VK10.VK_ERROR_FORMAT_NOT_SUPPORTED;

import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.physical.PhysicalDevice;
import org.lwjgl.vulkan.VkFormatProperties;
import org.lwjgl.vulkan.VkFormatProperties2;
import org.lwjgl.vulkan.VkImageFormatProperties;
import org.lwjgl.vulkan.VkImageFormatProperties2;
import org.lwjgl.vulkan.VkPhysicalDeviceImageFormatInfo2;
import org.lwjgl.vulkan.VkPhysicalDeviceSparseImageFormatInfo2;

/** Answers questions about formats. No format is supported. */
public final class ImageFormats {
    private ImageFormats() {}

    public static void vkGetPhysicalDeviceFormatProperties(
            PhysicalDevice device, int format, VkFormatProperties properties) {
        memSet(properties.address(), 0, VkFormatProperties.SIZEOF);
    }

    public static void vkGetPhysicalDeviceFormatProperties2(
            PhysicalDevice device, int format, VkFormatProperties2 properties) {
        vkGetPhysicalDeviceFormatProperties(device, format, properties.formatProperties());
    }

    public static int vkGetPhysicalDeviceImageFormatProperties(
            PhysicalDevice device,
            int format,
            int type,
            int tiling,
            int usage,
            int flags,
            VkImageFormatProperties properties) {
        return VK_ERROR_FORMAT_NOT_SUPPORTED;
    }

    public static int vkGetPhysicalDeviceImageFormatProperties2(
            PhysicalDevice device, VkPhysicalDeviceImageFormatInfo2 info, VkImageFormatProperties2 properties) {
        return VK_ERROR_FORMAT_NOT_SUPPORTED;
    }

    public static void vkGetPhysicalDeviceSparseImageFormatProperties(
            PhysicalDevice device,
            int format,
            int type,
            int samples,
            int usage,
            int tiling,
            Out count,
            long properties) {
        count.setInt(0);
    }

    public static void vkGetPhysicalDeviceSparseImageFormatProperties2(
            PhysicalDevice device, VkPhysicalDeviceSparseImageFormatInfo2 info, Out count, long properties) {
        count.setInt(0);
    }
}
