package dev.lanewise.bench.vulkan;

import static org.lwjgl.system.MemoryStack.stackPush;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.bench.work.Draw;
import dev.lanewise.bench.work.Job;
import dev.lanewise.compiler.Stage;
import dev.lanewise.ir.Dim3;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.vulkan.*;

/** A draw on a driver. */
public final class DriverDraw implements Job {
    private final Driver driver;
    private final Draw draw;
    private final Map<Stage, int[]> spirv = new EnumMap<>(Stage.class);
    private final HostBuffer input;
    private final ColorTarget target;

    public DriverDraw(Driver driver, Draw draw) {
        if (draw.usesMeshShader() && !driver.hasMeshShaders()) {
            throw new DriverException(driver.name() + " lacks VK_EXT_mesh_shader");
        }
        this.driver = driver;
        this.draw = draw;
        draw.shaders().forEach((stage, module) -> spirv.put(stage, module.words()));
        this.input = HostBuffer.of(driver, draw.input());
        this.target = ColorTarget.of(driver, draw.width(), draw.height());
    }

    @Override
    public Runnable compile() {
        try (MemoryStack stack = stackPush()) {
            Resources resources = Resources.of(driver, stack, List.of(input));
            long pipeline = pipeline(stack, resources.layout());
            Dim3 count = draw.count();
            return Commands.record(driver, stack, commands -> {
                target.begin(stack, commands);
                resources.bind(stack, commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
                if (draw.usesMeshShader()) {
                    EXTMeshShader.vkCmdDrawMeshTasksEXT(commands, count.x(), count.y(), count.z());
                } else {
                    vkCmdDraw(commands, count.x(), count.y(), 0, 0);
                }
                vkCmdEndRendering(commands);
            });
        }
    }

    private long pipeline(MemoryStack stack, long layout) {
        VkPipelineShaderStageCreateInfo.Buffer stages = VkPipelineShaderStageCreateInfo.calloc(spirv.size(), stack);
        spirv.forEach((stage, words) -> Resources.stage(driver, stack, stages.get(), flag(stage), words));
        VkViewport.Buffer viewport = VkViewport.calloc(1, stack)
                .width((float) draw.width())
                .height((float) draw.height())
                .maxDepth(1);
        VkRect2D.Buffer scissor = VkRect2D.calloc(1, stack).extent(extent -> extent.set(draw.width(), draw.height()));
        VkGraphicsPipelineCreateInfo.Buffer info = VkGraphicsPipelineCreateInfo.calloc(1, stack)
                .sType$Default()
                .pNext(VkPipelineRenderingCreateInfo.calloc(stack)
                        .sType$Default()
                        .colorAttachmentCount(1)
                        .pColorAttachmentFormats(stack.ints(ColorTarget.FORMAT)))
                .layout(layout)
                .pStages(stages.flip())
                .pVertexInputState(
                        VkPipelineVertexInputStateCreateInfo.calloc(stack).sType$Default())
                .pInputAssemblyState(VkPipelineInputAssemblyStateCreateInfo.calloc(stack)
                        .sType$Default()
                        .topology(VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST))
                .pViewportState(VkPipelineViewportStateCreateInfo.calloc(stack)
                        .sType$Default()
                        .viewportCount(1)
                        .pViewports(viewport)
                        .scissorCount(1)
                        .pScissors(scissor))
                .pRasterizationState(VkPipelineRasterizationStateCreateInfo.calloc(stack)
                        .sType$Default()
                        .lineWidth(1))
                .pMultisampleState(VkPipelineMultisampleStateCreateInfo.calloc(stack)
                        .sType$Default()
                        .rasterizationSamples(VK_SAMPLE_COUNT_1_BIT))
                .pColorBlendState(VkPipelineColorBlendStateCreateInfo.calloc(stack)
                        .sType$Default()
                        .pAttachments(VkPipelineColorBlendAttachmentState.calloc(1, stack)
                                .colorWriteMask(0xF)));
        return driver.create(
                "a graphics pipeline",
                info,
                (on, infos, allocator, out) -> vkCreateGraphicsPipelines(on, VK_NULL_HANDLE, infos, allocator, out),
                VK13::vkDestroyPipeline);
    }

    private static int flag(Stage stage) {
        return switch (stage) {
            case VERTEX -> VK_SHADER_STAGE_VERTEX_BIT;
            case TASK -> EXTMeshShader.VK_SHADER_STAGE_TASK_BIT_EXT;
            case MESH -> EXTMeshShader.VK_SHADER_STAGE_MESH_BIT_EXT;
            case FRAGMENT -> VK_SHADER_STAGE_FRAGMENT_BIT;
            default -> throw new IllegalArgumentException("draws have no " + stage + " stage");
        };
    }

    @Override
    public int[] output() {
        return target.read();
    }
}
