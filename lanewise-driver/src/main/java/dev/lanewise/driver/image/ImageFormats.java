package dev.lanewise.driver.image;

import static org.lwjgl.system.MemoryUtil.memPutInt;
import static org.lwjgl.system.MemoryUtil.memPutLong;
import static org.lwjgl.system.MemoryUtil.memSet;
import static org.lwjgl.vulkan.EXTAttachmentFeedbackLoopLayout.VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT;
import static org.lwjgl.vulkan.VK10.VK_ERROR_FORMAT_NOT_SUPPORTED;
import static org.lwjgl.vulkan.VK10.VK_FORMAT_UNDEFINED;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_CREATE_SPARSE_ALIASED_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_CREATE_SPARSE_BINDING_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_TILING_LINEAR;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_TILING_OPTIMAL;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_TYPE_1D;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_TYPE_2D;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_TYPE_3D;
import static org.lwjgl.vulkan.VK10.VK_SAMPLE_COUNT_1_BIT;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK11.VK_IMAGE_CREATE_DISJOINT_BIT;
import static org.lwjgl.vulkan.VK11.VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
import static org.lwjgl.vulkan.VK11.VK_IMAGE_CREATE_PROTECTED_BIT;
import static org.lwjgl.vulkan.VK11.VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES;
import static org.lwjgl.vulkan.VK11.VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO;
import static org.lwjgl.vulkan.VK13.VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.physical.PhysicalDevice;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.Format;
import dev.lanewise.image.FormatFeature;
import dev.lanewise.image.ImageShape;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkDeviceImageMemoryRequirements;
import org.lwjgl.vulkan.VkExternalMemoryProperties;
import org.lwjgl.vulkan.VkFormatProperties;
import org.lwjgl.vulkan.VkFormatProperties2;
import org.lwjgl.vulkan.VkImageFormatProperties;
import org.lwjgl.vulkan.VkImageFormatProperties2;
import org.lwjgl.vulkan.VkImageSparseMemoryRequirementsInfo2;
import org.lwjgl.vulkan.VkPhysicalDeviceExternalImageFormatInfo;
import org.lwjgl.vulkan.VkPhysicalDeviceImageFormatInfo2;
import org.lwjgl.vulkan.VkPhysicalDeviceSparseImageFormatInfo2;

/** Answers questions about formats, from {@link FormatFeature}. */
public final class ImageFormats {
    /** The bits of {@code VkFormatFeatureFlags2} that the first generation has too. */
    private static final long FIRST_GENERATION = 0x7FFFFFFF;

    private static final int UNSUPPORTED_FLAGS = VK_IMAGE_CREATE_SPARSE_BINDING_BIT
            | VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT
            | VK_IMAGE_CREATE_SPARSE_ALIASED_BIT
            | VK_IMAGE_CREATE_PROTECTED_BIT
            | VK_IMAGE_CREATE_DISJOINT_BIT;

    /** The least that Vulkan allows. An image must be a little smaller still, or creating it runs out of memory. */
    private static final long MAX_RESOURCE_SIZE = 1L << 31;

    /** By bit of {@code VkImageUsageFlags}: the features of which it needs one. */
    private static final List<Set<FormatFeature>> USAGES = List.of(
            Set.of(FormatFeature.TRANSFER_SRC),
            Set.of(FormatFeature.TRANSFER_DST),
            Set.of(FormatFeature.SAMPLED_IMAGE),
            Set.of(FormatFeature.STORAGE_IMAGE),
            Set.of(FormatFeature.COLOR_ATTACHMENT),
            Set.of(FormatFeature.DEPTH_STENCIL_ATTACHMENT),
            Set.of(FormatFeature.COLOR_ATTACHMENT, FormatFeature.DEPTH_STENCIL_ATTACHMENT),
            Set.of(FormatFeature.COLOR_ATTACHMENT, FormatFeature.DEPTH_STENCIL_ATTACHMENT));

    /** The largest image of some kind. */
    record Limits(int width, int height, int depth, int levels, int layers, int sampleCounts) {}

    private ImageFormats() {}

    /** Returns a format that the device has, or throws {@link InvalidUsage}. */
    public static Format require(int number) {
        Format format = Format.byNumber(number);
        if (format == null) {
            throw number == VK_FORMAT_UNDEFINED
                    ? new InvalidUsage(null, "the format is VK_FORMAT_UNDEFINED")
                    : InvalidUsage.unsupported("VkFormat " + number);
        }
        return format;
    }

    /** Compressed formats go with the feature that promises them, which a user may hide. */
    private static Set<FormatFeature> imageFeatures(PhysicalDevice device, @Nullable Format format) {
        if (format == null) {
            return Set.of();
        }
        String name = format.name();
        String feature = name.startsWith("BC")
                ? "textureCompressionBC"
                : name.startsWith("ASTC") ? "textureCompressionASTC_LDR" : "textureCompressionETC2";
        return format.compression() != null
                        && device.session().options().without().contains(feature)
                ? Set.of()
                : FormatFeature.ofImage(format);
    }

    /** Returns null if the device has no such image. */
    static @Nullable Limits limits(
            PhysicalDevice device, @Nullable Format format, int type, int tiling, int usage, int flags) {
        Set<FormatFeature> features = imageFeatures(device, format);
        boolean known = (tiling == VK_IMAGE_TILING_OPTIMAL || tiling == VK_IMAGE_TILING_LINEAR)
                && type >= VK_IMAGE_TYPE_1D
                && type <= VK_IMAGE_TYPE_3D
                // Zink 22 asks for feedback loops without their extension, and other drivers let it.
                && (usage & ~VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT) >>> USAGES.size() == 0
                && (flags & UNSUPPORTED_FLAGS) == 0;
        if (format == null || features.isEmpty() || !known) {
            return null;
        }
        boolean extended = (flags & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT) != 0 && format.isColor();
        for (int bit = 0; bit < USAGES.size(); bit++) {
            boolean byView = extended && !USAGES.get(bit).equals(Set.of(FormatFeature.DEPTH_STENCIL_ATTACHMENT));
            if ((usage >> bit & 1) != 0 && !byView && Collections.disjoint(features, USAGES.get(bit))) {
                return null;
            }
        }
        if (type == VK_IMAGE_TYPE_3D) {
            int extent = ImageShape.MAX_EXTENT_3D;
            return new Limits(extent, extent, extent, ImageShape.of(extent).fullLevels(), 1, VK_SAMPLE_COUNT_1_BIT);
        }
        int extent = ImageShape.MAX_EXTENT;
        boolean multisampled = type == VK_IMAGE_TYPE_2D
                && tiling == VK_IMAGE_TILING_OPTIMAL
                && (flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT) == 0
                && (features.contains(FormatFeature.COLOR_ATTACHMENT)
                        || features.contains(FormatFeature.DEPTH_STENCIL_ATTACHMENT));
        return new Limits(
                extent,
                type == VK_IMAGE_TYPE_2D ? extent : 1,
                1,
                ImageShape.of(extent).fullLevels(),
                ImageShape.MAX_LAYERS,
                multisampled ? DeviceProperties.SAMPLE_COUNTS : VK_SAMPLE_COUNT_1_BIT);
    }

    private static List<Long> featureFlags(PhysicalDevice device, int number) {
        Format format = Format.byNumber(number);
        long image = FormatFeature.flags(imageFeatures(device, format));
        return List.of(image, image, format == null ? 0 : FormatFeature.flags(FormatFeature.ofBuffer(format)));
    }

    public static void vkGetPhysicalDeviceFormatProperties(
            PhysicalDevice device, int format, VkFormatProperties properties) {
        List<Long> flags = featureFlags(device, format);
        for (int n = 0; n < flags.size(); n++) {
            memPutInt(properties.address() + (long) Integer.BYTES * n, (int) (flags.get(n) & FIRST_GENERATION));
        }
    }

    public static void vkGetPhysicalDeviceFormatProperties2(
            PhysicalDevice device, int format, VkFormatProperties2 properties) {
        vkGetPhysicalDeviceFormatProperties(device, format, properties.formatProperties());
        Long wide = Chain.find(properties, VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3, at -> at);
        List<Long> flags = featureFlags(device, format);
        for (int n = 0; wide != null && n < flags.size(); n++) {
            memPutLong(wide + Chain.HEADER + (long) Long.BYTES * n, flags.get(n));
        }
    }

    public static int vkGetPhysicalDeviceImageFormatProperties(
            PhysicalDevice device,
            int format,
            int type,
            int tiling,
            int usage,
            int flags,
            VkImageFormatProperties properties) {
        long at = properties.address();
        memSet(at, 0, VkImageFormatProperties.SIZEOF);
        Limits limits = limits(device, Format.byNumber(format), type, tiling, usage, flags);
        if (limits == null) {
            return VK_ERROR_FORMAT_NOT_SUPPORTED;
        }
        properties.maxExtent().set(limits.width, limits.height, limits.depth);
        memPutInt(at + VkImageFormatProperties.MAXMIPLEVELS, limits.levels);
        memPutInt(at + VkImageFormatProperties.MAXARRAYLAYERS, limits.layers);
        memPutInt(at + VkImageFormatProperties.SAMPLECOUNTS, limits.sampleCounts);
        memPutLong(at + VkImageFormatProperties.MAXRESOURCESIZE, MAX_RESOURCE_SIZE);
        return VK_SUCCESS;
    }

    public static int vkGetPhysicalDeviceImageFormatProperties2(
            PhysicalDevice device, VkPhysicalDeviceImageFormatInfo2 info, VkImageFormatProperties2 properties) {
        Long shared = Chain.find(properties, VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES, at -> at);
        if (shared != null) {
            memSet(shared + Chain.HEADER, 0, VkExternalMemoryProperties.SIZEOF);
        }
        VkPhysicalDeviceExternalImageFormatInfo external = Chain.find(
                info,
                VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO,
                VkPhysicalDeviceExternalImageFormatInfo::create);
        // No image can be shared with another API or process.
        int format = external != null && external.handleType() != 0 ? VK_FORMAT_UNDEFINED : info.format();
        return vkGetPhysicalDeviceImageFormatProperties(
                device,
                format,
                info.type(),
                info.tiling(),
                info.usage(),
                info.flags(),
                properties.imageFormatProperties());
    }

    // No image is sparse.

    public static void vkGetPhysicalDeviceSparseImageFormatProperties(
            PhysicalDevice device,
            int format,
            int type,
            int samples,
            int usage,
            int tiling,
            Out count,
            long properties) {
        count.setInt(0);
    }

    public static void vkGetPhysicalDeviceSparseImageFormatProperties2(
            PhysicalDevice device, VkPhysicalDeviceSparseImageFormatInfo2 info, Out count, long properties) {
        count.setInt(0);
    }

    public static void vkGetImageSparseMemoryRequirements(
            LogicalDevice device, ImageObject image, Out count, long requirements) {
        count.setInt(0);
    }

    public static void vkGetImageSparseMemoryRequirements2(
            LogicalDevice device, VkImageSparseMemoryRequirementsInfo2 info, Out count, long requirements) {
        count.setInt(0);
    }

    public static void vkGetDeviceImageSparseMemoryRequirements(
            LogicalDevice device, VkDeviceImageMemoryRequirements info, Out count, long requirements) {
        count.setInt(0);
    }
}
