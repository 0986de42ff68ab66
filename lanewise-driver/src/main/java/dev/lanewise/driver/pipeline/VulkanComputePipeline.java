package dev.lanewise.driver.pipeline;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.descriptor.PipelineLayout;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.pipeline.ComputePipeline;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkComputePipelineCreateInfo;

/** A compute {@code VkPipeline}. */
public final class VulkanComputePipeline extends Pipeline {
    private final ComputePipeline engine;

    private VulkanComputePipeline(LogicalDevice device, PipelineShader shader, Robustness robustness) {
        super(device, List.of(shader), robustness);
        this.engine = new ComputePipeline(shader.lowered(), shader.control());
    }

    /** Returns the pipeline as the engine runs it. */
    public ComputePipeline engine() {
        return engine;
    }

    public static int vkCreateComputePipelines(
            LogicalDevice device, long cache, int count, long infos, long allocator, Out pipelines) {
        return createAll(
                device,
                "vkCreateComputePipelines",
                Pointers.list(count, infos, VkComputePipelineCreateInfo.SIZEOF, VkComputePipelineCreateInfo::create),
                pipelines,
                info -> create(device, info));
    }

    private static @Nullable Pipeline create(LogicalDevice device, VkComputePipelineCreateInfo info) {
        Handles.get(info.layout(), PipelineLayout.class);
        PipelineShader shader = PipelineShader.create(device, info.stage());
        return shader == null
                ? null
                : new VulkanComputePipeline(device, shader, Robustness.of(device, List.of(info, info.stage())));
    }
}
