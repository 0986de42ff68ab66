package dev.lanewise.driver.graphics;

import dev.lanewise.check.sync.RenderPass;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.command.CommandBuffer;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.raster.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.lwjgl.vulkan.VkClearAttachment;
import org.lwjgl.vulkan.VkClearRect;
import org.lwjgl.vulkan.VkClearValue;
import org.lwjgl.vulkan.VkRenderPassBeginInfo;
import org.lwjgl.vulkan.VkRenderingInfo;

/** The commands that begin, continue and end render pass instances. */
public final class RenderPassCommands {
    private RenderPassCommands() {}

    public static void vkCmdBeginRenderPass(CommandBuffer buffer, VkRenderPassBeginInfo info, int contents) {
        vkCmdBeginRenderPass2(buffer, info, 0);
    }

    public static void vkCmdBeginRenderPass2(CommandBuffer buffer, VkRenderPassBeginInfo info, long subpassInfo) {
        begin(buffer, () -> read(info));
    }

    public static void vkCmdBeginRendering(CommandBuffer buffer, VkRenderingInfo info) {
        begin(buffer, () -> new DynamicRendering(info).begin());
    }

    /** An instance that is refused is one finding: the commands in it are then passed over. */
    private static void begin(CommandBuffer buffer, Supplier<RenderPassBegin> reader) {
        buffer.add(execution -> GraphicsContext.of(execution).enterRenderPass());
        RenderPassBegin begin = reader.get();
        buffer.add(execution -> GraphicsContext.of(execution).beginRenderPass(begin));
    }

    private static RenderPassBegin read(VkRenderPassBeginInfo info) {
        RenderPassObject pass = Handles.get(info.renderPass(), RenderPassObject.class);
        FramebufferObject framebuffer = Handles.get(info.framebuffer(), FramebufferObject.class);
        List<List<Integer>> clearValues = new ArrayList<>();
        for (RenderPassLayout.Attachment attachment : pass.layout().attachments()) {
            boolean clears = attachment.load() == RenderPass.Op.CLEAR;
            if (clears && attachment.view() >= Integer.toUnsignedLong(info.clearValueCount())) {
                throw new InvalidUsage(
                        "VUID-VkRenderPassBeginInfo-clearValueCount-00902",
                        pass + " clears attachment " + attachment.view() + ", but has " + info.clearValueCount()
                                + " clear values");
            }
            clearValues.add(
                    clears
                            ? Arguments.clearValue(
                                    Pointers.require(Pointers.member(info, VkRenderPassBeginInfo.PCLEARVALUES))
                                            + (long) attachment.view() * VkClearValue.SIZEOF)
                            : List.of());
        }
        return new RenderPassBegin(
                pass.layout(),
                pass,
                framebuffer,
                framebuffer.views(info),
                framebuffer.renderArea(info),
                framebuffer.layers(),
                clearValues,
                0);
    }

    public static void vkCmdNextSubpass(CommandBuffer buffer, int contents) {
        vkCmdNextSubpass2(buffer, 0, 0);
    }

    public static void vkCmdNextSubpass2(CommandBuffer buffer, long beginInfo, long endInfo) {
        buffer.add(execution -> GraphicsContext.of(execution).nextSubpass());
    }

    public static void vkCmdEndRenderPass(CommandBuffer buffer) {
        vkCmdEndRendering(buffer);
    }

    public static void vkCmdEndRenderPass2(CommandBuffer buffer, long endInfo) {
        vkCmdEndRendering(buffer);
    }

    public static void vkCmdEndRendering(CommandBuffer buffer) {
        buffer.add(execution -> GraphicsContext.of(execution).endRenderPass());
    }

    public static void vkCmdClearAttachments(
            CommandBuffer buffer, int count, long attachments, int rectCount, long rects) {
        record Clear(int aspects, int location, List<Integer> value) {}
        record Area(Rectangle rectangle, int firstLayer, int layers) {}
        List<Clear> clears = Pointers.list(count, attachments, VkClearAttachment.SIZEOF, at -> {
            VkClearAttachment given = VkClearAttachment.create(at);
            return new Clear(
                    given.aspectMask(),
                    given.colorAttachment(),
                    Arguments.clearValue(at + VkClearAttachment.CLEARVALUE));
        });
        List<Area> areas = Pointers.list(rectCount, rects, VkClearRect.SIZEOF, at -> {
            VkClearRect given = VkClearRect.create(at);
            return new Area(Arguments.rectangle(given.rect()), given.baseArrayLayer(), given.layerCount());
        });
        buffer.add(execution -> {
            RenderPassInstance pass = GraphicsContext.of(execution).renderPass();
            for (int n = 0; pass != null && n < clears.size() * areas.size(); n++) {
                Clear clear = clears.get(n / areas.size());
                Area area = areas.get(n % areas.size());
                pass.clear(
                        clear.aspects(),
                        clear.location(),
                        clear.value(),
                        area.rectangle(),
                        area.firstLayer(),
                        area.layers());
            }
        });
    }
}
