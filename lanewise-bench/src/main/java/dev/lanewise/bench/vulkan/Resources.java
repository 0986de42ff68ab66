package dev.lanewise.bench.vulkan;

import static dev.lanewise.bench.vulkan.DriverException.check;
import static org.lwjgl.vulkan.VK13.*;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.List;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.vulkan.*;

/** A pipeline layout and its one descriptor set: storage buffers at bindings 0, 1 and so on, for every stage. */
record Resources(long layout, long set) {
    static Resources of(Driver driver, MemoryStack stack, List<HostBuffer> buffers) {
        VkDescriptorSetLayoutBinding.Buffer bindings = VkDescriptorSetLayoutBinding.calloc(buffers.size(), stack);
        for (int n = 0; n < buffers.size(); n++) {
            bindings.get(n)
                    .binding(n)
                    .descriptorType(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER)
                    .descriptorCount(1)
                    .stageFlags(VK_SHADER_STAGE_ALL);
        }
        VkDescriptorSetLayoutCreateInfo setInfo =
                VkDescriptorSetLayoutCreateInfo.calloc(stack).sType$Default().pBindings(bindings);
        LongBuffer setLayout = stack.longs(driver.create(
                "a set layout", setInfo, VK13::vkCreateDescriptorSetLayout, VK13::vkDestroyDescriptorSetLayout));
        VkPipelineLayoutCreateInfo layoutInfo =
                VkPipelineLayoutCreateInfo.calloc(stack).sType$Default().pSetLayouts(setLayout);
        long layout = driver.create(
                "a pipeline layout", layoutInfo, VK13::vkCreatePipelineLayout, VK13::vkDestroyPipelineLayout);
        return new Resources(layout, set(driver, stack, setLayout, buffers));
    }

    private static long set(Driver driver, MemoryStack stack, LongBuffer setLayout, List<HostBuffer> buffers) {
        VkDevice device = driver.device();
        VkDescriptorPoolCreateInfo poolInfo = VkDescriptorPoolCreateInfo.calloc(stack)
                .sType$Default()
                .maxSets(1)
                .pPoolSizes(VkDescriptorPoolSize.calloc(1, stack)
                        .type(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER)
                        .descriptorCount(buffers.size()));
        long pool = driver.create(
                "a descriptor pool", poolInfo, VK13::vkCreateDescriptorPool, VK13::vkDestroyDescriptorPool);
        LongBuffer set = stack.mallocLong(1);
        VkDescriptorSetAllocateInfo info = VkDescriptorSetAllocateInfo.calloc(stack)
                .sType$Default()
                .descriptorPool(pool)
                .pSetLayouts(setLayout);
        check(vkAllocateDescriptorSets(device, info, set), "vkAllocateDescriptorSets");
        VkWriteDescriptorSet.Buffer writes = VkWriteDescriptorSet.calloc(buffers.size(), stack);
        for (int n = 0; n < buffers.size(); n++) {
            writes.get(n)
                    .sType$Default()
                    .dstSet(set.get(0))
                    .dstBinding(n)
                    .descriptorCount(1)
                    .descriptorType(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER)
                    .pBufferInfo(VkDescriptorBufferInfo.calloc(1, stack)
                            .buffer(buffers.get(n).handle())
                            .range(VK_WHOLE_SIZE));
        }
        vkUpdateDescriptorSets(device, writes, null);
        return set.get(0);
    }

    /** Fills in a stage whose entry point is {@code main}. */
    static void stage(Driver driver, MemoryStack stack, VkPipelineShaderStageCreateInfo info, int stage, int[] spirv) {
        ByteBuffer code = MemoryUtil.memAlloc(4 * spirv.length);
        try {
            code.asIntBuffer().put(spirv);
            VkShaderModuleCreateInfo moduleInfo =
                    VkShaderModuleCreateInfo.calloc(stack).sType$Default().pCode(code);
            long module = driver.create(
                    "a shader module", moduleInfo, VK13::vkCreateShaderModule, VK13::vkDestroyShaderModule);
            info.sType$Default().stage(stage).module(module).pName(stack.UTF8("main"));
        } finally {
            MemoryUtil.memFree(code);
        }
    }

    void bind(MemoryStack stack, VkCommandBuffer commands, int bindPoint, long pipeline) {
        vkCmdBindPipeline(commands, bindPoint, pipeline);
        vkCmdBindDescriptorSets(commands, bindPoint, layout, 0, stack.longs(set), null);
    }
}
