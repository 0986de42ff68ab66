package dev.lanewise.driver.graphics;

import static org.lwjgl.vulkan.VK10.VK_IMAGE_LAYOUT_UNDEFINED;

import dev.lanewise.check.sync.RenderPass;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Channel;
import dev.lanewise.transfer.Resolves;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A render pass without its images. Dynamic rendering is one subpass that changes no layout. Depth and stencil have their
 * own operations and layouts, so each is an attachment to itself.
 *
 * @param views how many image views an instance is given
 */
record RenderPassLayout(
        int views,
        List<Attachment> attachments,
        List<Subpass> subpasses,
        List<RenderPass.SubpassDependency> dependencies) {
    /** Stands for a location, or for the depth or stencil, that has no attachment. */
    static final RenderPass.Reference UNUSED = new RenderPass.Reference(-1, VK_IMAGE_LAYOUT_UNDEFINED);

    /**
     * One aspect of an image view.
     *
     * @param aspect depth or stencil, or null for colour
     */
    record Attachment(
            int view,
            @Nullable Channel aspect,
            RenderPass.Op load,
            RenderPass.Op store,
            int initialLayout,
            int finalLayout) {}

    /** {@code mode} is null for that of colour, which depends on the format. */
    record Resolve(int source, RenderPass.Reference target, Resolves.@Nullable Mode mode) {}

    /** {@code colors} go by location. */
    record Subpass(
            int viewMask,
            List<RenderPass.Reference> colors,
            RenderPass.Reference depth,
            RenderPass.Reference stencil,
            List<RenderPass.Reference> inputs,
            List<Resolve> resolves) {
        /** Returns the colour, depth and stencil attachments that it has. */
        List<RenderPass.Reference> rendered() {
            List<RenderPass.Reference> all = new ArrayList<>(colors);
            all.add(depth);
            all.add(stencil);
            all.removeIf(reference -> reference.attachment() < 0);
            return all;
        }

        List<RenderPass.Reference> resolved() {
            return resolves.stream().map(Resolve::target).toList();
        }

        /** Returns every attachment that it uses in some way. */
        List<RenderPass.Reference> used() {
            List<RenderPass.Reference> all = rendered();
            all.addAll(inputs);
            resolves.forEach(resolve -> all.add(resolve.target()));
            return all;
        }
    }

    /** Returns the mode for one bit of {@code VkResolveModeFlagBits}. */
    static Resolves.Mode resolveMode(int bit) {
        return Arguments.of(Resolves.Mode.class, Integer.bitCount(bit) == 1 ? Integer.numberOfTrailingZeros(bit) : -1);
    }

    static int viewMask(int given) {
        if (given >>> DeviceProperties.MAX_VIEWS != 0) {
            throw new InvalidUsage(
                    "VUID-VkSubpassDescription2-viewMask-06706",
                    "a view mask has a view past the device's " + DeviceProperties.MAX_VIEWS);
        }
        return given;
    }
}
