package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK13.VK_RENDERING_RESUMING_BIT;
import static org.lwjgl.vulkan.VK13.VK_RENDERING_SUSPENDING_BIT;

import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.image.ImageViewObject;
import dev.lanewise.raster.Rectangle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What begins a render pass instance.
 *
 * @param pass null for dynamic rendering, as {@code framebuffer} is
 * @param clearValues for each of the layout's attachments, the words of a {@code VkClearValue} if it is cleared
 * @param flags the {@code VkRenderingFlags}
 */
record RenderPassBegin(
        RenderPassLayout layout,
        @Nullable RenderPassObject pass,
        @Nullable FramebufferObject framebuffer,
        List<ImageViewObject> views,
        Rectangle renderArea,
        int layers,
        List<List<Integer>> clearValues,
        int flags) {
    boolean resumes() {
        return (flags & VK_RENDERING_RESUMING_BIT) != 0;
    }

    boolean suspends() {
        return (flags & VK_RENDERING_SUSPENDING_BIT) != 0;
    }

    /** Refuses objects that have been destroyed since the command was recorded, or that do not fit together. */
    void requireUsable() {
        views.forEach(VulkanObject::requireAlive);
        if (pass != null && framebuffer != null) {
            pass.requireAlive();
            framebuffer.requireAlive();
            pass.requireCompatible(views);
        }
    }
}
