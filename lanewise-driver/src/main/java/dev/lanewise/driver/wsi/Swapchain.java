package dev.lanewise.driver.wsi;

import static org.lwjgl.system.MemoryUtil.memPutLong;
import static org.lwjgl.vulkan.KHRSurface.VK_ERROR_SURFACE_LOST_KHR;
import static org.lwjgl.vulkan.KHRSwapchain.VK_ERROR_OUT_OF_DATE_KHR;
import static org.lwjgl.vulkan.KHRSwapchain.VK_SUBOPTIMAL_KHR;
import static org.lwjgl.vulkan.VK10.VK_ERROR_DEVICE_LOST;
import static org.lwjgl.vulkan.VK10.VK_ERROR_OUT_OF_DEVICE_MEMORY;
import static org.lwjgl.vulkan.VK10.VK_NOT_READY;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK10.VK_TIMEOUT;

import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.hazard.DeviceHazards;
import dev.lanewise.driver.image.ImageFormats;
import dev.lanewise.driver.image.ImageObject;
import dev.lanewise.driver.memory.DeviceMemory;
import dev.lanewise.driver.queue.Fence;
import dev.lanewise.driver.queue.QueueScheduler;
import dev.lanewise.driver.queue.Semaphore;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageLayout;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.report.Location;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkAcquireNextImageInfoKHR;
import org.lwjgl.vulkan.VkSwapchainCreateInfoKHR;

/** A {@code VkSwapchainKHR}. It hands its images out in turn. */
public final class Swapchain extends VulkanObject implements ImageObject.MemoryOwner {
    private static final String RULE = "VUID-VkSwapchainCreateInfoKHR-";
    private static final Format FRAME_FORMAT = Format.of("B8G8R8A8_UNORM");

    private final Surface surface;
    private final List<DeviceMemory> memories;
    private final List<ImageObject> images = new ArrayList<>();

    /** The indices of the images that the program has not acquired, in the order that it will. */
    private final Deque<Integer> available = new ArrayDeque<>();

    /** What was presented last, made opaque. */
    private final Image frame;

    private volatile boolean retired;

    private Swapchain(LogicalDevice device, Surface surface, ImageLayout layout, List<DeviceMemory> memories) {
        super(device);
        this.surface = surface;
        this.memories = memories;
        this.frame = Image.create(FRAME_FORMAT, layout.shape(), Location.of("vkCreateSwapchainKHR"));
        for (DeviceMemory memory : memories) {
            available.add(images.size());
            images.add(ImageObject.presentable(this, layout, memory));
        }
    }

    @Override
    public DeviceMemory memory(int imageIndex) {
        if (imageIndex < 0 || imageIndex >= memories.size()) {
            throw new InvalidUsage(
                    "VUID-VkBindImageMemorySwapchainInfoKHR-imageIndex-01644",
                    this + " has no image " + Integer.toUnsignedString(imageIndex));
        }
        return memories.get(imageIndex);
    }

    @Override
    protected void release() {
        memories.forEach(DeviceMemory::destroy);
    }

    /** Returns an image that the program has acquired, or throws {@link InvalidUsage}. */
    synchronized ImageObject acquired(int index) {
        if (index < 0 || index >= images.size() || available.contains(index)) {
            throw new InvalidUsage(
                    "VUID-VkPresentInfoKHR-pImageIndices-01430",
                    "image " + Integer.toUnsignedString(index) + " of " + this + " is presented, but was not acquired");
        }
        return images.get(index);
    }

    MemoryRegion region(int index) {
        return MemoryRegion.of(
                "image " + index + " of " + this, ImageView.of(images.get(index).image(null)));
    }

    /** Makes a frame of an image whose rendering has finished. The frame is valid until the next. */
    Image capture(ImageObject presented) {
        Image image = presented.image(null);
        int width = image.shape().width();
        boolean redFirst = image.format().components().getFirst().channel() == Channel.R;
        int[] row = new int[width];
        for (int y = 0; y < image.shape().height(); y++) {
            image.storage().readWords(y * width, row, 0, width);
            for (int x = 0; x < width; x++) {
                row[x] = 0xFF000000 | (redFirst ? Integer.reverseBytes(row[x]) >>> 8 : row[x]);
            }
            frame.storage().writeWords(y * width, row, 0, width);
        }
        return frame;
    }

    /** Shows the last frame, takes its image back, and returns the result of presenting it. */
    synchronized int show(int index) {
        available.add(index);
        X11Window window = surface.window();
        if (window == null) {
            return VK_SUCCESS;
        }
        X11Window.Geometry geometry = surface.isDestroyed() ? null : window.geometry();
        if (geometry == null || !geometry.isTrueColor()) {
            return VK_ERROR_SURFACE_LOST_KHR;
        }
        window.show(frame, geometry.depth());
        return geometry.width() == frame.shape().width()
                        && geometry.height() == frame.shape().height()
                ? VK_SUCCESS
                : VK_SUBOPTIMAL_KHR;
    }

    private static ImageLayout layout(VkSwapchainCreateInfoKHR info) {
        ImageShape shape =
                ImageShape.of(info.imageExtent().width(), info.imageExtent().height());
        if (Math.min(shape.width(), shape.height()) < 1
                || Math.max(shape.width(), shape.height()) > ImageShape.MAX_EXTENT) {
            throw new InvalidUsage(RULE + "imageExtent-01274", "a swapchain cannot have " + shape + " images");
        }
        if (!SurfaceQueries.FORMATS.contains(info.imageFormat())) {
            throw new InvalidUsage(
                    RULE + "imageFormat-01273", "the surface does not have the format " + info.imageFormat());
        }
        if (info.imageArrayLayers() != 1) {
            throw new InvalidUsage(
                    RULE + "imageArrayLayers-01275",
                    "the surface has one layer, not " + Integer.toUnsignedString(info.imageArrayLayers()));
        }
        if (info.minImageCount() < 1 || info.minImageCount() > SurfaceQueries.MAX_IMAGES) {
            throw new InvalidUsage(
                    RULE + (info.minImageCount() == 0 ? "minImageCount-01271" : "minImageCount-01272"),
                    "a swapchain cannot have " + Integer.toUnsignedString(info.minImageCount()) + " images");
        }
        return ImageLayout.of(ImageFormats.require(info.imageFormat()), shape, Location.of("vkCreateSwapchainKHR"));
    }

    public static int vkCreateSwapchainKHR(
            LogicalDevice device, VkSwapchainCreateInfoKHR info, long allocator, Out swapchain) {
        Swapchain old = Handles.optional(info.oldSwapchain(), Swapchain.class);
        if (old != null) {
            old.retired = true;
        }
        Surface surface = Handles.get(info.surface(), Surface.class);
        ImageLayout layout = layout(info);
        List<DeviceMemory> memories = new ArrayList<>();
        while (memories.size() < info.minImageCount()) {
            DeviceMemory memory = DeviceMemory.allocate(device, layout.bytes());
            if (memory == null) {
                memories.forEach(DeviceMemory::destroy);
                return VK_ERROR_OUT_OF_DEVICE_MEMORY;
            }
            memories.add(memory);
        }
        swapchain.set(new Swapchain(device, surface, layout, memories));
        return VK_SUCCESS;
    }

    public static void vkDestroySwapchainKHR(LogicalDevice device, Swapchain swapchain, long allocator) {
        swapchain.destroy();
    }

    public static int vkGetSwapchainImagesKHR(LogicalDevice device, Swapchain swapchain, Out count, long images) {
        return count.enumerate(swapchain.images, images, Long.BYTES, (image, at) -> memPutLong(at, image.handle()));
    }

    public static int vkAcquireNextImageKHR(
            LogicalDevice device, Swapchain swapchain, long timeout, long semaphore, long fence, Out index) {
        return swapchain.acquire(
                device,
                timeout,
                Handles.optional(semaphore, Semaphore.class),
                Handles.optional(fence, Fence.class),
                index);
    }

    public static int vkAcquireNextImage2KHR(LogicalDevice device, VkAcquireNextImageInfoKHR info, Out index) {
        return vkAcquireNextImageKHR(
                device,
                Handles.get(info.swapchain(), Swapchain.class),
                info.timeout(),
                info.semaphore(),
                info.fence(),
                index);
    }

    /** Presenting gives an image back before it returns, so waiting for one would be in vain. */
    private synchronized int acquire(
            LogicalDevice device, long timeout, @Nullable Semaphore semaphore, @Nullable Fence fence, Out index) {
        if (semaphore == null && fence == null) {
            throw new InvalidUsage(
                    "VUID-vkAcquireNextImageKHR-semaphore-01780", "there is neither a semaphore nor a fence to signal");
        }
        if (device.isLost() || retired) {
            return retired ? VK_ERROR_OUT_OF_DATE_KHR : VK_ERROR_DEVICE_LOST;
        }
        if (available.isEmpty() && timeout == -1) {
            throw new InvalidUsage(
                    "VUID-vkAcquireNextImageKHR-surface-07783",
                    "the program waits for ever for an image of " + this + ", all of which it has already acquired");
        }
        if (available.isEmpty()) {
            return timeout == 0 ? VK_NOT_READY : VK_TIMEOUT;
        }
        int next = available.removeFirst();
        index.setInt(next);
        DeviceHazards.onHost(device, host -> {
            if (semaphore != null) {
                host.acquire(region(next), semaphore.signals);
            }
            if (fence != null) {
                host.acquire(region(next), fence.signals);
            }
        });
        QueueScheduler.of(device).update(() -> {
            if (semaphore != null) {
                semaphore.promiseSignal();
                semaphore.signal(0);
            }
            if (fence != null) {
                fence.signal();
            }
        });
        return VK_SUCCESS;
    }
}
