package dev.lanewise.driver.descriptor;

import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_SAMPLER;

import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.image.ImageViewObject;
import dev.lanewise.driver.image.SamplerObject;
import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.NullImage;
import dev.lanewise.image.Sampler;
import dev.lanewise.memory.Descriptor;
import org.jspecify.annotations.Nullable;
import org.lwjgl.vulkan.VkDescriptorImageInfo;

/**
 * An image, a sampler or both. Without a view, the image is a null descriptor.
 *
 * @param sampler a handle, which may be anything until it is known that no immutable sampler replaces it
 */
record ImageDescriptor(int type, @Nullable ImageViewObject view, long sampler) implements DescriptorValue {
    static ImageDescriptor of(int type, VkDescriptorImageInfo info) {
        return new ImageDescriptor(
                type,
                type == VK_DESCRIPTOR_TYPE_SAMPLER ? null : Handles.optional(info.imageView(), ImageViewObject.class),
                info.sampler());
    }

    /** Returns what an element holds that has an immutable sampler, given what was written to it. */
    static @Nullable DescriptorValue withImmutable(int type, @Nullable DescriptorValue written, VulkanObject sampler) {
        if (type == VK_DESCRIPTOR_TYPE_SAMPLER) {
            return new ImageDescriptor(type, null, sampler.handle());
        }
        return written instanceof ImageDescriptor image
                ? new ImageDescriptor(type, image.view, sampler.handle())
                : null;
    }

    @Override
    public Descriptor resolve(int dynamicOffset) {
        if (type == VK_DESCRIPTOR_TYPE_SAMPLER) {
            return state();
        }
        if (view == null) {
            return NullImage.INSTANCE;
        }
        return type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER
                ? new CombinedImageSampler(view.descriptor(), state())
                : view.descriptor();
    }

    private Sampler state() {
        return Handles.get(sampler, SamplerObject.class).sampler();
    }

    @Override
    public String describe(int dynamicOffset) {
        return type == VK_DESCRIPTOR_TYPE_SAMPLER ? "a sampler" : view == null ? "a null descriptor" : view.describe();
    }
}
