package dev.lanewise.driver.command;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.descriptor.DescriptorSet;
import dev.lanewise.driver.descriptor.DescriptorSetLayout;
import dev.lanewise.driver.descriptor.DescriptorUpdateTemplate;
import dev.lanewise.driver.descriptor.DescriptorWrite;
import dev.lanewise.driver.descriptor.PipelineLayout;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.pipeline.Pipeline;
import dev.lanewise.driver.session.InvalidUsage;
import java.util.List;
import org.lwjgl.vulkan.VkWriteDescriptorSet;

/** The commands that bind pipelines and descriptors, and push constants. */
public final class BindingCommands {
    private BindingCommands() {}

    public static void vkCmdBindPipeline(CommandBuffer buffer, int bindPoint, Pipeline pipeline) {
        buffer.add(execution -> execution.bindPoint(bindPoint).bind(pipeline));
        if (pipeline instanceof Command setsState) {
            buffer.add(setsState);
        }
    }

    public static void vkCmdBindDescriptorSets(
            CommandBuffer buffer,
            int bindPoint,
            PipelineLayout layout,
            int firstSet,
            int count,
            long handles,
            int offsetCount,
            long offsetArray) {
        List<DescriptorSet> sets = Handles.list(count, handles, DescriptorSet.class);
        List<Integer> offsets = Pointers.ints(offsetCount, offsetArray);
        int needed = 0;
        for (int n = 0; n < count; n++) {
            layout.set(firstSet + n);
            needed += sets.get(n).table().layout().dynamicOffsets();
        }
        if (needed != offsetCount) {
            throw new InvalidUsage(
                    "VUID-vkCmdBindDescriptorSets-dynamicOffsetCount-00359",
                    "the sets take " + needed + " dynamic offsets, but " + offsetCount + " are given");
        }
        buffer.add(execution -> {
            for (int n = 0, first = 0; n < count; n++) {
                int end = first + sets.get(n).table().layout().dynamicOffsets();
                execution.bindPoint(bindPoint).bind(firstSet + n, sets.get(n), offsets.subList(first, end));
                first = end;
            }
        });
    }

    public static void vkCmdPushDescriptorSet(
            CommandBuffer buffer, int bindPoint, PipelineLayout layout, int set, int count, long writes) {
        push(
                buffer,
                bindPoint,
                layout,
                set,
                Pointers.list(
                        count,
                        writes,
                        VkWriteDescriptorSet.SIZEOF,
                        at -> DescriptorWrite.of(VkWriteDescriptorSet.create(at))));
    }

    public static void vkCmdPushDescriptorSetWithTemplate(
            CommandBuffer buffer, DescriptorUpdateTemplate template, PipelineLayout layout, int set, long data) {
        push(buffer, template.bindPoint(), layout, set, template.read(data));
    }

    private static void push(
            CommandBuffer buffer, int bindPoint, PipelineLayout layout, int set, List<DescriptorWrite> writes) {
        DescriptorSetLayout setLayout = layout.set(set);
        buffer.add(execution -> execution.bindPoint(bindPoint).push(set, setLayout, writes));
    }

    public static void vkCmdPushConstants(
            CommandBuffer buffer, PipelineLayout layout, int stages, int offset, int size, long values) {
        if (offset < 0 || size < 0 || size > DeviceProperties.MAX_PUSH_CONSTANTS_SIZE - offset) {
            throw new InvalidUsage(
                    "VUID-vkCmdPushConstants-size-00371",
                    "the constants end past the device's " + DeviceProperties.MAX_PUSH_CONSTANTS_SIZE + " bytes");
        }
        byte[] bytes = Pointers.bytes(values, size);
        buffer.add(execution -> execution.pushConstants(offset, bytes));
    }
}
