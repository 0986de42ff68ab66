package dev.lanewise.driver.transfer;

import dev.lanewise.check.sync.MemoryListener;
import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.command.CommandBuffer;
import dev.lanewise.driver.image.ImageObject;
import dev.lanewise.driver.image.SubresourceRange;
import dev.lanewise.driver.memory.Buffer;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.report.Kind;
import dev.lanewise.transfer.BufferRegion;
import dev.lanewise.transfer.Copies;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.lwjgl.vulkan.VkBufferImageCopy;
import org.lwjgl.vulkan.VkCopyBufferToImageInfo2;
import org.lwjgl.vulkan.VkCopyImageToBufferInfo2;

/** The commands that copy between a buffer and an image. */
public final class BufferImageCopies {
    private record Copy(long offset, int rowLength, int imageHeight, SubresourceRange layers, Box box) {
        static Copy at(long address) {
            VkBufferImageCopy copy = VkBufferImageCopy.create(address);
            return new Copy(
                    copy.bufferOffset(),
                    copy.bufferRowLength(),
                    copy.bufferImageHeight(),
                    SubresourceRange.of(copy.imageSubresource()),
                    Box.of(copy.imageOffset(), copy.imageExtent()));
        }
    }

    private BufferImageCopies() {}

    public static void vkCmdCopyBufferToImage(
            CommandBuffer commands, Buffer source, ImageObject target, int layout, int count, long regions) {
        add(commands, Side.UPLOAD, source, target, Pointers.list(count, regions, VkBufferImageCopy.SIZEOF, Copy::at));
    }

    public static void vkCmdCopyBufferToImage2(CommandBuffer commands, VkCopyBufferToImageInfo2 info) {
        add(
                commands,
                Side.UPLOAD,
                Handles.get(info.srcBuffer(), Buffer.class),
                Handles.get(info.dstImage(), ImageObject.class),
                Regions.second(
                        info.regionCount(),
                        Pointers.member(info, VkCopyBufferToImageInfo2.PREGIONS),
                        VkBufferImageCopy.SIZEOF,
                        Copy::at));
    }

    public static void vkCmdCopyImageToBuffer(
            CommandBuffer commands, ImageObject source, int layout, Buffer target, int count, long regions) {
        add(commands, Side.DOWNLOAD, target, source, Pointers.list(count, regions, VkBufferImageCopy.SIZEOF, Copy::at));
    }

    public static void vkCmdCopyImageToBuffer2(CommandBuffer commands, VkCopyImageToBufferInfo2 info) {
        add(
                commands,
                Side.DOWNLOAD,
                Handles.get(info.dstBuffer(), Buffer.class),
                Handles.get(info.srcImage(), ImageObject.class),
                Regions.second(
                        info.regionCount(),
                        Pointers.member(info, VkCopyImageToBufferInfo2.PREGIONS),
                        VkBufferImageCopy.SIZEOF,
                        Copy::at));
    }

    private static void add(CommandBuffer commands, Side side, Buffer buffer, ImageObject image, List<Copy> copies) {
        commands.add(execution -> copies.forEach(copy -> run(execution.memory(), side, buffer, image, copy)));
    }

    private static void run(MemoryListener memory, Side side, Buffer buffer, ImageObject image, Copy copy) {
        boolean upload = side == Side.UPLOAD;
        side.requireOneSample(image, upload ? "dstImage-00179" : "srcImage-00188");
        requireValid(copy);
        BufferRegion region = new BufferRegion(
                side.region(image, copy.layers, copy.box), copy.offset, copy.rowLength, copy.imageHeight);
        if (region.end() > buffer.size()) {
            throw new InvalidUsage(
                    Kind.OUT_OF_BOUNDS,
                    side.rule(upload ? "pRegions-00171" : "pRegions-00183"),
                    "a region of " + image + " takes the bytes from " + Long.toUnsignedString(copy.offset) + " to "
                            + region.end() + " of " + buffer + ", which has " + buffer.size());
        }
        MemorySegment bytes = buffer.bytes(0, buffer.size(), null);
        if (memory.isListening()) {
            MemoryRegion rows = MemoryRegion.of(buffer.toString(), bytes.address(), region);
            MemoryRegion texels = MemoryRegion.of(image.toString(), region.region());
            memory.transfer(Stage.COPY, upload ? rows : texels, upload ? texels : rows);
        }
        if (upload) {
            Copies.bufferToImage(bytes, region);
        } else {
            Copies.imageToBuffer(region, bytes);
        }
    }

    private static void requireValid(Copy copy) {
        String rule = "VUID-VkBufferImageCopy-";
        if (Integer.bitCount(copy.layers.aspects()) > 1) {
            throw new InvalidUsage(rule + "aspectMask-00212", "a region has more than one aspect");
        }
        if (copy.rowLength != 0 && Integer.compareUnsigned(copy.rowLength, copy.box.width()) < 0) {
            throw new InvalidUsage(
                    rule + "bufferRowLength-00195",
                    "bufferRowLength is " + copy.rowLength + ", less than the region's width of "
                            + Integer.toUnsignedString(copy.box.width()));
        }
        if (copy.imageHeight != 0 && Integer.compareUnsigned(copy.imageHeight, copy.box.height()) < 0) {
            throw new InvalidUsage(
                    rule + "bufferImageHeight-00196",
                    "bufferImageHeight is " + copy.imageHeight + ", less than the region's height of "
                            + Integer.toUnsignedString(copy.box.height()));
        }
    }
}
