package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_INDEX_TYPE_UINT16;
import static org.lwjgl.vulkan.VK10.VK_INDEX_TYPE_UINT32;
import static org.lwjgl.vulkan.VK10.VK_WHOLE_SIZE;
import static org.lwjgl.vulkan.VK14.VK_INDEX_TYPE_UINT8;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.command.CommandBuffer;
import dev.lanewise.driver.memory.Buffer;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.memory.Storage;
import dev.lanewise.raster.Draw;
import dev.lanewise.report.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The vertex and index buffers that a command buffer has bound, and the commands that bind them. */
public final class VertexBuffers {
    /** What a binding of {@code VK_NULL_HANDLE} gives every vertex: enough for the widest format. */
    private static final Storage ZEROS = new Storage(32);

    /** {@code size} may be {@code VK_WHOLE_SIZE}. */
    record Range(@Nullable Buffer buffer, long offset, long size) {
        /** Returns the bytes of a buffer that is there, from the word in which they start. */
        Storage storage() {
            Buffer bound = Objects.requireNonNull(buffer);
            return bound.storage(offset - skipped(), bound.sizeOf(offset, size, null) + skipped(), null);
        }

        /** Returns the bytes of {@link #storage} that come before the range. */
        int skipped() {
            return (int) offset & 3;
        }
    }

    private final @Nullable Range[] vertices = new Range[DeviceProperties.MAX_VERTEX_INPUTS];
    private final int[] strides = new int[vertices.length];
    private @Nullable Range indices;
    private int indexBytes;

    VertexBuffers() {
        Arrays.fill(strides, -1);
    }

    /** Dynamic vertex input sets the same strides as {@code vkCmdBindVertexBuffers2}, and the later command wins. */
    void takeStrides(VertexInput input) {
        for (VertexInput.Attribute attribute : input.attributes()) {
            strides[attribute.binding().number()] = attribute.binding().stride();
        }
    }

    /** Returns an attribute with its buffer. {@code draw} is the command, for faults. */
    Draw.Attribute resolve(VertexInput.Attribute attribute, boolean dynamicStride, String draw) {
        VertexInput.Binding binding = attribute.binding();
        Range range = vertices[binding.number()];
        if (range == null) {
            throw new InvalidUsage(
                    "VUID-" + draw + "-None-04007",
                    "the vertex shader reads location " + attribute.location()
                            + ", but no vertex buffer is bound to its binding, " + binding.number());
        }
        if (range.buffer() == null) {
            return Draw.Attribute.of(attribute.location(), ZEROS, attribute.format(), 0, 0);
        }
        int stride = dynamicStride ? strides[binding.number()] : binding.stride();
        if (stride < 0) {
            throw new InvalidUsage(
                    "VUID-" + draw + "-pStrides-04913",
                    "the pipeline has dynamic strides, but vkCmdBindVertexBuffers2 has given none to binding "
                            + binding.number());
        }
        Storage storage = range.storage();
        return new Draw.Attribute(
                attribute.location(),
                storage,
                attribute.format(),
                range.skipped() + attribute.offset(),
                storage.size(),
                stride,
                binding.perInstance(),
                binding.divisor());
    }

    /** Returns the buffer at a binding, if there is one. */
    @Nullable
    Buffer buffer(int binding) {
        Range range = vertices[binding];
        return range == null ? null : range.buffer();
    }

    Buffer indexBuffer(String draw) {
        Buffer buffer = indices == null ? null : indices.buffer();
        if (buffer == null) {
            throw new InvalidUsage("VUID-" + draw + "-None-07312", "no index buffer is bound");
        }
        return buffer;
    }

    /** Returns the indices of a draw, which may reach past their buffer only if it is {@code robust}. */
    Draw.Indices indices(int first, int count, boolean restart, boolean robust, String draw) {
        Buffer buffer = indexBuffer(draw);
        Range bound = Objects.requireNonNull(indices);
        long held = buffer.sizeOf(bound.offset(), bound.size(), null) / indexBytes;
        long start = Integer.toUnsignedLong(first);
        if (start + count > held && count > 0 && !robust) {
            throw new InvalidUsage(
                    Kind.OUT_OF_BOUNDS,
                    draw.contains("Indirect")
                            ? "VUID-VkDrawIndexedIndirectCommand-robustBufferAccess2-08798"
                            : "VUID-vkCmdDrawIndexed-robustBufferAccess2-08798",
                    "the draw reads " + count + " indices from index " + start + " on, but " + buffer + " holds " + held
                            + " from offset " + bound.offset());
        }
        start = Math.min(start, held);
        Range read = new Range(buffer, bound.offset() + start * indexBytes, Math.min(count, held - start) * indexBytes);
        Storage storage = read.storage();
        return new Draw.Indices(storage, read.skipped(), storage.size(), indexBytes, restart);
    }

    public static void vkCmdBindVertexBuffers(CommandBuffer buffer, int first, int count, long buffers, long offsets) {
        vkCmdBindVertexBuffers2(buffer, first, count, buffers, offsets, 0, 0);
    }

    public static void vkCmdBindVertexBuffers2(
            CommandBuffer buffer,
            int first,
            int count,
            long handleArray,
            long offsetArray,
            long sizeArray,
            long strideArray) {
        Arguments.atMost(
                first,
                DeviceProperties.MAX_VERTEX_INPUTS,
                "firstBinding",
                "VUID-vkCmdBindVertexBuffers-firstBinding-00624");
        Arguments.atMost(
                count,
                DeviceProperties.MAX_VERTEX_INPUTS - first,
                "bindingCount",
                "VUID-vkCmdBindVertexBuffers-firstBinding-00625");
        List<Long> handles = Pointers.longs(count, handleArray);
        List<Long> offsets = Pointers.longs(count, offsetArray);
        List<Long> sizes =
                sizeArray == 0 ? Collections.nCopies(count, VK_WHOLE_SIZE) : Pointers.longs(count, sizeArray);
        List<Long> given = Pointers.longs(strideArray == 0 ? 0 : count, strideArray);
        List<Range> ranges = new ArrayList<>(count);
        for (int n = 0; n < count; n++) {
            Buffer bound = Handles.optional(handles.get(n), Buffer.class);
            if (bound != null) {
                bound.sizeOf(
                        offsets.get(n),
                        sizes.get(n),
                        sizeArray == 0
                                ? "VUID-vkCmdBindVertexBuffers-pOffsets-00626"
                                : "VUID-vkCmdBindVertexBuffers2-pSizes-03358");
            }
            ranges.add(new Range(bound, offsets.get(n), sizes.get(n)));
        }
        for (long stride : given) {
            Arguments.atMost(
                    (int) Math.min(stride & Long.MAX_VALUE, Integer.MAX_VALUE),
                    DeviceProperties.MAX_VERTEX_STRIDE,
                    "a vertex stride",
                    "VUID-vkCmdBindVertexBuffers2-pStrides-03362");
        }
        buffer.add(execution -> {
            VertexBuffers state = GraphicsContext.of(execution).vertexBuffers();
            for (int n = 0; n < count; n++) {
                state.vertices[first + n] = ranges.get(n);
            }
            for (int n = 0; n < given.size(); n++) {
                state.strides[first + n] = given.get(n).intValue();
            }
        });
    }

    public static void vkCmdBindIndexBuffer(CommandBuffer buffer, Buffer indices, long offset, int type) {
        int bytes = switch (type) {
            case VK_INDEX_TYPE_UINT8 -> 1;
            case VK_INDEX_TYPE_UINT16 -> 2;
            case VK_INDEX_TYPE_UINT32 -> 4;
            default ->
                throw new InvalidUsage("VUID-vkCmdBindIndexBuffer-indexType-parameter", type + " is no index type");
        };
        indices.sizeOf(offset, VK_WHOLE_SIZE, "VUID-vkCmdBindIndexBuffer-offset-08782");
        if (offset % bytes != 0) {
            throw new InvalidUsage(
                    "VUID-vkCmdBindIndexBuffer-offset-08783",
                    "offset " + offset + " is no multiple of an index's " + bytes + " bytes");
        }
        buffer.add(execution -> {
            VertexBuffers state = GraphicsContext.of(execution).vertexBuffers();
            state.indices = new Range(indices, offset, VK_WHOLE_SIZE);
            state.indexBytes = bytes;
        });
    }
}
