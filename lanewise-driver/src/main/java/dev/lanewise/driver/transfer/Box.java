package dev.lanewise.driver.transfer;

import org.lwjgl.vulkan.VkExtent3D;
import org.lwjgl.vulkan.VkOffset3D;

/** An offset and an extent, as a program gave them. The extent is unsigned. */
record Box(int x, int y, int z, int width, int height, int depth) {
    static Box of(VkOffset3D offset, VkExtent3D extent) {
        return new Box(offset.x(), offset.y(), offset.z(), extent.width(), extent.height(), extent.depth());
    }

    /** Takes two opposite corners, in either order. */
    static Box between(VkOffset3D a, VkOffset3D b) {
        return new Box(
                Math.min(a.x(), b.x()),
                Math.min(a.y(), b.y()),
                Math.min(a.z(), b.z()),
                span(a.x(), b.x()),
                span(a.y(), b.y()),
                span(a.z(), b.z()));
    }

    private static int span(int a, int b) {
        return Math.max(a, b) - Math.min(a, b);
    }

    /** Returns a bit for each axis, from x, on which the second corner comes before the first. */
    static int reversed(VkOffset3D a, VkOffset3D b) {
        return (b.x() < a.x() ? 1 : 0) | (b.y() < a.y() ? 2 : 0) | (b.z() < a.z() ? 4 : 0);
    }

    Box withExtent(int across, int down, int deep) {
        return new Box(x, y, z, across, down, deep);
    }
}
