package dev.lanewise.driver.wsi;

import static org.lwjgl.system.MemoryUtil.memPutInt;
import static org.lwjgl.system.MemoryUtil.memSet;
import static org.lwjgl.vulkan.KHRDeviceGroup.VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR;
import static org.lwjgl.vulkan.KHRSurface.VK_COLOR_SPACE_SRGB_NONLINEAR_KHR;
import static org.lwjgl.vulkan.KHRSurface.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
import static org.lwjgl.vulkan.KHRSurface.VK_ERROR_SURFACE_LOST_KHR;
import static org.lwjgl.vulkan.KHRSurface.VK_PRESENT_MODE_FIFO_KHR;
import static org.lwjgl.vulkan.KHRSurface.VK_PRESENT_MODE_FIFO_RELAXED_KHR;
import static org.lwjgl.vulkan.KHRSurface.VK_PRESENT_MODE_IMMEDIATE_KHR;
import static org.lwjgl.vulkan.KHRSurface.VK_PRESENT_MODE_MAILBOX_KHR;
import static org.lwjgl.vulkan.KHRSurface.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
import static org.lwjgl.vulkan.VK10.VK_FALSE;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_B8G8R8A8_SRGB;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_B8G8R8A8_UNORM;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R8G8B8A8_SRGB;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_R8G8B8A8_UNORM;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_USAGE_SAMPLED_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_USAGE_STORAGE_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_USAGE_TRANSFER_DST_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK10.VK_TRUE;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.physical.PhysicalDevice;
import dev.lanewise.image.ImageShape;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkDeviceGroupPresentCapabilitiesKHR;
import org.lwjgl.vulkan.VkPhysicalDeviceSurfaceInfo2KHR;
import org.lwjgl.vulkan.VkRect2D;
import org.lwjgl.vulkan.VkSurfaceCapabilities2KHR;
import org.lwjgl.vulkan.VkSurfaceCapabilitiesKHR;
import org.lwjgl.vulkan.VkSurfaceFormat2KHR;
import org.lwjgl.vulkan.VkSurfaceFormatKHR;

/** Answers questions about surfaces. */
public final class SurfaceQueries {
    static final int MAX_IMAGES = 16;

    static final List<Integer> FORMATS = List.of(
            VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_R8G8B8A8_UNORM);

    private static final int MIN_IMAGES = 2;

    /** None waits for a vertical blank. */
    private static final List<Integer> PRESENT_MODES = List.of(
            VK_PRESENT_MODE_FIFO_KHR,
            VK_PRESENT_MODE_FIFO_RELAXED_KHR,
            VK_PRESENT_MODE_MAILBOX_KHR,
            VK_PRESENT_MODE_IMMEDIATE_KHR);

    private static final int USAGE = VK_IMAGE_USAGE_TRANSFER_SRC_BIT
            | VK_IMAGE_USAGE_TRANSFER_DST_BIT
            | VK_IMAGE_USAGE_SAMPLED_BIT
            | VK_IMAGE_USAGE_STORAGE_BIT
            | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
            | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;

    /** As the current extent: the swapchain decides. */
    private static final X11Window.Geometry HEADLESS = new X11Window.Geometry(-1, -1, 32);

    private SurfaceQueries() {}

    private static X11Window.@Nullable Geometry geometry(Surface surface) {
        X11Window window = surface.window();
        return window == null ? HEADLESS : window.geometry();
    }

    public static int vkGetPhysicalDeviceSurfaceSupportKHR(
            PhysicalDevice device, int family, Surface surface, Out supported) {
        X11Window.Geometry geometry = geometry(surface);
        supported.setInt(geometry != null && geometry.isTrueColor() ? VK_TRUE : VK_FALSE);
        return geometry == null ? VK_ERROR_SURFACE_LOST_KHR : VK_SUCCESS;
    }

    public static int vkGetPhysicalDeviceSurfaceCapabilitiesKHR(
            PhysicalDevice device, Surface surface, VkSurfaceCapabilitiesKHR capabilities) {
        X11Window.Geometry geometry = geometry(surface);
        if (geometry == null) {
            return VK_ERROR_SURFACE_LOST_KHR;
        }
        long at = capabilities.address();
        memPutInt(at + VkSurfaceCapabilitiesKHR.MINIMAGECOUNT, MIN_IMAGES);
        memPutInt(at + VkSurfaceCapabilitiesKHR.MAXIMAGECOUNT, MAX_IMAGES);
        capabilities.currentExtent().set(geometry.width(), geometry.height());
        if (surface.window() == null) {
            capabilities.minImageExtent().set(1, 1);
            capabilities.maxImageExtent().set(ImageShape.MAX_EXTENT, ImageShape.MAX_EXTENT);
        } else {
            capabilities.minImageExtent().set(capabilities.currentExtent());
            capabilities.maxImageExtent().set(capabilities.currentExtent());
        }
        memPutInt(at + VkSurfaceCapabilitiesKHR.MAXIMAGEARRAYLAYERS, 1);
        memPutInt(at + VkSurfaceCapabilitiesKHR.SUPPORTEDTRANSFORMS, VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR);
        memPutInt(at + VkSurfaceCapabilitiesKHR.CURRENTTRANSFORM, VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR);
        memPutInt(at + VkSurfaceCapabilitiesKHR.SUPPORTEDCOMPOSITEALPHA, VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR);
        memPutInt(at + VkSurfaceCapabilitiesKHR.SUPPORTEDUSAGEFLAGS, USAGE);
        return VK_SUCCESS;
    }

    public static int vkGetPhysicalDeviceSurfaceCapabilities2KHR(
            PhysicalDevice device, VkPhysicalDeviceSurfaceInfo2KHR info, VkSurfaceCapabilities2KHR capabilities) {
        return vkGetPhysicalDeviceSurfaceCapabilitiesKHR(
                device, Handles.get(info.surface(), Surface.class), capabilities.surfaceCapabilities());
    }

    public static int vkGetPhysicalDeviceSurfaceFormatsKHR(
            PhysicalDevice device, Surface surface, Out count, long formats) {
        return count.enumerate(FORMATS, formats, VkSurfaceFormatKHR.SIZEOF, SurfaceQueries::putFormat);
    }

    public static int vkGetPhysicalDeviceSurfaceFormats2KHR(
            PhysicalDevice device, VkPhysicalDeviceSurfaceInfo2KHR info, Out count, long formats) {
        return count.enumerate(
                FORMATS,
                formats,
                VkSurfaceFormat2KHR.SIZEOF,
                (format, at) -> putFormat(format, at + VkSurfaceFormat2KHR.SURFACEFORMAT));
    }

    private static void putFormat(int format, long at) {
        memPutInt(at + VkSurfaceFormatKHR.FORMAT, format);
        memPutInt(at + VkSurfaceFormatKHR.COLORSPACE, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR);
    }

    public static int vkGetPhysicalDeviceSurfacePresentModesKHR(
            PhysicalDevice device, Surface surface, Out count, long modes) {
        return count.enumerate(PRESENT_MODES, modes, Integer.BYTES, (mode, at) -> memPutInt(at, mode));
    }

    public static int vkGetPhysicalDevicePresentRectanglesKHR(
            PhysicalDevice device, Surface surface, Out count, long rectangles) {
        X11Window.Geometry geometry = geometry(surface);
        return count.enumerate(
                geometry == null ? List.<X11Window.Geometry>of() : List.of(geometry),
                rectangles,
                VkRect2D.SIZEOF,
                (whole, at) -> {
                    VkRect2D rectangle = VkRect2D.create(at);
                    rectangle.offset().set(0, 0);
                    rectangle.extent().set(whole.width(), whole.height());
                });
    }

    public static int vkGetDeviceGroupPresentCapabilitiesKHR(
            LogicalDevice device, VkDeviceGroupPresentCapabilitiesKHR capabilities) {
        long at = capabilities.address();
        memSet(at + Chain.HEADER, 0, VkDeviceGroupPresentCapabilitiesKHR.SIZEOF - Chain.HEADER);
        memPutInt(at + VkDeviceGroupPresentCapabilitiesKHR.PRESENTMASK, 1);
        memPutInt(at + VkDeviceGroupPresentCapabilitiesKHR.MODES, VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR);
        return VK_SUCCESS;
    }

    public static int vkGetDeviceGroupSurfacePresentModesKHR(LogicalDevice device, long surface, Out modes) {
        modes.setInt(VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR);
        return VK_SUCCESS;
    }
}
