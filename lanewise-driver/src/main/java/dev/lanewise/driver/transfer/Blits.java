package dev.lanewise.driver.transfer;

import static org.lwjgl.vulkan.VK10.VK_FILTER_LINEAR;
import static org.lwjgl.vulkan.VK10.VK_FILTER_NEAREST;

import dev.lanewise.check.sync.MemoryListener;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.command.CommandBuffer;
import dev.lanewise.driver.image.ImageObject;
import dev.lanewise.driver.image.SubresourceRange;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Format;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.transfer.Blit;
import dev.lanewise.transfer.Region;
import java.util.List;
import org.lwjgl.vulkan.VkBlitImageInfo2;
import org.lwjgl.vulkan.VkImageBlit;

/** The commands that blit. */
public final class Blits {
    private record Corners(
            SubresourceRange sourceLayers, Box source, SubresourceRange targetLayers, Box target, int mirrored) {
        static Corners at(long address) {
            VkImageBlit blit = VkImageBlit.create(address);
            return new Corners(
                    SubresourceRange.of(blit.srcSubresource()),
                    Box.between(blit.srcOffsets(0), blit.srcOffsets(1)),
                    SubresourceRange.of(blit.dstSubresource()),
                    Box.between(blit.dstOffsets(0), blit.dstOffsets(1)),
                    Box.reversed(blit.srcOffsets(0), blit.srcOffsets(1))
                            ^ Box.reversed(blit.dstOffsets(0), blit.dstOffsets(1)));
        }
    }

    private Blits() {}

    public static void vkCmdBlitImage(
            CommandBuffer commands,
            ImageObject source,
            int sourceLayout,
            ImageObject target,
            int targetLayout,
            int count,
            long regions,
            int filter) {
        add(commands, source, target, Pointers.list(count, regions, VkImageBlit.SIZEOF, Corners::at), filter);
    }

    public static void vkCmdBlitImage2(CommandBuffer commands, VkBlitImageInfo2 info) {
        add(
                commands,
                Handles.get(info.srcImage(), ImageObject.class),
                Handles.get(info.dstImage(), ImageObject.class),
                Regions.second(
                        info.regionCount(),
                        Pointers.member(info, VkBlitImageInfo2.PREGIONS),
                        VkImageBlit.SIZEOF,
                        Corners::at),
                info.filter());
    }

    private static void add(
            CommandBuffer commands, ImageObject source, ImageObject target, List<Corners> regions, int filter) {
        commands.add(execution -> {
            requireCompatible(source, target, filter);
            regions.forEach(corners -> run(execution.memory(), source, target, corners, filter == VK_FILTER_LINEAR));
        });
    }

    private static void requireCompatible(ImageObject source, ImageObject target, int filter) {
        Side side = Side.BLIT_SOURCE;
        side.requireOneSample(source, "srcImage-00233");
        side.requireOneSample(target, "dstImage-00234");
        Format from = source.layout().format();
        Format to = target.layout().format();
        String broken = to.compression() != null
                ? "dstImage-02000"
                : !from.isColor() || !to.isColor()
                        ? (from.equals(to) ? null : "srcImage-00231")
                        : (from.numeric() == NumericFormat.SINT) != (to.numeric() == NumericFormat.SINT)
                                ? "srcImage-00229"
                                : from.numeric().isInteger() != to.numeric().isInteger() ? "srcImage-00230" : null;
        if (broken != null) {
            throw new InvalidUsage(
                    side.rule(broken), source + ", " + from + ", cannot be blitted to " + target + ", which has " + to);
        }
        if (filter != VK_FILTER_NEAREST
                && (filter != VK_FILTER_LINEAR
                        || !from.isColor()
                        || from.numeric().isInteger())) {
            throw new InvalidUsage(
                    side.rule(from.isColor() ? "filter-02001" : "srcImage-00232"),
                    from + " cannot be blitted with the filter " + filter);
        }
    }

    private static void run(
            MemoryListener memory, ImageObject source, ImageObject target, Corners corners, boolean linear) {
        Region from = Side.BLIT_SOURCE.region(source, corners.sourceLayers, corners.source);
        Region to = Side.BLIT_TARGET.region(target, corners.targetLayers, corners.target);
        if (corners.sourceLayers.aspects() != corners.targetLayers.aspects()) {
            throw new InvalidUsage("VUID-VkImageBlit-aspectMask-00238", "a region's two aspect masks differ");
        }
        boolean layered = source.layout().shape().dimensions() < 3
                && target.layout().shape().dimensions() < 3;
        if (layered && !from.isEmpty() && !to.isEmpty()) {
            ImageCopies.requireSameSlices(from, to, "VUID-VkImageBlit-layerCount-00239");
        }
        Blit blit = new Blit(from, to, layered ? corners.mirrored & 3 : corners.mirrored, linear);
        ImageCopies.tell(memory, Stage.BLIT, source, blit.reach(), target, to);
        blit.run();
    }
}
