package dev.lanewise.driver.transfer;

import dev.lanewise.driver.image.ImageObject;
import dev.lanewise.driver.image.SubresourceRange;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.report.Kind;
import dev.lanewise.transfer.Region;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An image's part in a transfer command, with the rules that its regions must keep. */
enum Side {
    UPLOAD(
            "vkCmdCopyBufferToImage",
            "dstImage-00178 aspectMask-00211 imageSubresource-01701 imageSubresource-01702 pRegions-06218 pRegions-06219 imageOffset-00200 pRegions-07274 pRegions-07275"),
    DOWNLOAD(
            "vkCmdCopyImageToBuffer",
            "srcImage-00187 aspectMask-00211 imageSubresource-01703 imageSubresource-01704 pRegions-06221 pRegions-06222 imageOffset-00200 pRegions-07274 pRegions-07275"),
    COPY_SOURCE(
            "vkCmdCopyImage",
            "srcImage-01546 aspectMask-00142 srcSubresource-01696 srcSubresource-01698 srcOffset-00144 srcOffset-00145 srcOffset-00147 pRegions-07278 pRegions-07279"),
    COPY_TARGET(
            "vkCmdCopyImage",
            "dstImage-01547 aspectMask-00143 dstSubresource-01697 dstSubresource-01699 dstOffset-00150 dstOffset-00151 dstOffset-00153 pRegions-07281 pRegions-07282"),
    BLIT_SOURCE(
            "vkCmdBlitImage",
            "srcImage-00220 aspectMask-00241 srcSubresource-01705 srcSubresource-01707 srcOffset-00243 srcOffset-00244 srcOffset-00246"),
    BLIT_TARGET(
            "vkCmdBlitImage",
            "dstImage-00225 aspectMask-00242 dstSubresource-01706 dstSubresource-01708 dstOffset-00248 dstOffset-00249 dstOffset-00251"),
    RESOLVE_SOURCE(
            "vkCmdResolveImage",
            "srcImage-00256 - srcSubresource-01709 srcSubresource-01711 srcOffset-00269 srcOffset-00270 srcOffset-00272"),
    RESOLVE_TARGET(
            "vkCmdResolveImage",
            "dstImage-00258 - dstSubresource-01710 dstSubresource-01712 dstOffset-00274 dstOffset-00275 dstOffset-00277"),
    CLEAR_COLOR("vkCmdClearColorImage", "image-00003 aspectMask-02498 pRanges-01692 pRanges-01693"),
    CLEAR_DEPTH_STENCIL("vkCmdClearDepthStencilImage", "image-00010 aspectMask-02824 pRanges-01694 pRanges-01695");

    /** In the order of the rules above. */
    private enum Rule {
        BOUND,
        ASPECTS,
        LEVELS,
        LAYERS,
        X,
        Y,
        Z,
        BLOCK_X,
        BLOCK_Y
    }

    private final String command;

    @SuppressWarnings("ImmutableEnumChecker") // Stream.toList is immutable.
    private final List<String> rules;

    Side(String command, String rules) {
        this.command = command;
        this.rules = Stream.of(rules.split(" ", -1))
                .map(ending -> ending.equals("-") ? "" : rule(ending))
                .toList();
    }

    /** Returns a VUID of the command. The second generation's have the same numbers, so the first's stands for both. */
    String rule(String ending) {
        return "VUID-" + command + "-" + ending;
    }

    private @Nullable String rule(Rule which) {
        return which.ordinal() >= rules.size() || rules.get(which.ordinal()).isEmpty()
                ? null
                : rules.get(which.ordinal());
    }

    /** Returns some subresources, or throws {@link InvalidUsage}. */
    ImageView view(ImageObject image, SubresourceRange range) {
        return new ImageView(
                image.image(rule(Rule.BOUND)),
                image.aspects(range.aspects(), rule(Rule.ASPECTS)),
                range.level(),
                image.requireLevels(range.level(), range.levels(), rule(Rule.LEVELS)),
                range.layer(),
                image.requireLayers(
                        range.layer(), range.layers(), image.layout().shape().layers(), rule(Rule.LAYERS)));
    }

    /** Returns a box in one level of some layers, or throws {@link InvalidUsage}. */
    Region region(ImageObject image, SubresourceRange range, Box box) {
        ImageView view = view(image, range);
        ImageShape shape = view.image().shape();
        int level = view.baseLevel();
        requireInside(image, level, "x", box.x(), box.width(), shape.width(level), Rule.X);
        requireInside(image, level, "y", box.y(), box.height(), shape.height(level), Rule.Y);
        requireInside(image, level, "z", box.z(), box.depth(), shape.depth(level), Rule.Z);
        Format format = view.format();
        boolean across = box.x() % format.blockWidth() != 0;
        if (this != BLIT_SOURCE && (across || box.y() % format.blockHeight() != 0)) {
            throw new InvalidUsage(
                    rule(across ? Rule.BLOCK_X : Rule.BLOCK_Y),
                    "the offset (" + box.x() + ", " + box.y() + ") is not the corner of a block of " + image
                            + ", whose format is " + format);
        }
        return new Region(
                view.image(),
                format,
                level,
                box.x(),
                box.y(),
                view.baseLayer() + box.z(),
                box.width(),
                box.height(),
                view.layers() * box.depth());
    }

    private void requireInside(ImageObject image, int level, String axis, int start, int count, int size, Rule which) {
        if (start < 0 || count < 0 || count > size - start) {
            throw new InvalidUsage(
                    Kind.OUT_OF_BOUNDS,
                    rule(which),
                    "a region runs from " + start + " to " + (start + Integer.toUnsignedLong(count)) + " in " + axis
                            + ", but mip level " + level + " of " + image + " ends at " + size);
        }
    }

    /** Refuses an image that does not have one sample. */
    void requireOneSample(ImageObject image, String ending) {
        int samples = image.layout().shape().samples();
        if (samples != 1) {
            throw new InvalidUsage(rule(ending), image + " has " + samples + " samples, and must have one");
        }
    }
}
