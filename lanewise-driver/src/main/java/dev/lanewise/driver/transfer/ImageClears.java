package dev.lanewise.driver.transfer;

import dev.lanewise.check.sync.AccessType;
import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.command.CommandBuffer;
import dev.lanewise.driver.image.ImageObject;
import dev.lanewise.driver.image.SubresourceRange;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import dev.lanewise.transfer.Clears;
import dev.lanewise.transfer.Region;
import java.util.List;
import java.util.function.Consumer;
import org.lwjgl.vulkan.VkClearColorValue;
import org.lwjgl.vulkan.VkClearDepthStencilValue;
import org.lwjgl.vulkan.VkImageSubresourceRange;

/** The commands that clear images outside render passes. */
public final class ImageClears {
    private ImageClears() {}

    public static void vkCmdClearColorImage(
            CommandBuffer commands, ImageObject image, int layout, VkClearColorValue color, int count, long ranges) {
        Format format = image.layout().format();
        if (!format.isColor() || format.compression() != null) {
            throw new InvalidUsage(
                    Side.CLEAR_COLOR.rule("image-00007"),
                    image + " has the format " + format + ", which cannot be cleared to a colour");
        }
        int[] words = {color.int32(0), color.int32(1), color.int32(2), color.int32(3)};
        add(commands, Side.CLEAR_COLOR, image, count, ranges, region -> Clears.color(region, words));
    }

    public static void vkCmdClearDepthStencilImage(
            CommandBuffer commands,
            ImageObject image,
            int layout,
            VkClearDepthStencilValue value,
            int count,
            long ranges) {
        if (image.layout().format().isColor()) {
            throw new InvalidUsage(
                    Side.CLEAR_DEPTH_STENCIL.rule("image-00014"), image + " has neither depth nor stencil");
        }
        float depth = value.depth();
        int stencil = value.stencil();
        add(
                commands,
                Side.CLEAR_DEPTH_STENCIL,
                image,
                count,
                ranges,
                region -> Clears.depthStencil(region, depth, stencil));
    }

    private static void add(
            CommandBuffer commands, Side side, ImageObject image, int count, long array, Consumer<Region> clear) {
        List<SubresourceRange> ranges = Pointers.list(
                count,
                array,
                VkImageSubresourceRange.SIZEOF,
                at -> SubresourceRange.of(VkImageSubresourceRange.create(at)));
        commands.add(execution -> {
            for (SubresourceRange range : ranges) {
                ImageView view = side.view(image, range);
                if (execution.memory().isListening()) {
                    execution
                            .memory()
                            .write(Stage.CLEAR, AccessType.TRANSFER_WRITE, MemoryRegion.of(image.toString(), view));
                }
                for (int level = 0; level < view.levels(); level++) {
                    clear.accept(Region.of(view, level));
                }
            }
        });
    }
}
