package dev.lanewise.bench.vulkan;

import static org.lwjgl.system.MemoryStack.stackPush;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.bench.work.Job;
import dev.lanewise.bench.work.Kernel;
import dev.lanewise.ir.Dim3;
import java.util.List;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.vulkan.*;

/** A kernel on a driver. */
public final class DriverDispatch implements Job {
    private final Driver driver;
    private final Dim3 groups;
    private final int[] spirv;
    private final HostBuffer input;
    private final HostBuffer output;

    public DriverDispatch(Driver driver, Kernel kernel) {
        this.driver = driver;
        this.groups = kernel.groups();
        this.spirv = kernel.shader().words();
        this.input = HostBuffer.of(driver, kernel.input());
        this.output = HostBuffer.of(driver, new int[kernel.outputWords()]);
    }

    @Override
    public Runnable compile() {
        try (MemoryStack stack = stackPush()) {
            Resources resources = Resources.of(driver, stack, List.of(input, output));
            VkComputePipelineCreateInfo.Buffer info =
                    VkComputePipelineCreateInfo.calloc(1, stack).sType$Default().layout(resources.layout());
            Resources.stage(driver, stack, info.stage(), VK_SHADER_STAGE_COMPUTE_BIT, spirv);
            long pipeline = driver.create(
                    "a compute pipeline",
                    info,
                    (on, infos, allocator, out) -> vkCreateComputePipelines(on, VK_NULL_HANDLE, infos, allocator, out),
                    VK13::vkDestroyPipeline);
            return Commands.record(driver, stack, commands -> {
                resources.bind(stack, commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
                vkCmdDispatch(commands, groups.x(), groups.y(), groups.z());
            });
        }
    }

    @Override
    public int[] output() {
        return output.read();
    }
}
