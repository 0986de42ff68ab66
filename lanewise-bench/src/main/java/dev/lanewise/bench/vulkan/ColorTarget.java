package dev.lanewise.bench.vulkan;

import static dev.lanewise.bench.vulkan.DriverException.check;
import static org.lwjgl.system.MemoryStack.stackPush;
import static org.lwjgl.vulkan.VK13.*;

import org.lwjgl.system.MemoryStack;
import org.lwjgl.vulkan.*;

/** An RGBA8 attachment, kept in the general layout. */
record ColorTarget(Driver driver, long image, long view, int width, int height) {
    static final int FORMAT = VK_FORMAT_R8G8B8A8_UNORM;

    static ColorTarget of(Driver driver, int width, int height) {
        VkDevice device = driver.device();
        try (MemoryStack stack = stackPush()) {
            VkImageCreateInfo info = VkImageCreateInfo.calloc(stack)
                    .sType$Default()
                    .imageType(VK_IMAGE_TYPE_2D)
                    .format(FORMAT)
                    .extent(extent -> extent.set(width, height, 1))
                    .mipLevels(1)
                    .arrayLayers(1)
                    .samples(VK_SAMPLE_COUNT_1_BIT)
                    .usage(VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
            long image = driver.create("an image", info, VK13::vkCreateImage, VK13::vkDestroyImage);
            VkMemoryRequirements needs = VkMemoryRequirements.malloc(stack);
            vkGetImageMemoryRequirements(device, image, needs);
            check(vkBindImageMemory(device, image, driver.allocate(stack, needs, 0), 0), "vkBindImageMemory");
            VkImageViewCreateInfo viewInfo = VkImageViewCreateInfo.calloc(stack)
                    .sType$Default()
                    .image(image)
                    .viewType(VK_IMAGE_VIEW_TYPE_2D)
                    .format(FORMAT)
                    .subresourceRange(ColorTarget::whole);
            long view = driver.create("an image view", viewInfo, VK13::vkCreateImageView, VK13::vkDestroyImageView);
            return new ColorTarget(driver, image, view, width, height);
        }
    }

    /** Begins rendering, with a clear to zero. */
    void begin(MemoryStack stack, VkCommandBuffer commands) {
        barrier(stack, commands, VK_IMAGE_LAYOUT_UNDEFINED);
        VkRenderingAttachmentInfo.Buffer attachment = VkRenderingAttachmentInfo.calloc(1, stack)
                .sType$Default()
                .imageView(view)
                .imageLayout(VK_IMAGE_LAYOUT_GENERAL)
                .loadOp(VK_ATTACHMENT_LOAD_OP_CLEAR)
                .storeOp(VK_ATTACHMENT_STORE_OP_STORE);
        vkCmdBeginRendering(
                commands,
                VkRenderingInfo.calloc(stack)
                        .sType$Default()
                        .renderArea(area -> area.extent().set(width, height))
                        .layerCount(1)
                        .pColorAttachments(attachment));
    }

    int[] read() {
        HostBuffer pixels = HostBuffer.of(driver, new int[width * height]);
        try (MemoryStack stack = stackPush()) {
            VkBufferImageCopy.Buffer region = VkBufferImageCopy.calloc(1, stack)
                    .imageSubresource(layers -> layers.set(VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1))
                    .imageExtent(extent -> extent.set(width, height, 1));
            Commands copy = Commands.record(driver, stack, commands -> {
                barrier(stack, commands, VK_IMAGE_LAYOUT_GENERAL);
                vkCmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_GENERAL, pixels.handle(), region);
            });
            copy.run();
        }
        return pixels.read();
    }

    private void barrier(MemoryStack stack, VkCommandBuffer commands, int oldLayout) {
        VkImageMemoryBarrier.Buffer barrier = VkImageMemoryBarrier.calloc(1, stack)
                .sType$Default()
                .srcAccessMask(VK_ACCESS_MEMORY_WRITE_BIT)
                .dstAccessMask(VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT)
                .oldLayout(oldLayout)
                .newLayout(VK_IMAGE_LAYOUT_GENERAL)
                .image(image)
                .subresourceRange(ColorTarget::whole);
        int all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
        vkCmdPipelineBarrier(commands, all, all, 0, null, null, barrier);
    }

    private static void whole(VkImageSubresourceRange range) {
        range.set(VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1);
    }
}
