package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_ATTACHMENT_UNUSED;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_COLOR_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_DEPTH_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_STENCIL_BIT;

import dev.lanewise.check.sync.ByteRanges;
import dev.lanewise.check.sync.MemoryListener;
import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.check.sync.RenderPass;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.image.ImageViewObject;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import dev.lanewise.raster.Framebuffer;
import dev.lanewise.raster.Rectangle;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.transfer.Clears;
import dev.lanewise.transfer.Region;
import dev.lanewise.transfer.Resolves;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A render pass that is being executed: its load operations, clears and resolves, and the framebuffer of its subpass. */
final class RenderPassInstance {
    private final RenderPassBegin begin;
    private final RenderPassLayout layout;
    private final MemoryListener memory;

    /** Each attachment of the layout, with the format of its aspect. */
    private final List<ImageView> views = new ArrayList<>();

    /** For each attachment, the views of multiview whose load operation is done. Without multiview, bit 0 is all layers. */
    private final int[] loaded;

    private int subpass;
    private Framebuffer framebuffer;
    private long removals = Handles.removals();

    /** Begins the first subpass, or refuses attachments that cannot be drawn to before any is touched. */
    RenderPassInstance(RenderPassBegin begin, MemoryListener memory) {
        this.begin = begin;
        this.layout = begin.layout();
        this.memory = memory;
        this.loaded = new int[layout.attachments().size()];
        begin.requireUsable();
        for (RenderPassLayout.Attachment attachment : layout.attachments()) {
            views.add(aspectOf(begin.views().get(attachment.view()), attachment.aspect()));
        }
        layout.subpasses().forEach(this::requireRoom);
        this.framebuffer = framebufferOf(layout.subpasses().getFirst(), 1);
        if (!begin.resumes()) {
            if (memory.isListening()) {
                memory.beginRenderPass(describe());
            }
            load();
        }
    }

    private static ImageView aspectOf(ImageViewObject object, @Nullable Channel aspect) {
        ImageView view = object.view();
        Format format = view.format();
        if (aspect == null ? !format.isColor() || format.blockWidth() > 1 : !format.has(aspect)) {
            String role = aspect == null ? "colour" : aspect.name().toLowerCase(Locale.ROOT);
            throw new InvalidUsage(null, object + ", of format " + format + ", cannot be a " + role + " attachment");
        }
        return aspect == null ? view : view.withFormat(format.aspect(aspect));
    }

    private void requireRoom(RenderPassLayout.Subpass each) {
        Rectangle area = begin.renderArea();
        int layers = each.viewMask() == 0 ? begin.layers() : 32 - Integer.numberOfLeadingZeros(each.viewMask());
        for (RenderPass.Reference reference : each.used()) {
            ImageView view = views.get(reference.attachment());
            int axis = area.right() > view.width(0)
                    ? 0
                    : area.bottom() > view.height(0) ? 1 : layers > view.slices(0) ? 2 : -1;
            if (axis >= 0) {
                List<String> rules = begin.pass() != null
                        ? List.of(
                                "VkFramebufferCreateInfo-flags-04533",
                                "VkFramebufferCreateInfo-flags-04534",
                                "VkFramebufferCreateInfo-flags-04535")
                        : List.of(
                                "VkRenderingInfo-pNext-06079",
                                "VkRenderingInfo-pNext-06080",
                                "VkRenderingInfo-viewMask-10859");
                throw new InvalidUsage(
                        Kind.OUT_OF_BOUNDS,
                        "VUID-" + rules.get(axis),
                        "the render area, " + area + " in " + layers + " layers, reaches outside "
                                + object(reference.attachment()) + ", which is " + view.width(0) + "x" + view.height(0)
                                + " in " + view.slices(0));
            }
        }
        for (RenderPassLayout.Resolve resolve : each.resolves()) {
            ImageView target = views.get(resolve.target().attachment());
            if (target.samples() != 1
                    || target.format().bytes()
                            != views.get(resolve.source()).format().bytes()) {
                throw new InvalidUsage(
                        begin.pass() != null
                                ? "VUID-VkSubpassDescription-pResolveAttachments-00849"
                                : "VUID-VkRenderingAttachmentInfo-imageView-06864",
                        object(resolve.target().attachment())
                                + " needs one sample, and the format of what is resolved to it");
            }
        }
    }

    private Framebuffer framebufferOf(RenderPassLayout.Subpass each, int samples) {
        Map<Integer, ImageView> colors = new HashMap<>();
        for (int location = 0; location < each.colors().size(); location++) {
            if (each.colors().get(location).attachment() >= 0) {
                colors.put(location, views.get(each.colors().get(location).attachment()));
            }
        }
        int depth = each.depth().attachment();
        int stencil = each.stencil().attachment();
        ImageView tested = depth >= 0 && stencil >= 0
                ? object(depth).view()
                : depth >= 0 || stencil >= 0 ? views.get(Math.max(depth, stencil)) : null;
        try {
            return new Framebuffer(
                    begin.renderArea(),
                    begin.layers(),
                    each.viewMask(),
                    samples,
                    colors,
                    tested,
                    Location.of("vkCmdDraw"));
        } catch (LanewiseException refusal) {
            throw new InvalidUsage(null, refusal.findings().getFirst().message());
        }
    }

    private ImageViewObject object(int attachment) {
        return begin.views().get(layout.attachments().get(attachment).view());
    }

    RenderPassLayout.Subpass subpass() {
        return layout.subpasses().get(subpass);
    }

    /** Returns the index of the subpass, or -1 in dynamic rendering. */
    int subpassIndex() {
        return begin.pass() == null ? -1 : subpass;
    }

    /** Returns the framebuffer for a pipeline, whose samples count only if the subpass has no attachment. */
    Framebuffer framebuffer(int samples) {
        requireAlive();
        if (framebuffer.samples() != samples && subpass().rendered().isEmpty()) {
            framebuffer = framebufferOf(subpass(), samples);
        }
        return framebuffer;
    }

    private void requireAlive() {
        long now = Handles.removals();
        if (now != removals) {
            begin.views().forEach(VulkanObject::requireAlive);
            removals = now;
        }
    }

    void nextSubpass() {
        if (subpass + 1 == layout.subpasses().size()) {
            throw new InvalidUsage(
                    "VUID-vkCmdNextSubpass-None-00909", "subpass " + subpass + " is the render pass's last");
        }
        resolve();
        framebuffer = framebufferOf(layout.subpasses().get(subpass + 1), 1);
        subpass++;
        memory.nextSubpass();
        load();
    }

    void end() {
        if (!begin.suspends()) {
            try {
                resolve();
            } finally {
                memory.endRenderPass();
            }
        }
        if (subpass + 1 < layout.subpasses().size()) {
            throw new InvalidUsage(
                    "VUID-vkCmdEndRenderPass-None-00910",
                    "the render pass ends in subpass " + subpass + " of "
                            + layout.subpasses().size());
        }
    }

    /** Clears what this subpass is the first to use. */
    private void load() {
        int mask = subpass().viewMask();
        for (RenderPass.Reference reference : subpass().used()) {
            int n = reference.attachment();
            ImageView view = views.get(n);
            if (layout.attachments().get(n).load() == RenderPass.Op.CLEAR) {
                for (Region region : framebuffer.regions(view)) {
                    if ((loaded[n] >> (region.slice() - view.baseLayer()) & 1) == 0) {
                        clear(region, begin.clearValues().get(n));
                    }
                }
            }
            loaded[n] |= mask == 0 ? 1 : mask;
        }
    }

    private static void clear(Region region, List<Integer> value) {
        if (region.format().isColor()) {
            Clears.color(region, new int[] {value.get(0), value.get(1), value.get(2), value.get(3)});
        } else {
            Clears.depthStencil(region, Float.intBitsToFloat(value.get(0)), value.get(1));
        }
    }

    private void resolve() {
        requireAlive();
        for (RenderPassLayout.Resolve resolve : subpass().resolves()) {
            List<Region> sources = framebuffer.regions(views.get(resolve.source()));
            List<Region> targets =
                    framebuffer.regions(views.get(resolve.target().attachment()));
            Resolves.Mode mode = resolve.mode();
            for (int n = 0; n < sources.size(); n++) {
                if (mode == null) {
                    Resolves.resolve(sources.get(n), targets.get(n));
                } else {
                    Resolves.resolve(sources.get(n), targets.get(n), mode);
                }
            }
        }
    }

    /** Carries out {@code vkCmdClearAttachments} for one attachment and one rectangle. */
    void clear(int aspects, int location, List<Integer> value, Rectangle area, int firstLayer, int layers) {
        requireAlive();
        String rule = "VUID-vkCmdClearAttachments-";
        if (!begin.renderArea().contains(area)) {
            throw new InvalidUsage(
                    Kind.OUT_OF_BOUNDS,
                    rule + "pRects-00016",
                    "the rectangle " + area + " reaches outside the render area, " + begin.renderArea());
        }
        List<RenderPass.Reference> cleared = new ArrayList<>();
        if ((aspects & VK_IMAGE_ASPECT_COLOR_BIT) != 0 && location != VK_ATTACHMENT_UNUSED) {
            if (location < 0 || location >= subpass().colors().size()) {
                throw new InvalidUsage(
                        rule + "aspectMask-07271",
                        "the subpass has no colour attachment " + Integer.toUnsignedString(location));
            }
            cleared.add(subpass().colors().get(location));
        }
        cleared.add((aspects & VK_IMAGE_ASPECT_DEPTH_BIT) != 0 ? subpass().depth() : RenderPassLayout.UNUSED);
        cleared.add((aspects & VK_IMAGE_ASPECT_STENCIL_BIT) != 0 ? subpass().stencil() : RenderPassLayout.UNUSED);
        cleared.removeIf(reference -> reference.attachment() < 0);
        for (RenderPass.Reference reference : cleared) {
            int n = reference.attachment();
            if (firstLayer < 0 || layers < 0 || layers > views.get(n).slices(0) - firstLayer) {
                throw new InvalidUsage(
                        Kind.OUT_OF_BOUNDS,
                        rule + "pRects-06937",
                        object(n) + " has no " + Integer.toUnsignedString(layers) + " layers from layer "
                                + Integer.toUnsignedString(firstLayer) + " on");
            }
            for (Region region : framebuffer.regions(views.get(n), area, firstLayer, layers)) {
                if (memory.isListening()) {
                    memory.draw(MemoryRegion.of(nameOf(n), region));
                }
                clear(region, value);
            }
        }
    }

    /** Returns a rectangle in some layers of an attachment that the subpass has. */
    MemoryRegion region(RenderPass.Reference reference, Rectangle area, int firstLayer, int layers) {
        ImageView view = views.get(reference.attachment());
        return MemoryRegion.of(
                nameOf(reference.attachment()),
                Region.of(view, area.left(), area.top(), area.width(), area.height(), firstLayer, layers));
    }

    private String nameOf(int attachment) {
        return object(attachment).image().toString();
    }

    /** Returns the instance as the check for missing barriers sees it. */
    private RenderPass describe() {
        int[] masks = new int[views.size()];
        List<RenderPass.Subpass> subpasses = new ArrayList<>();
        for (RenderPassLayout.Subpass each : layout.subpasses()) {
            each.used()
                    .forEach(reference -> masks[reference.attachment()] |= each.viewMask() == 0 ? 1 : each.viewMask());
            subpasses.add(new RenderPass.Subpass(each.rendered(), each.inputs(), each.resolved()));
        }
        List<RenderPass.Attachment> attachments = new ArrayList<>();
        for (int n = 0; n < masks.length; n++) {
            RenderPassLayout.Attachment attachment = layout.attachments().get(n);
            MemoryRegion whole = MemoryRegion.of(nameOf(n), views.get(n));
            List<ByteRanges> rendered = new ArrayList<>();
            for (int rest = masks[n]; rest != 0; rest &= rest - 1) {
                int layers = subpass().viewMask() == 0 ? begin.layers() : 1;
                rendered.add(region(
                                new RenderPass.Reference(n, 0),
                                begin.renderArea(),
                                Integer.numberOfTrailingZeros(rest),
                                layers)
                        .bytes());
            }
            attachments.add(new RenderPass.Attachment(
                    whole,
                    whole.with(ByteRanges.union(rendered)),
                    attachment.load(),
                    attachment.store(),
                    attachment.initialLayout(),
                    attachment.finalLayout()));
        }
        return new RenderPass(attachments, subpasses, layout.dependencies());
    }
}
