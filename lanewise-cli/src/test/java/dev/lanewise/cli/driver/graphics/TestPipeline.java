package dev.lanewise.cli.driver.graphics;

import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_BIND_POINT_GRAPHICS;
import static org.lwjgl.vulkan.VK10.VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_FRAGMENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_VERTEX_BIT;
import static org.lwjgl.vulkan.VK10.VK_VERTEX_INPUT_RATE_INSTANCE;
import static org.lwjgl.vulkan.VK10.VK_VERTEX_INPUT_RATE_VERTEX;
import static org.lwjgl.vulkan.VK10.VK_WHOLE_SIZE;
import static org.lwjgl.vulkan.VK10.vkCmdBindDescriptorSets;
import static org.lwjgl.vulkan.VK10.vkCmdBindPipeline;
import static org.lwjgl.vulkan.VK10.vkCreateGraphicsPipelines;
import static org.lwjgl.vulkan.VK10.vkUpdateDescriptorSets;

import dev.lanewise.cli.driver.image.TestImage;
import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.Format;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkDescriptorSetLayoutCreateInfo;
import org.lwjgl.vulkan.VkGraphicsPipelineCreateInfo;
import org.lwjgl.vulkan.VkPipelineColorBlendAttachmentState;
import org.lwjgl.vulkan.VkPipelineColorBlendStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineDepthStencilStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineDynamicStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineInputAssemblyStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineMultisampleStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineRasterizationStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineShaderStageCreateInfo;
import org.lwjgl.vulkan.VkPipelineVertexInputStateCreateInfo;
import org.lwjgl.vulkan.VkPipelineViewportStateCreateInfo;
import org.lwjgl.vulkan.VkRect2D;
import org.lwjgl.vulkan.VkVertexInputAttributeDescription;
import org.lwjgl.vulkan.VkVertexInputBindingDescription;
import org.lwjgl.vulkan.VkViewport;

/** A graphics pipeline of a test, whose structures may be changed until it is created. Its viewport covers the pass. */
final class TestPipeline {
    /** One triangle over the whole viewport. */
    static final String COVER =
            "void main() { gl_Position = vec4((gl_VertexIndex & 1) * 4 - 1, (gl_VertexIndex & 2) * 2 - 1, 0.5, 1); }";

    final VkGraphicsPipelineCreateInfo info;
    final VkPipelineVertexInputStateCreateInfo input;
    final VkPipelineInputAssemblyStateCreateInfo assembly;
    final VkPipelineViewportStateCreateInfo viewports;
    final VkPipelineRasterizationStateCreateInfo raster;
    final VkPipelineMultisampleStateCreateInfo multisample;
    final VkPipelineDepthStencilStateCreateInfo tests;
    final VkPipelineColorBlendStateCreateInfo blend;
    final long setLayout;
    private final Gpu gpu;
    private final List<Integer> dynamic = new ArrayList<>();
    private final Map<Integer, Long> modules = new TreeMap<>();

    /** Binding 0 is a storage buffer, and binding 1 an input attachment. */
    TestPipeline(TestPass pass, int subpass) {
        gpu = pass.gpu;
        MemoryStack stack = gpu.stack;
        VkDescriptorSetLayoutCreateInfo set =
                gpu.setLayoutInfo(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT);
        set.pBindings().get(1).stageFlags(VK_SHADER_STAGE_FRAGMENT_BIT);
        setLayout = gpu.create(VK10::vkCreateDescriptorSetLayout, set);
        input = VkPipelineVertexInputStateCreateInfo.calloc(stack).sType$Default();
        assembly = VkPipelineInputAssemblyStateCreateInfo.calloc(stack)
                .sType$Default()
                .topology(VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST);
        viewports = VkPipelineViewportStateCreateInfo.calloc(stack)
                .sType$Default()
                .viewportCount(1)
                .pViewports(VkViewport.calloc(1, stack)
                        .width(pass.size)
                        .height(pass.size)
                        .maxDepth(1))
                .scissorCount(1)
                .pScissors(VkRect2D.calloc(1, stack).put(0, pass.area));
        raster = VkPipelineRasterizationStateCreateInfo.calloc(stack)
                .sType$Default()
                .lineWidth(1);
        multisample = VkPipelineMultisampleStateCreateInfo.calloc(stack)
                .sType$Default()
                .rasterizationSamples(pass.samples);
        tests = VkPipelineDepthStencilStateCreateInfo.calloc(stack).sType$Default();
        VkPipelineColorBlendAttachmentState.Buffer attachments =
                VkPipelineColorBlendAttachmentState.calloc(pass.colorsOf(subpass), stack);
        attachments.forEach(attachment -> attachment.colorWriteMask(0xF));
        blend = VkPipelineColorBlendStateCreateInfo.calloc(stack)
                .sType$Default()
                .pAttachments(attachments);
        info = VkGraphicsPipelineCreateInfo.calloc(stack)
                .sType$Default()
                .layout(gpu.pipelineLayout(setLayout))
                .pVertexInputState(input)
                .pInputAssemblyState(assembly)
                .pViewportState(viewports)
                .pRasterizationState(raster)
                .pMultisampleState(multisample)
                .pDepthStencilState(tests)
                .pColorBlendState(blend);
        pass.describe(info, subpass);
    }

    TestPipeline(TestPass pass, String vertex, String fragment) {
        this(pass, 0);
        stage(VK_SHADER_STAGE_VERTEX_BIT, Gpu.spirv("a.vert", vertex));
        stage(VK_SHADER_STAGE_FRAGMENT_BIT, Gpu.spirv("a.frag", fragment));
    }

    TestPipeline stage(int stage, int[] spirv) {
        modules.put(stage, gpu.module(spirv));
        return this;
    }

    TestPipeline dynamic(Integer... states) {
        dynamic.addAll(List.of(states));
        return this;
    }

    /** Gives location 0 and the following ones each a binding of its own. Those from {@code perInstance} on go by instance. */
    TestPipeline attributes(int perInstance, int... formats) {
        VkVertexInputBindingDescription.Buffer bindings =
                VkVertexInputBindingDescription.calloc(formats.length, gpu.stack);
        VkVertexInputAttributeDescription.Buffer attributes =
                VkVertexInputAttributeDescription.calloc(formats.length, gpu.stack);
        for (int n = 0; n < formats.length; n++) {
            bindings.get(n)
                    .set(
                            n,
                            Format.byNumber(formats[n]).bytes(),
                            n >= perInstance ? VK_VERTEX_INPUT_RATE_INSTANCE : VK_VERTEX_INPUT_RATE_VERTEX);
            attributes.get(n).set(n, n, formats[n], 0);
        }
        input.pVertexBindingDescriptions(bindings).pVertexAttributeDescriptions(attributes);
        return this;
    }

    /** Returns the pipeline, or a null handle if it is refused. */
    long create() {
        VkPipelineShaderStageCreateInfo.Buffer stages =
                VkPipelineShaderStageCreateInfo.calloc(modules.size(), gpu.stack);
        modules.forEach((stage, module) ->
                stages.get().sType$Default().stage(stage).module(module).pName(gpu.stack.UTF8("main")));
        info.pStages(stages.flip())
                .pDynamicState(VkPipelineDynamicStateCreateInfo.calloc(gpu.stack)
                        .sType$Default()
                        .pDynamicStates(gpu.stack.ints(
                                dynamic.stream().mapToInt(state -> state).toArray())));
        LongBuffer handle = gpu.stack.callocLong(1);
        vkCreateGraphicsPipelines(gpu.device, 0, VkGraphicsPipelineCreateInfo.create(info.address(), 1), null, handle);
        return handle.get(0);
    }

    long bind() {
        long pipeline = create();
        assertNotEquals(VK_NULL_HANDLE, pipeline, () -> gpu.findings().toString());
        vkCmdBindPipeline(gpu.cmd, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
        return pipeline;
    }

    void bindBuffer(Gpu.Buffer buffer) {
        long set = gpu.descriptorSet(setLayout);
        vkUpdateDescriptorSets(
                gpu.device, gpu.write(set, 0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, buffer, 0, VK_WHOLE_SIZE), null);
        bindSet(set);
    }

    void bindInput(long view) {
        long set = gpu.descriptorSet(setLayout);
        TestImage.write(gpu, set, 1, 0, VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT, view, VK_NULL_HANDLE);
        bindSet(set);
    }

    private void bindSet(long set) {
        vkCmdBindDescriptorSets(gpu.cmd, VK_PIPELINE_BIND_POINT_GRAPHICS, info.layout(), 0, gpu.stack.longs(set), null);
    }
}
