package dev.lanewise.driver.command;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.memory.Buffer;
import java.util.ArrayList;
import java.util.List;
import org.lwjgl.vulkan.VkBufferMemoryBarrier;
import org.lwjgl.vulkan.VkBufferMemoryBarrier2;
import org.lwjgl.vulkan.VkDependencyInfo;
import org.lwjgl.vulkan.VkImageMemoryBarrier;
import org.lwjgl.vulkan.VkImageMemoryBarrier2;
import org.lwjgl.vulkan.VkImageSubresourceRange;
import org.lwjgl.vulkan.VkMemoryBarrier;
import org.lwjgl.vulkan.VkMemoryBarrier2;

/** A barrier command, or one event's part in a wait, in the terms of synchronization2. */
public record Dependency(List<Barrier> barriers) {
    /** The stage and access masks on both sides of a barrier, and the memory that its accesses are limited to. */
    public record Barrier(long srcStages, long srcAccess, long dstStages, long dstAccess, Scope scope) {}

    /** What memory a barrier is about. */
    public sealed interface Scope {}

    public record AllMemory() implements Scope {}

    /** {@code size} is never {@code VK_WHOLE_SIZE}. */
    public record BufferScope(Buffer buffer, long offset, long size) implements Scope {}

    /** The counts may be {@code VK_REMAINING_MIP_LEVELS} and {@code VK_REMAINING_ARRAY_LAYERS}. */
    public record ImageScope(
            VulkanObject image, int aspects, int level, int levels, int layer, int layers, int oldLayout, int newLayout)
            implements Scope {}

    /** Refuses a barrier on something that has been destroyed since it was recorded. */
    void requireAlive() {
        for (Barrier barrier : barriers) {
            if (barrier.scope() instanceof BufferScope range) {
                range.buffer().requireAlive();
            } else if (barrier.scope() instanceof ImageScope range) {
                range.image().requireAlive();
            }
        }
    }

    static Dependency of(VkDependencyInfo info) {
        List<Barrier> all = new ArrayList<>();
        for (VkMemoryBarrier2 b : Pointers.list(
                info.memoryBarrierCount(),
                Pointers.member(info, VkDependencyInfo.PMEMORYBARRIERS),
                VkMemoryBarrier2.SIZEOF,
                VkMemoryBarrier2::create)) {
            all.add(new Barrier(
                    b.srcStageMask(), b.srcAccessMask(), b.dstStageMask(), b.dstAccessMask(), new AllMemory()));
        }
        for (VkBufferMemoryBarrier2 b : Pointers.list(
                info.bufferMemoryBarrierCount(),
                Pointers.member(info, VkDependencyInfo.PBUFFERMEMORYBARRIERS),
                VkBufferMemoryBarrier2.SIZEOF,
                VkBufferMemoryBarrier2::create)) {
            all.add(new Barrier(
                    b.srcStageMask(),
                    b.srcAccessMask(),
                    b.dstStageMask(),
                    b.dstAccessMask(),
                    buffer(b.buffer(), b.offset(), b.size())));
        }
        for (VkImageMemoryBarrier2 b : Pointers.list(
                info.imageMemoryBarrierCount(),
                Pointers.member(info, VkDependencyInfo.PIMAGEMEMORYBARRIERS),
                VkImageMemoryBarrier2.SIZEOF,
                VkImageMemoryBarrier2::create)) {
            all.add(new Barrier(
                    b.srcStageMask(),
                    b.srcAccessMask(),
                    b.dstStageMask(),
                    b.dstAccessMask(),
                    image(b.image(), b.subresourceRange(), b.oldLayout(), b.newLayout())));
        }
        return new Dependency(all);
    }

    /** Reads the first generation, whose stages order execution even where there is no barrier. */
    static Dependency of(
            int srcStages,
            int dstStages,
            int memoryCount,
            long memory,
            int bufferCount,
            long buffers,
            int imageCount,
            long images) {
        List<Barrier> all = new ArrayList<>();
        for (VkMemoryBarrier b : Pointers.list(memoryCount, memory, VkMemoryBarrier.SIZEOF, VkMemoryBarrier::create)) {
            all.add(widened(srcStages, b.srcAccessMask(), dstStages, b.dstAccessMask(), new AllMemory()));
        }
        for (VkBufferMemoryBarrier b :
                Pointers.list(bufferCount, buffers, VkBufferMemoryBarrier.SIZEOF, VkBufferMemoryBarrier::create)) {
            all.add(widened(
                    srcStages,
                    b.srcAccessMask(),
                    dstStages,
                    b.dstAccessMask(),
                    buffer(b.buffer(), b.offset(), b.size())));
        }
        for (VkImageMemoryBarrier b :
                Pointers.list(imageCount, images, VkImageMemoryBarrier.SIZEOF, VkImageMemoryBarrier::create)) {
            all.add(widened(
                    srcStages,
                    b.srcAccessMask(),
                    dstStages,
                    b.dstAccessMask(),
                    image(b.image(), b.subresourceRange(), b.oldLayout(), b.newLayout())));
        }
        return new Dependency(all.isEmpty() ? List.of(widened(srcStages, 0, dstStages, 0, new AllMemory())) : all);
    }

    private static Barrier widened(int srcStages, int srcAccess, int dstStages, int dstAccess, Scope scope) {
        return new Barrier(
                Integer.toUnsignedLong(srcStages),
                Integer.toUnsignedLong(srcAccess),
                Integer.toUnsignedLong(dstStages),
                Integer.toUnsignedLong(dstAccess),
                scope);
    }

    private static Scope buffer(long handle, long offset, long size) {
        Buffer buffer = Handles.get(handle, Buffer.class);
        return new BufferScope(buffer, offset, buffer.sizeOf(offset, size, "VUID-VkBufferMemoryBarrier-size-01189"));
    }

    private static Scope image(long handle, VkImageSubresourceRange range, int oldLayout, int newLayout) {
        return new ImageScope(
                Handles.get(handle, VulkanObject.class),
                range.aspectMask(),
                range.baseMipLevel(),
                range.levelCount(),
                range.baseArrayLayer(),
                range.layerCount(),
                oldLayout,
                newLayout);
    }
}
