package dev.lanewise.driver.transfer;

import dev.lanewise.check.sync.MemoryListener;
import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.command.CommandBuffer;
import dev.lanewise.driver.image.ImageObject;
import dev.lanewise.driver.image.SubresourceRange;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageShape;
import dev.lanewise.transfer.Copies;
import dev.lanewise.transfer.Region;
import dev.lanewise.transfer.Resolves;
import java.util.List;
import org.lwjgl.vulkan.VkCopyImageInfo2;
import org.lwjgl.vulkan.VkImageCopy;
import org.lwjgl.vulkan.VkImageResolve;
import org.lwjgl.vulkan.VkResolveImageInfo2;

/** The commands that copy and resolve between images. */
public final class ImageCopies {
    /** A {@code VkImageCopy}, or a {@code VkImageResolve}, which has the same members. */
    private record Copy(SubresourceRange sourceLayers, Box source, SubresourceRange targetLayers, Box target) {
        static Copy at(long address) {
            VkImageCopy copy = VkImageCopy.create(address);
            return new Copy(
                    SubresourceRange.of(copy.srcSubresource()),
                    Box.of(copy.srcOffset(), copy.extent()),
                    SubresourceRange.of(copy.dstSubresource()),
                    Box.of(copy.dstOffset(), copy.extent()));
        }
    }

    private ImageCopies() {}

    public static void vkCmdCopyImage(
            CommandBuffer commands,
            ImageObject source,
            int sourceLayout,
            ImageObject target,
            int targetLayout,
            int count,
            long regions) {
        addCopies(commands, source, target, Pointers.list(count, regions, VkImageCopy.SIZEOF, Copy::at));
    }

    public static void vkCmdCopyImage2(CommandBuffer commands, VkCopyImageInfo2 info) {
        addCopies(
                commands,
                Handles.get(info.srcImage(), ImageObject.class),
                Handles.get(info.dstImage(), ImageObject.class),
                Regions.second(
                        info.regionCount(),
                        Pointers.member(info, VkCopyImageInfo2.PREGIONS),
                        VkImageCopy.SIZEOF,
                        Copy::at));
    }

    public static void vkCmdResolveImage(
            CommandBuffer commands,
            ImageObject source,
            int sourceLayout,
            ImageObject target,
            int targetLayout,
            int count,
            long regions) {
        addResolves(commands, source, target, Pointers.list(count, regions, VkImageResolve.SIZEOF, Copy::at));
    }

    public static void vkCmdResolveImage2(CommandBuffer commands, VkResolveImageInfo2 info) {
        addResolves(
                commands,
                Handles.get(info.srcImage(), ImageObject.class),
                Handles.get(info.dstImage(), ImageObject.class),
                Regions.second(
                        info.regionCount(),
                        Pointers.member(info, VkResolveImageInfo2.PREGIONS),
                        VkImageResolve.SIZEOF,
                        Copy::at));
    }

    private static void addCopies(CommandBuffer commands, ImageObject source, ImageObject target, List<Copy> copies) {
        commands.add(execution -> copies.forEach(copy -> copy(execution.memory(), source, target, copy)));
    }

    private static void addResolves(CommandBuffer commands, ImageObject source, ImageObject target, List<Copy> copies) {
        commands.add(execution -> copies.forEach(copy -> resolve(execution.memory(), source, target, copy)));
    }

    private static void copy(MemoryListener memory, ImageObject source, ImageObject target, Copy copy) {
        ImageShape shape = target.layout().shape();
        Format own = source.layout().format();
        Format other = target.layout().format();
        if ((own.isColor() && other.isColor()) ? own.bytes() != other.bytes() : !own.equals(other)) {
            throw new InvalidUsage(
                    Side.COPY_SOURCE.rule("srcImage-01548"),
                    "the texels of " + source + ", " + own + ", cannot be copied to " + target + ", which has "
                            + other);
        }
        if (source.layout().shape().samples() != shape.samples()) {
            throw new InvalidUsage(
                    Side.COPY_SOURCE.rule("srcImage-00136"),
                    source + " and " + target + " have different numbers of samples");
        }
        if (copy.sourceLayers.aspects() != copy.targetLayers.aspects()) {
            throw new InvalidUsage(Side.COPY_SOURCE.rule("srcImage-01551"), "a region's two aspect masks differ");
        }
        Box box = copy.source;
        // Between a 2D and a 3D image, the depth is the 3D image's and stands for the other's layers.
        boolean mixed = (source.layout().shape().dimensions() == 3) != (shape.dimensions() == 3);
        Region from = Side.COPY_SOURCE.region(
                source,
                copy.sourceLayers,
                mixed && shape.dimensions() == 3 ? box.withExtent(box.width(), box.height(), 1) : box);
        int level = Side.COPY_TARGET.view(target, copy.targetLayers).baseLevel();
        Region to = Side.COPY_TARGET.region(
                target,
                copy.targetLayers,
                copy.target.withExtent(
                        texels(from.columns(), other.blockWidth(), shape.width(level) - copy.target.x()),
                        texels(from.rows(), other.blockHeight(), shape.height(level) - copy.target.y()),
                        mixed && shape.dimensions() != 3 ? 1 : box.depth()));
        requireSameSlices(
                from,
                to,
                Side.COPY_SOURCE.rule(
                        !mixed ? "srcImage-07744" : shape.dimensions() == 3 ? "srcImage-01791" : "dstImage-01792"));
        tell(memory, Stage.COPY, source, from, target, to);
        Copies.imageToImage(from, to);
    }

    /** Returns the texels in some blocks, of which the last may reach past the {@code room} that is left in the image. */
    private static int texels(int blocks, int blockSize, int room) {
        return Math.ceilDiv(room, blockSize) == blocks ? room : blocks * blockSize;
    }

    private static void resolve(MemoryListener memory, ImageObject source, ImageObject target, Copy copy) {
        Side side = Side.RESOLVE_TARGET;
        side.requireOneSample(target, "dstImage-00259");
        if (source.layout().shape().samples() == 1) {
            throw new InvalidUsage(side.rule("srcImage-00257"), source + " is not multisampled");
        }
        if (!source.layout().format().equals(target.layout().format())) {
            throw new InvalidUsage(side.rule("srcImage-01386"), source + " and " + target + " have different formats");
        }
        if (!source.layout().format().isColor()) {
            throw new InvalidUsage(
                    side.rule("dstImage-02003"), "only colours can be resolved, and " + source + " has none");
        }
        Region from = Side.RESOLVE_SOURCE.region(source, copy.sourceLayers, copy.source);
        Region to = side.region(target, copy.targetLayers, copy.target);
        requireSameSlices(from, to, "VUID-VkImageResolve-layerCount-00267");
        tell(memory, Stage.RESOLVE, source, from, target, to);
        Resolves.resolve(from, to);
    }

    static void tell(
            MemoryListener memory, Stage stage, ImageObject source, Region from, ImageObject target, Region to) {
        if (memory.isListening()) {
            memory.transfer(stage, MemoryRegion.of(source.toString(), from), MemoryRegion.of(target.toString(), to));
        }
    }

    static void requireSameSlices(Region from, Region to, String rule) {
        if (from.slices() != to.slices()) {
            throw new InvalidUsage(
                    rule,
                    "a region has " + from.slices() + " layers or slices in its source, but " + to.slices()
                            + " in its destination");
        }
    }
}
