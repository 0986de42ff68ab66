package dev.lanewise.cli.driver.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.lwjgl.vulkan.EXTHeadlessSurface.vkCreateHeadlessSurfaceEXT;
import static org.lwjgl.vulkan.KHRSurface.VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
import static org.lwjgl.vulkan.KHRSurface.VK_ERROR_SURFACE_LOST_KHR;
import static org.lwjgl.vulkan.KHRSurface.VK_PRESENT_MODE_FIFO_KHR;
import static org.lwjgl.vulkan.KHRSurface.VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
import static org.lwjgl.vulkan.KHRSurface.vkGetPhysicalDeviceSurfaceCapabilitiesKHR;
import static org.lwjgl.vulkan.KHRSwapchain.VK_ERROR_OUT_OF_DATE_KHR;
import static org.lwjgl.vulkan.KHRSwapchain.VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
import static org.lwjgl.vulkan.KHRSwapchain.VK_SUBOPTIMAL_KHR;
import static org.lwjgl.vulkan.KHRSwapchain.vkAcquireNextImageKHR;
import static org.lwjgl.vulkan.KHRSwapchain.vkGetSwapchainImagesKHR;
import static org.lwjgl.vulkan.KHRSwapchain.vkQueuePresentKHR;
import static org.lwjgl.vulkan.KHRXcbSurface.vkCreateXcbSurfaceKHR;
import static org.lwjgl.vulkan.KHRXlibSurface.vkCreateXlibSurfaceKHR;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.Png;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import java.io.IOException;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lwjgl.vulkan.*;

class SwapchainTest {
    private static final int FORMAT = VK_FORMAT_R8G8B8A8_SRGB;
    private static final ImageShape SHAPE = ImageShape.of(2, 1);

    private static long swapchain(Gpu gpu, long old) {
        LongBuffer surface = gpu.stack.longs(0);
        Gpu.ok(vkCreateHeadlessSurfaceEXT(
                gpu.instance, VkHeadlessSurfaceCreateInfoEXT.calloc(gpu.stack).sType$Default(), null, surface));
        VkSurfaceCapabilitiesKHR capabilities = VkSurfaceCapabilitiesKHR.calloc(gpu.stack);
        Gpu.ok(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu.physical, surface.get(0), capabilities));
        assertEquals(-1, capabilities.currentExtent().width());
        return swapchain(gpu, surface.get(0), old);
    }

    private static long swapchain(Gpu gpu, long surface, long old) {
        VkSwapchainCreateInfoKHR info = VkSwapchainCreateInfoKHR.calloc(gpu.stack)
                .sType$Default()
                .surface(surface)
                .minImageCount(2)
                .imageFormat(FORMAT)
                .imageArrayLayers(1)
                .imageUsage(TestImage.TRANSFERS)
                .preTransform(VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR)
                .compositeAlpha(VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR)
                .presentMode(VK_PRESENT_MODE_FIFO_KHR)
                .oldSwapchain(old);
        info.imageExtent().set(SHAPE.width(), SHAPE.height());
        return gpu.create(KHRSwapchain::vkCreateSwapchainKHR, info);
    }

    private static long semaphore(Gpu gpu) {
        return gpu.create(
                VK10::vkCreateSemaphore, VkSemaphoreCreateInfo.calloc(gpu.stack).sType$Default());
    }

    private static VkPresentInfoKHR presentation(Gpu gpu, long swapchain, IntBuffer index) {
        return VkPresentInfoKHR.calloc(gpu.stack)
                .sType$Default()
                .swapchainCount(1)
                .pSwapchains(gpu.stack.longs(swapchain))
                .pImageIndices(index);
    }

    /** Draws a frame whose first texel is given, and returns the result of presenting it. */
    private static int frame(Gpu gpu, long swapchain, int first) {
        LongBuffer images = gpu.stack.longs(0, 0);
        Gpu.ok(vkGetSwapchainImagesKHR(gpu.device, swapchain, gpu.stack.ints(2), images));
        IntBuffer index = gpu.stack.ints(0);
        LongBuffer acquired = gpu.stack.longs(semaphore(gpu));
        LongBuffer drawn = gpu.stack.longs(semaphore(gpu));
        Gpu.ok(vkAcquireNextImageKHR(gpu.device, swapchain, -1, acquired.get(0), 0, index));
        new TestImage(gpu, images.get(index.get(0)), FORMAT, SHAPE)
                .transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL)
                .upload(first, 0x00112233)
                .transition(VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
        Gpu.ok(vkQueueSubmit(
                gpu.queue,
                gpu.batch()
                        .waitSemaphoreCount(1)
                        .pWaitSemaphores(acquired)
                        .pWaitDstStageMask(gpu.stack.ints(VK_PIPELINE_STAGE_ALL_COMMANDS_BIT))
                        .pSignalSemaphores(drawn),
                0));
        return vkQueuePresentKHR(gpu.queue, presentation(gpu, swapchain, index).pWaitSemaphores(drawn));
    }

    @Test
    void framesAreSavedOpaqueAndInOrderBesideEarlierFiles(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("frame-00002.png"), "kept");
        try (Gpu gpu = Gpu.open("--check", "--frames", folder.toString())) {
            long swapchain = swapchain(gpu, 0);
            for (int n = 0; n < 3; n++) {
                Gpu.ok(frame(gpu, swapchain, 0x80000000 + n));
            }
            assertEquals(List.of(), gpu.findings());
        }
        assertEquals("kept", Files.readString(folder.resolve("frame-00002.png")));
        List<String> names = List.of("frame-00001.png", "frame-00003.png", "frame-00004.png");
        for (int n = 0; n < 3; n++) {
            Image frame = Png.decode(Files.readAllBytes(folder.resolve(names.get(n))), Location.of("frame"));
            assertArrayEquals(
                    new int[] {0xFF000000 + n, 0xFF112233}, frame.storage().toInts());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"xlib", "xcb"})
    void aWindowShowsWhatIsPresentedUntilItIsGone(String library) throws IOException {
        try (X11Server x = new X11Server();
                Gpu gpu = Gpu.open()) {
            long window = x.window(SHAPE.width(), SHAPE.height());
            LongBuffer surface = gpu.stack.longs(0);
            Gpu.ok(
                    library.equals("xlib")
                            ? vkCreateXlibSurfaceKHR(
                                    gpu.instance,
                                    VkXlibSurfaceCreateInfoKHR.calloc(gpu.stack)
                                            .sType$Default()
                                            .dpy(x.display)
                                            .window(window),
                                    null,
                                    surface)
                            : vkCreateXcbSurfaceKHR(
                                    gpu.instance,
                                    VkXcbSurfaceCreateInfoKHR.calloc(gpu.stack)
                                            .sType$Default()
                                            .connection(x.call("XGetXCBConnection", x.display))
                                            .window((int) window),
                                    null,
                                    surface));
            long swapchain = swapchain(gpu, surface.get(0), 0);
            Gpu.ok(frame(gpu, swapchain, 0x000000FF));
            assertEquals(List.of(0xFF0000, 0x332211), List.of(x.pixel(window, 0, 0), x.pixel(window, 1, 0)));
            x.change("XResizeWindow", window, 5, 3);
            assertEquals(VK_SUBOPTIMAL_KHR, frame(gpu, swapchain, 0));
            VkSurfaceCapabilitiesKHR capabilities = VkSurfaceCapabilitiesKHR.calloc(gpu.stack);
            Gpu.ok(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu.physical, surface.get(0), capabilities));
            assertEquals(5, capabilities.currentExtent().width());
            x.change("XDestroyWindow", window);
            assertEquals(VK_ERROR_SURFACE_LOST_KHR, frame(gpu, swapchain, 0));
            assertEquals(List.of(), gpu.findings());
        }
    }

    @Test
    void acquiringNeverHangsAndPresentingNeedsAnAcquiredImage() {
        try (Gpu gpu = Gpu.open()) {
            long swapchain = swapchain(gpu, 0);
            IntBuffer index = gpu.stack.ints(0);
            assertNotEquals(VK_SUCCESS, vkQueuePresentKHR(gpu.queue, presentation(gpu, swapchain, index)));
            long fence = gpu.create(
                    VK10::vkCreateFence, VkFenceCreateInfo.calloc(gpu.stack).sType$Default());
            Gpu.ok(vkAcquireNextImageKHR(gpu.device, swapchain, 0, 0, fence, index));
            Gpu.ok(vkWaitForFences(gpu.device, fence, true, 0));
            Gpu.ok(vkAcquireNextImageKHR(gpu.device, swapchain, 0, semaphore(gpu), 0, index));
            assertEquals(VK_NOT_READY, vkAcquireNextImageKHR(gpu.device, swapchain, 0, semaphore(gpu), 0, index));
            assertEquals(VK_TIMEOUT, vkAcquireNextImageKHR(gpu.device, swapchain, 1000, semaphore(gpu), 0, index));
            assertNotEquals(VK_SUCCESS, vkAcquireNextImageKHR(gpu.device, swapchain, -1, semaphore(gpu), 0, index));
            swapchain(gpu, swapchain);
            assertEquals(
                    VK_ERROR_OUT_OF_DATE_KHR,
                    vkAcquireNextImageKHR(gpu.device, swapchain, 0, semaphore(gpu), 0, index));
            assertEquals(
                    List.of("VUID-VkPresentInfoKHR-pImageIndices-01430", "VUID-vkAcquireNextImageKHR-surface-07783"),
                    gpu.findings().stream().map(Finding::rule).toList());
        }
    }
}
