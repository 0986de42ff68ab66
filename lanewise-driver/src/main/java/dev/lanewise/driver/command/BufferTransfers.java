package dev.lanewise.driver.command;

import dev.lanewise.check.sync.AccessType;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.memory.Buffer;
import dev.lanewise.driver.session.InvalidUsage;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkBufferCopy;
import org.lwjgl.vulkan.VkBufferCopy2;
import org.lwjgl.vulkan.VkCopyBufferInfo2;

/** The commands that copy, fill and update buffers. */
public final class BufferTransfers {
    private static final int MAX_UPDATE_BYTES = 65536;

    private record Region(long from, long to, long size) {}

    private BufferTransfers() {}

    public static void vkCmdCopyBuffer(CommandBuffer buffer, Buffer source, Buffer target, int count, long regions) {
        copy(
                buffer,
                source,
                target,
                Pointers.list(
                        count,
                        regions,
                        VkBufferCopy.SIZEOF,
                        at -> new Region(
                                VkBufferCopy.nsrcOffset(at), VkBufferCopy.ndstOffset(at), VkBufferCopy.nsize(at))));
    }

    public static void vkCmdCopyBuffer2(CommandBuffer buffer, VkCopyBufferInfo2 info) {
        copy(
                buffer,
                Handles.get(info.srcBuffer(), Buffer.class),
                Handles.get(info.dstBuffer(), Buffer.class),
                Pointers.list(
                        info.regionCount(),
                        Pointers.member(info, VkCopyBufferInfo2.PREGIONS),
                        VkBufferCopy2.SIZEOF,
                        at -> new Region(
                                VkBufferCopy2.nsrcOffset(at), VkBufferCopy2.ndstOffset(at), VkBufferCopy2.nsize(at))));
    }

    private static void copy(CommandBuffer buffer, Buffer source, Buffer target, List<Region> regions) {
        buffer.add(execution -> {
            for (Region region : regions) {
                MemorySegment from = source.bytes(region.from(), region.size(), "VUID-vkCmdCopyBuffer-size-00115");
                MemorySegment to = target.bytes(region.to(), from.byteSize(), "VUID-vkCmdCopyBuffer-size-00116");
                if (execution.memory().isListening()) {
                    execution
                            .memory()
                            .transfer(
                                    Stage.COPY,
                                    source.region(region.from(), from.byteSize()),
                                    target.region(region.to(), to.byteSize()));
                }
                to.copyFrom(from);
            }
        });
    }

    public static void vkCmdUpdateBuffer(CommandBuffer buffer, Buffer target, long offset, long size, long data) {
        if (size < 0 || size > MAX_UPDATE_BYTES) {
            throw new InvalidUsage(
                    "VUID-vkCmdUpdateBuffer-dataSize-00037", "an update has more than " + MAX_UPDATE_BYTES + " bytes");
        }
        MemorySegment bytes = MemorySegment.ofArray(Pointers.bytes(data, (int) size));
        buffer.add(execution -> cleared(execution, target, offset, size, "VUID-vkCmdUpdateBuffer-dataSize-00033")
                .copyFrom(bytes));
    }

    public static void vkCmdFillBuffer(CommandBuffer buffer, Buffer target, long offset, long size, int word) {
        buffer.add(execution -> fill(
                cleared(
                        execution,
                        target,
                        offset,
                        target.sizeOf(offset, size, "VUID-vkCmdFillBuffer-size-00027") & ~3L,
                        null),
                word));
    }

    /** Returns the bytes that a fill or an update is about to write. Vulkan counts both as clears. */
    private static MemorySegment cleared(
            Execution execution, Buffer target, long offset, long size, @Nullable String rule) {
        MemorySegment bytes = target.bytes(offset, size, rule);
        if (execution.memory().isListening()) {
            execution.memory().write(Stage.CLEAR, AccessType.TRANSFER_WRITE, target.region(offset, bytes.byteSize()));
        }
        return bytes;
    }

    /** Doubles what is filled until it is all. */
    private static void fill(MemorySegment words, int word) {
        if (words.byteSize() > 0) {
            words.set(ValueLayout.JAVA_INT_UNALIGNED, 0, word);
        }
        for (long done = Integer.BYTES; done < words.byteSize(); done *= 2) {
            MemorySegment.copy(words, 0, words, done, Math.min(done, words.byteSize() - done));
        }
    }
}
