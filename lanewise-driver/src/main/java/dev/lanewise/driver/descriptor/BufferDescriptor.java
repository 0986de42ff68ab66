package dev.lanewise.driver.descriptor;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.memory.Buffer;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkDescriptorBufferInfo;

/** A range of a buffer, or a null descriptor if there is no buffer. */
public record BufferDescriptor(@Nullable Buffer buffer, long offset, long range) implements DescriptorValue {
    static BufferDescriptor of(VkDescriptorBufferInfo info) {
        Buffer buffer = Handles.optional(info.buffer(), Buffer.class);
        if (buffer == null) {
            return new BufferDescriptor(null, 0, 0);
        }
        requireAligned(info.offset(), "VUID-VkWriteDescriptorSet-descriptorType-00328");
        return new BufferDescriptor(
                buffer,
                info.offset(),
                buffer.sizeOf(info.offset(), info.range(), "VUID-VkDescriptorBufferInfo-range-00342"));
    }

    private static void requireAligned(long offset, String rule) {
        if (offset % DeviceProperties.BUFFER_OFFSET_ALIGNMENT != 0) {
            throw new InvalidUsage(
                    rule,
                    "the offset " + offset + " is no multiple of the device's alignment, "
                            + DeviceProperties.BUFFER_OFFSET_ALIGNMENT);
        }
    }

    @Override
    public Descriptor resolve(int dynamicOffset) {
        if (buffer == null) {
            return BufferRange.NULL;
        }
        requireAligned(Integer.toUnsignedLong(dynamicOffset), "VUID-vkCmdBindDescriptorSets-pDynamicOffsets-01972");
        return BufferRange.of(
                buffer.storage(start(dynamicOffset), range, "VUID-vkCmdBindDescriptorSets-pDescriptorSets-01979"));
    }

    @Override
    public String describe(int dynamicOffset) {
        return buffer == null
                ? "a null descriptor"
                : range + " bytes at offset " + start(dynamicOffset) + " of " + buffer + ", which has " + buffer.size();
    }

    private long start(int dynamicOffset) {
        return offset + Integer.toUnsignedLong(dynamicOffset);
    }
}
