package dev.lanewise.driver.wsi;

import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK10.VK_TRUE;

import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.physical.Instance;
import dev.lanewise.driver.physical.PhysicalDevice;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkHeadlessSurfaceCreateInfoEXT;
import org.lwjgl.vulkan.VkXcbSurfaceCreateInfoKHR;
import org.lwjgl.vulkan.VkXlibSurfaceCreateInfoKHR;

/** A {@code VkSurfaceKHR}: an X11 window, or nothing at all. */
public final class Surface extends VulkanObject {
    private final @Nullable X11Window window;

    private Surface(Instance instance, @Nullable X11Window window) {
        super(instance);
        this.window = window;
    }

    /** Returns null for a headless surface. */
    @Nullable
    X11Window window() {
        return window;
    }

    public static int vkCreateHeadlessSurfaceEXT(
            Instance instance, VkHeadlessSurfaceCreateInfoEXT info, long allocator, Out surface) {
        surface.set(new Surface(instance, null));
        return VK_SUCCESS;
    }

    public static int vkCreateXcbSurfaceKHR(
            Instance instance, VkXcbSurfaceCreateInfoKHR info, long allocator, Out surface) {
        surface.set(new Surface(instance, new X11Window(Pointers.require(info.connection()), info.window())));
        return VK_SUCCESS;
    }

    public static int vkCreateXlibSurfaceKHR(
            Instance instance, VkXlibSurfaceCreateInfoKHR info, long allocator, Out surface) {
        surface.set(new Surface(instance, X11Window.ofXlib(Pointers.require(info.dpy()), info.window())));
        return VK_SUCCESS;
    }

    public static void vkDestroySurfaceKHR(Instance instance, Surface surface, long allocator) {
        surface.destroy();
    }

    // The depth of a window is judged when there is one.

    public static int vkGetPhysicalDeviceXcbPresentationSupportKHR(
            PhysicalDevice device, int family, long connection, int visual) {
        return VK_TRUE;
    }

    public static int vkGetPhysicalDeviceXlibPresentationSupportKHR(
            PhysicalDevice device, int family, long display, long visual) {
        return VK_TRUE;
    }
}
