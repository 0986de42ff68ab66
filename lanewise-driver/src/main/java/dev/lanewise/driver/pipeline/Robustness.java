package dev.lanewise.driver.pipeline;

import static org.lwjgl.vulkan.VK14.VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_DEVICE_DEFAULT;
import static org.lwjgl.vulkan.VK14.VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_DISABLED;
import static org.lwjgl.vulkan.VK14.VK_STRUCTURE_TYPE_PIPELINE_ROBUSTNESS_CREATE_INFO;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.device.LogicalDevice;
import java.util.List;
import org.lwjgl.system.Struct;
import org.lwjgl.vulkan.VkPipelineRobustnessCreateInfo;

/** Whether a pipeline may go outside its buffers, and outside its images. */
public record Robustness(boolean buffers, boolean images) {
    /** Returns what the device enabled, unless the pipeline or one of its stages, given in that order, says otherwise. */
    public static Robustness of(LogicalDevice device, List<? extends Struct<?>> infos) {
        boolean buffers = device.isEnabled("robustBufferAccess") || device.isEnabled("robustBufferAccess2");
        boolean images = device.isEnabled("robustImageAccess") || device.isEnabled("robustImageAccess2");
        for (Struct<?> info : infos) {
            VkPipelineRobustnessCreateInfo own = Chain.find(
                    info, VK_STRUCTURE_TYPE_PIPELINE_ROBUSTNESS_CREATE_INFO, VkPipelineRobustnessCreateInfo::create);
            if (own != null) {
                buffers = isRobust(own.storageBuffers(), buffers) || isRobust(own.uniformBuffers(), buffers);
                images = isRobust(own.images(), images);
            }
        }
        return new Robustness(buffers, images);
    }

    /** The behaviours of buffers and of images have the same numbers. */
    private static boolean isRobust(int behavior, boolean otherwise) {
        return behavior == VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_DEVICE_DEFAULT
                ? otherwise
                : behavior != VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_DISABLED;
    }
}
