package dev.lanewise.driver.image;

import static org.lwjgl.vulkan.VK10.VK_COMPONENT_SWIZZLE_IDENTITY;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_VIEW_TYPE_1D;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_VIEW_TYPE_1D_ARRAY;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_VIEW_TYPE_2D;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_VIEW_TYPE_2D_ARRAY;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_VIEW_TYPE_3D;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_VIEW_TYPE_CUBE;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_VIEW_TYPE_CUBE_ARRAY;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageLayout;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.Swizzle;
import java.util.List;
import org.lwjgl.vulkan.VkComponentMapping;
import org.lwjgl.vulkan.VkImageViewCreateInfo;

/** A {@code VkImageView}. */
public final class ImageViewObject extends VulkanObject {
    private static final String RULE = "VUID-VkImageViewCreateInfo-";

    /** By {@code VkComponentSwizzle}, from the one after identity. */
    private static final List<Swizzle.Source> SOURCES = List.of(
            Swizzle.Source.ZERO,
            Swizzle.Source.ONE,
            Swizzle.Source.R,
            Swizzle.Source.G,
            Swizzle.Source.B,
            Swizzle.Source.A);

    private final ImageObject image;
    private final ImageView attachment;
    private final ImageView descriptor;

    private ImageViewObject(LogicalDevice device, VkImageViewCreateInfo info) {
        super(device);
        this.image = Handles.get(info.image(), ImageObject.class);
        SubresourceRange range = SubresourceRange.of(info.subresourceRange());
        Format aspects = image.aspects(range.aspects(), null);
        this.attachment = subresources(info.viewType(), ImageFormats.require(info.format()), range);
        VkComponentMapping mapping = info.components();
        Swizzle swizzle = new Swizzle(
                source(mapping.r(), 0), source(mapping.g(), 1), source(mapping.b(), 2), source(mapping.a(), 3));
        this.descriptor = (aspects.isColor() ? attachment : attachment.withFormat(aspects)).withSwizzle(swizzle);
    }

    private ImageView subresources(int type, Format format, SubresourceRange range) {
        Image texels = image.image(RULE + "image-01020");
        int level = range.level();
        int levels = image.requireLevels(level, range.levels(), RULE + "subresourceRange-01718");
        boolean blocksAsTexels = requireCompatible(format);
        boolean slicesAsLayers = requireCompatible(type);
        if (levels > 1 && (blocksAsTexels || slicesAsLayers)) {
            throw new InvalidUsage(
                    RULE + (blocksAsTexels ? "image-07072" : "image-04970"),
                    "such a view of " + image + " must have one mip level, not " + levels);
        }
        if (blocksAsTexels) {
            texels = texels.blocksAsTexels(level, format);
            level = 0;
        }
        if (slicesAsLayers) {
            texels = texels.slicesAsLayers(level);
            level = 0;
        }
        int layers = image.requireLayers(
                range.layer(),
                range.layers(),
                texels.shape().layers(),
                RULE + (slicesAsLayers ? "subresourceRange-02725" : "subresourceRange-01483"));
        if ((type == VK_IMAGE_VIEW_TYPE_CUBE || type == VK_IMAGE_VIEW_TYPE_CUBE_ARRAY) && layers % 6 != 0) {
            throw new InvalidUsage(
                    RULE + (type == VK_IMAGE_VIEW_TYPE_CUBE ? "viewType-02960" : "viewType-02961"),
                    "a cube has 6 layers, but the view has " + layers);
        }
        return new ImageView(texels, format, level, levels, range.layer(), layers);
    }

    /** Returns whether the view sees a compressed block as one texel. */
    private boolean requireCompatible(Format format) {
        Format own = image.layout().format();
        boolean blocksAsTexels = own.compression() != null && format.compression() == null;
        boolean sameBlocks = blocksAsTexels
                || (format.blockWidth() == own.blockWidth() && format.blockHeight() == own.blockHeight());
        if (!format.equals(own)
                && !(own.isColor() && format.isColor() && format.bytes() == own.bytes() && sameBlocks)) {
            throw new InvalidUsage(
                    RULE + "image-01761", image + " has the format " + own + ", and cannot be seen as " + format);
        }
        return blocksAsTexels;
    }

    /** Returns whether the view sees the slices of a 3D image as layers. */
    private boolean requireCompatible(int type) {
        int dimensions = switch (type) {
            case VK_IMAGE_VIEW_TYPE_1D, VK_IMAGE_VIEW_TYPE_1D_ARRAY -> 1;
            case VK_IMAGE_VIEW_TYPE_3D -> 3;
            default -> 2;
        };
        int own = image.layout().shape().dimensions();
        boolean slicesAsLayers = own == 3 && (type == VK_IMAGE_VIEW_TYPE_2D || type == VK_IMAGE_VIEW_TYPE_2D_ARRAY);
        if (dimensions != own && !slicesAsLayers) {
            throw new InvalidUsage(
                    RULE + "subResourceRange-01021",
                    image + " is " + own + "D, and cannot have a view of type " + type);
        }
        return slicesAsLayers;
    }

    private static Swizzle.Source source(int swizzle, int slot) {
        if (swizzle < 0 || swizzle > SOURCES.size()) {
            throw new InvalidUsage(
                    "VUID-VkComponentMapping-" + "rgba".charAt(slot) + "-parameter",
                    swizzle + " is no VkComponentSwizzle");
        }
        return swizzle == VK_COMPONENT_SWIZZLE_IDENTITY ? Swizzle.Source.values()[slot] : SOURCES.get(swizzle - 1);
    }

    public ImageObject image() {
        return image;
    }

    @Override
    public void requireAlive() {
        super.requireAlive();
        image.requireAlive();
    }

    /** Returns the view as an attachment, which has both depth and stencil, or throws {@link InvalidUsage}. */
    public ImageView view() {
        requireAlive();
        return attachment;
    }

    /** Returns the view as shaders see it, with its aspect and its swizzle, or throws {@link InvalidUsage}. */
    public ImageView descriptor() {
        requireAlive();
        return descriptor;
    }

    /** Returns words for a message, which name the image, as programs seldom name their views. */
    public String describe() {
        ImageLayout layout = image.layout();
        return (name().isEmpty() ? "a view" : toString()) + " of " + image + " (" + layout.shape() + ", "
                + layout.format() + ")";
    }

    public static int vkCreateImageView(LogicalDevice device, VkImageViewCreateInfo info, long allocator, Out view) {
        view.setLong(VK_NULL_HANDLE);
        view.set(new ImageViewObject(device, info));
        return VK_SUCCESS;
    }

    public static void vkDestroyImageView(LogicalDevice device, ImageViewObject view, long allocator) {
        view.destroy();
    }
}
