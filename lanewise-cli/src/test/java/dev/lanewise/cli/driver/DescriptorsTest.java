package dev.lanewise.cli.driver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lwjgl.vulkan.KHRDescriptorUpdateTemplate.vkCmdPushDescriptorSetWithTemplateKHR;
import static org.lwjgl.vulkan.KHRPushDescriptor.vkCmdPushDescriptorSetKHR;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_BIND_POINT_COMPUTE;
import static org.lwjgl.vulkan.VK10.VK_WHOLE_SIZE;
import static org.lwjgl.vulkan.VK10.vkCmdBindPipeline;
import static org.lwjgl.vulkan.VK10.vkCmdDispatch;
import static org.lwjgl.vulkan.VK10.vkUpdateDescriptorSets;
import static org.lwjgl.vulkan.VK11.VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET;
import static org.lwjgl.vulkan.VK11.vkUpdateDescriptorSetWithTemplate;
import static org.lwjgl.vulkan.VK12.VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT;
import static org.lwjgl.vulkan.VK12.VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT;
import static org.lwjgl.vulkan.VK13.VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
import static org.lwjgl.vulkan.VK14.VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT;
import static org.lwjgl.vulkan.VK14.VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS;

import dev.lanewise.cli.exec.Gpu;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lwjgl.vulkan.VK11;
import org.lwjgl.vulkan.VkCopyDescriptorSet;
import org.lwjgl.vulkan.VkDescriptorBufferInfo;
import org.lwjgl.vulkan.VkDescriptorSetLayoutBindingFlagsCreateInfo;
import org.lwjgl.vulkan.VkDescriptorSetLayoutCreateInfo;
import org.lwjgl.vulkan.VkDescriptorUpdateTemplateCreateInfo;
import org.lwjgl.vulkan.VkDescriptorUpdateTemplateEntry;
import org.lwjgl.vulkan.VkWriteDescriptorSet;
import org.lwjgl.vulkan.VkWriteDescriptorSetInlineUniformBlock;

/** Every way of giving a shader its buffers. Lavapipe runs each case too, which vouches for the expected values. */
class DescriptorsTest {
    private static final int STORAGE = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;

    private static final String COPY = """
            layout(binding = 0) buffer A { uint a[]; };
            layout(binding = 1) buffer B { uint b[]; };
            void main() { b[0] = a[0]; b[1] = a.length(); }
            """;

    private static Gpu open(String driver) {
        return driver.equals("lavapipe") ? Gpu.lavapipe() : Gpu.open("--check");
    }

    private static Gpu.Buffer counting(Gpu gpu) {
        return gpu.buffer(IntStream.range(0, 256).toArray());
    }

    private static void expect(Gpu gpu, Gpu.Buffer out, int... words) {
        vkCmdDispatch(gpu.cmd, 1, 1, 1);
        gpu.finish();
        assertArrayEquals(words, out.words());
        assertEquals(List.of(), gpu.findings());
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void aDynamicOffsetAddsToTheDescriptorsOwn(String driver) {
        try (Gpu gpu = open(driver)) {
            int dynamic = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
            Gpu.Kernel kernel = gpu.kernel(COPY, gpu.setLayoutInfo(dynamic, dynamic));
            Gpu.Buffer out = gpu.buffer(0, 0);
            long set = gpu.descriptorSet(kernel.setLayout());
            vkUpdateDescriptorSets(gpu.device, gpu.write(set, 0, dynamic, counting(gpu), 64, 32), null);
            vkUpdateDescriptorSets(gpu.device, gpu.write(set, 1, dynamic, out, 0, 8), null);
            gpu.bind(kernel, set, 256, 0);
            expect(gpu, out, (64 + 256) / 4, 8);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void aWriteRunsOnIntoTheNextBindingAndACopyFollowsIt(String driver) {
        try (Gpu gpu = open(driver)) {
            Gpu.Kernel kernel = gpu.kernel(COPY);
            Gpu.Buffer out = gpu.buffer(0, 0);
            long first = gpu.descriptorSet(kernel.setLayout());
            long second = gpu.descriptorSet(kernel.setLayout());
            VkWriteDescriptorSet.Buffer both =
                    gpu.write(first, 2, STORAGE, out, 0, 8).descriptorCount(2).pBufferInfo(pair(gpu, out));
            vkUpdateDescriptorSets(
                    gpu.device,
                    both,
                    VkCopyDescriptorSet.calloc(1, gpu.stack)
                            .sType$Default()
                            .srcSet(first)
                            .srcBinding(2)
                            .dstSet(second)
                            .descriptorCount(2));
            gpu.bind(kernel, second);
            expect(gpu, out, 32, 256 - 32);
        }
    }

    /** Returns a counting buffer from its word 32, and then all of {@code out}. */
    private static VkDescriptorBufferInfo.Buffer pair(Gpu gpu, Gpu.Buffer out) {
        VkDescriptorBufferInfo.Buffer infos = VkDescriptorBufferInfo.calloc(2, gpu.stack);
        infos.get(0).set(counting(gpu).handle(), 128, VK_WHOLE_SIZE);
        infos.get(1).set(out.handle(), 0, VK_WHOLE_SIZE);
        return infos;
    }

    @ParameterizedTest
    @CsvSource({"lanewise,false", "lanewise,true", "lavapipe,false", "lavapipe,true"})
    void aTemplateUpdatesASetOrPushes(String driver, boolean pushed) {
        try (Gpu gpu = open(driver)) {
            Gpu.Kernel kernel = gpu.kernel(
                    COPY, gpu.storageBuffers().flags(pushed ? VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT : 0));
            Gpu.Buffer out = gpu.buffer(0, 0);
            VkDescriptorUpdateTemplateEntry.Buffer entries = VkDescriptorUpdateTemplateEntry.calloc(2, gpu.stack);
            entries.get(0).set(1, 0, 1, STORAGE, VkDescriptorBufferInfo.SIZEOF, 0);
            entries.get(1).set(0, 0, 1, STORAGE, 0, 0);
            long template = gpu.create(
                    VK11::vkCreateDescriptorUpdateTemplate,
                    VkDescriptorUpdateTemplateCreateInfo.calloc(gpu.stack)
                            .sType$Default()
                            .pDescriptorUpdateEntries(entries)
                            .templateType(
                                    pushed
                                            ? VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS
                                            : VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET)
                            .descriptorSetLayout(kernel.setLayout())
                            .pipelineBindPoint(VK_PIPELINE_BIND_POINT_COMPUTE)
                            .pipelineLayout(kernel.layout()));
            if (pushed) {
                vkCmdBindPipeline(gpu.cmd, VK_PIPELINE_BIND_POINT_COMPUTE, kernel.pipeline());
                vkCmdPushDescriptorSetWithTemplateKHR(
                        gpu.cmd, template, kernel.layout(), 0, pair(gpu, out).address());
            } else {
                long set = gpu.descriptorSet(kernel.setLayout());
                vkUpdateDescriptorSetWithTemplate(
                        gpu.device, set, template, pair(gpu, out).address());
                gpu.bind(kernel, set);
            }
            expect(gpu, out, 32, 256 - 32);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void pushedDescriptorsAddUp(String driver) {
        try (Gpu gpu = open(driver)) {
            Gpu.Kernel kernel =
                    gpu.kernel(COPY, gpu.storageBuffers().flags(VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT));
            Gpu.Buffer out = gpu.buffer(0, 0);
            vkCmdBindPipeline(gpu.cmd, VK_PIPELINE_BIND_POINT_COMPUTE, kernel.pipeline());
            vkCmdPushDescriptorSetKHR(
                    gpu.cmd, VK_PIPELINE_BIND_POINT_COMPUTE, kernel.layout(), 0, gpu.write(0, 1, STORAGE, out, 0, 8));
            vkCmdPushDescriptorSetKHR(
                    gpu.cmd,
                    VK_PIPELINE_BIND_POINT_COMPUTE,
                    kernel.layout(),
                    0,
                    gpu.write(0, 0, STORAGE, counting(gpu), 16, 12));
            expect(gpu, out, 4, 3);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void anInlineUniformBlockCountsBytes(String driver) {
        try (Gpu gpu = open(driver)) {
            VkDescriptorSetLayoutCreateInfo layout =
                    gpu.setLayoutInfo(VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK, STORAGE);
            layout.pBindings().get(0).descriptorCount(16);
            Gpu.Kernel kernel = gpu.kernel("""
                    layout(binding = 0) uniform A { uvec4 a; };
                    layout(binding = 1) buffer B { uvec2 b; };
                    void main() { b = a.zw; }
                    """, layout);
            Gpu.Buffer out = gpu.buffer(0, 0);
            long set = gpu.descriptorSet(kernel.setLayout());
            vkUpdateDescriptorSets(gpu.device, gpu.write(set, 1, STORAGE, out, 0, 8), null);
            vkUpdateDescriptorSets(
                    gpu.device,
                    VkWriteDescriptorSet.calloc(1, gpu.stack)
                            .sType$Default()
                            .dstSet(set)
                            .dstArrayElement(8)
                            .descriptorCount(8)
                            .descriptorType(VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK)
                            .pNext(VkWriteDescriptorSetInlineUniformBlock.calloc(gpu.stack)
                                    .sType$Default()
                                    .pData(gpu.stack
                                            .malloc(8)
                                            .putInt(5)
                                            .putInt(6)
                                            .flip())),
                    null);
            gpu.bind(kernel, set);
            expect(gpu, out, 5, 6);
        }
    }

    @Test
    void aBindlessArrayMayHaveHolesAndBeUpdatedAfterItIsBound() {
        try (Gpu gpu = Gpu.open("--check")) {
            VkDescriptorSetLayoutCreateInfo layout = gpu.setLayoutInfo(STORAGE, STORAGE)
                    .pNext(VkDescriptorSetLayoutBindingFlagsCreateInfo.calloc(gpu.stack)
                            .sType$Default()
                            .pBindingFlags(gpu.stack.ints(
                                    0,
                                    VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT
                                            | VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT)));
            layout.pBindings().get(1).descriptorCount(10_000);
            Gpu.Kernel kernel = gpu.kernel("""
                    #extension GL_EXT_nonuniform_qualifier : require
                    layout(local_size_x = 2) in;
                    layout(binding = 0) buffer Out { uint words[]; };
                    layout(binding = 1) buffer Table { uint word; } tables[];
                    void main() { words[gl_LocalInvocationIndex] = tables[nonuniformEXT(7 + 9000 * gl_LocalInvocationIndex)].word; }
                    """, layout);
            Gpu.Buffer out = gpu.buffer(0, 0);
            long set = gpu.descriptorSet(kernel.setLayout());
            vkUpdateDescriptorSets(gpu.device, gpu.write(set, 0, STORAGE, out, 0, 8), null);
            gpu.bind(kernel, set);
            vkUpdateDescriptorSets(
                    gpu.device, gpu.write(set, 1, STORAGE, gpu.buffer(11), 0, 4).dstArrayElement(7), null);
            vkUpdateDescriptorSets(
                    gpu.device, gpu.write(set, 1, STORAGE, gpu.buffer(22), 0, 4).dstArrayElement(9007), null);
            expect(gpu, out, 11, 22);
        }
    }

    @Test
    void aNullDescriptorReadsZeroAndHasNoLength() {
        try (Gpu gpu = Gpu.open()) {
            Gpu.Buffer out = gpu.buffer(9, 9);
            gpu.bind(gpu.kernel(COPY), new Gpu.Buffer(VK_NULL_HANDLE, 0, null), out);
            expect(gpu, out, 0, 0);
        }
    }
}
