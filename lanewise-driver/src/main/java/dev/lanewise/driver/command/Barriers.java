package dev.lanewise.driver.command;

import org.lwjgl.vulkan.VkDependencyInfo;

/** Pipeline barriers. Commands run in order, so a barrier only matters to the check for missing ones. */
public final class Barriers {
    private Barriers() {}

    public static void vkCmdPipelineBarrier(
            CommandBuffer buffer,
            int srcStages,
            int dstStages,
            int flags,
            int memoryCount,
            long memory,
            int bufferCount,
            long buffers,
            int imageCount,
            long images) {
        add(buffer, Dependency.of(srcStages, dstStages, memoryCount, memory, bufferCount, buffers, imageCount, images));
    }

    public static void vkCmdPipelineBarrier2(CommandBuffer buffer, VkDependencyInfo info) {
        add(buffer, Dependency.of(info));
    }

    private static void add(CommandBuffer buffer, Dependency dependency) {
        buffer.add(execution -> execution.barrier(dependency));
    }
}
