package dev.lanewise.image;

import java.util.EnumSet;
import java.util.Set;

/** {@code VkFormatFeatureFlagBits2}, and the one table of what Lanewise does with each format. */
public enum FormatFeature {
    SAMPLED_IMAGE(0),
    STORAGE_IMAGE(1),
    STORAGE_IMAGE_ATOMIC(2),
    UNIFORM_TEXEL_BUFFER(3),
    STORAGE_TEXEL_BUFFER(4),
    STORAGE_TEXEL_BUFFER_ATOMIC(5),
    VERTEX_BUFFER(6),
    COLOR_ATTACHMENT(7),
    COLOR_ATTACHMENT_BLEND(8),
    DEPTH_STENCIL_ATTACHMENT(9),
    BLIT_SRC(10),
    BLIT_DST(11),
    SAMPLED_IMAGE_FILTER_LINEAR(12),
    TRANSFER_SRC(14),
    TRANSFER_DST(15),
    SAMPLED_IMAGE_FILTER_MINMAX(16),
    STORAGE_READ_WITHOUT_FORMAT(31),
    STORAGE_WRITE_WITHOUT_FORMAT(32),
    SAMPLED_IMAGE_DEPTH_COMPARISON(33);

    private final int position;

    FormatFeature(int position) {
        this.position = position;
    }

    /** Returns features as {@code VkFormatFeatureFlags2}. */
    public static long flags(Set<FormatFeature> features) {
        long flags = 0;
        for (FormatFeature feature : features) {
            flags |= 1L << feature.position;
        }
        return flags;
    }

    /** Returns what an image can do, in either tiling. */
    public static Set<FormatFeature> ofImage(Format format) {
        Set<FormatFeature> features = EnumSet.noneOf(FormatFeature.class);
        if (isWide(format) && !isAtomic(format)) {
            return features;
        }
        features.addAll(EnumSet.of(SAMPLED_IMAGE, TRANSFER_SRC, TRANSFER_DST, BLIT_SRC));
        if (!format.numeric().isInteger()) {
            features.addAll(EnumSet.of(SAMPLED_IMAGE_FILTER_LINEAR, SAMPLED_IMAGE_FILTER_MINMAX));
        }
        if (format.compression() != null) {
            return features;
        }
        features.add(BLIT_DST);
        if (format.has(Channel.DEPTH)) {
            features.add(SAMPLED_IMAGE_DEPTH_COMPARISON);
        }
        if (!format.isColor()) {
            features.add(DEPTH_STENCIL_ATTACHMENT);
        } else if (isRenderable(format)) {
            features.add(COLOR_ATTACHMENT);
            if (!format.numeric().isInteger()) {
                features.add(COLOR_ATTACHMENT_BLEND);
            }
        }
        addStorage(features, format, STORAGE_IMAGE, STORAGE_IMAGE_ATOMIC);
        return features;
    }

    /** Returns what a buffer can do. */
    public static Set<FormatFeature> ofBuffer(Format format) {
        Set<FormatFeature> features = EnumSet.noneOf(FormatFeature.class);
        if (format.isColor() && format.compression() == null && format.numeric() != NumericFormat.SRGB) {
            if (!isWide(format)) {
                features.addAll(EnumSet.of(UNIFORM_TEXEL_BUFFER, VERTEX_BUFFER));
            }
            addStorage(features, format, STORAGE_TEXEL_BUFFER, STORAGE_TEXEL_BUFFER_ATOMIC);
        }
        return features;
    }

    private static void addStorage(
            Set<FormatFeature> features, Format format, FormatFeature storage, FormatFeature atomic) {
        if (isAtomic(format) || (isRenderable(format) && format.numeric() != NumericFormat.SRGB)) {
            features.addAll(EnumSet.of(storage, STORAGE_READ_WITHOUT_FORMAT, STORAGE_WRITE_WITHOUT_FORMAT));
        }
        if (isAtomic(format)) {
            features.add(atomic);
        }
    }

    /** As on GPUs, shaders write neither three whole components, nor scaled ones, nor a shared exponent. */
    private static boolean isRenderable(Format format) {
        return format.isColor()
                && Integer.bitCount(format.bytes()) == 1
                && !isWide(format)
                && format.numeric() != NumericFormat.USCALED
                && format.numeric() != NumericFormat.SSCALED
                && !format.hasSharedExponent();
    }

    private static boolean isAtomic(Format format) {
        boolean single = format.isColor() && format.components().size() == 1;
        return single
                && (isWide(format)
                        ? format.numeric().isInteger()
                        : format.components().getFirst().bits() == 32);
    }

    private static boolean isWide(Format format) {
        return format.components().getFirst().bits() == 64;
    }
}
