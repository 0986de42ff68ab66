package dev.lanewise.driver.image;

import org.lwjgl.vulkan.VkImageSubresourceLayers;
import org.lwjgl.vulkan.VkImageSubresourceRange;

/** A {@code VkImageSubresourceRange}. Either count may stand for all that remain. */
public record SubresourceRange(int aspects, int level, int levels, int layer, int layers) {
    public static SubresourceRange of(VkImageSubresourceRange range) {
        return new SubresourceRange(
                range.aspectMask(),
                range.baseMipLevel(),
                range.levelCount(),
                range.baseArrayLayer(),
                range.layerCount());
    }

    public static SubresourceRange of(VkImageSubresourceLayers layers) {
        return new SubresourceRange(
                layers.aspectMask(), layers.mipLevel(), 1, layers.baseArrayLayer(), layers.layerCount());
    }
}
