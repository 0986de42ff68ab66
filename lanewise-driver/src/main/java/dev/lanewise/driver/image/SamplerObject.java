package dev.lanewise.driver.image;

import static org.lwjgl.vulkan.EXTCustomBorderColor.VK_BORDER_COLOR_FLOAT_CUSTOM_EXT;
import static org.lwjgl.vulkan.EXTCustomBorderColor.VK_BORDER_COLOR_INT_CUSTOM_EXT;
import static org.lwjgl.vulkan.EXTCustomBorderColor.VK_STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK12.VK_STRUCTURE_TYPE_SAMPLER_REDUCTION_MODE_CREATE_INFO;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Sampler;
import java.util.List;
import org.lwjgl.vulkan.VkClearColorValue;
import org.lwjgl.vulkan.VkSamplerCreateInfo;
import org.lwjgl.vulkan.VkSamplerCustomBorderColorCreateInfoEXT;
import org.lwjgl.vulkan.VkSamplerReductionModeCreateInfo;

/** A {@code VkSampler}. */
public final class SamplerObject extends VulkanObject {
    private final Sampler sampler;

    private SamplerObject(LogicalDevice device, VkSamplerCreateInfo info) {
        super(device);
        VkSamplerReductionModeCreateInfo reduction = Chain.find(
                info, VK_STRUCTURE_TYPE_SAMPLER_REDUCTION_MODE_CREATE_INFO, VkSamplerReductionModeCreateInfo::create);
        Sampler.Filters filters = new Sampler.Filters(
                member(Sampler.Filter.values(), info.magFilter(), "magFilter"),
                member(Sampler.Filter.values(), info.minFilter(), "minFilter"),
                member(Sampler.Filter.values(), info.mipmapMode(), "mipmapMode"),
                member(Sampler.Reduction.values(), reduction == null ? 0 : reduction.reductionMode(), "pNext"),
                info.anisotropyEnable() && info.maxAnisotropy() > 1
                        ? Math.min(info.maxAnisotropy(), Sampler.MAX_ANISOTROPY)
                        : 1);
        Sampler.AddressMode[] modes = Sampler.AddressMode.values();
        Sampler.Addressing addressing = new Sampler.Addressing(
                member(modes, info.addressModeU(), "addressModeU"),
                member(modes, info.addressModeV(), "addressModeV"),
                member(modes, info.addressModeW(), "addressModeW"),
                border(info),
                info.unnormalizedCoordinates());
        this.sampler = new Sampler(
                filters,
                addressing,
                new Sampler.Lod(info.mipLodBias(), info.minLod(), info.maxLod()),
                info.compareEnable() ? member(CompareOp.values(), info.compareOp(), "compareOp") : null);
    }

    /** The engine's enums are in Vulkan's order. */
    private static <T> T member(T[] values, int number, String name) {
        if (number < 0 || number >= values.length) {
            throw new InvalidUsage(
                    "VUID-VkSamplerCreateInfo-" + name + "-parameter",
                    "the sampler's " + name + " cannot be " + number);
        }
        return values[number];
    }

    /** The border colour may hold anything unless an address mode uses it. */
    private static Sampler.Border border(VkSamplerCreateInfo info) {
        int color = info.borderColor();
        if (!List.of(info.addressModeU(), info.addressModeV(), info.addressModeW())
                .contains(VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER)) {
            return Sampler.NEAREST.addressing().border();
        }
        if (color != VK_BORDER_COLOR_FLOAT_CUSTOM_EXT && color != VK_BORDER_COLOR_INT_CUSTOM_EXT) {
            return member(Sampler.BorderColor.values(), color, "borderColor").border();
        }
        VkSamplerCustomBorderColorCreateInfoEXT custom = Chain.find(
                info,
                VK_STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT,
                VkSamplerCustomBorderColorCreateInfoEXT::create);
        if (custom == null) {
            throw new InvalidUsage(
                    "VUID-VkSamplerCreateInfo-borderColor-04011", "a custom border colour is asked for but not given");
        }
        VkClearColorValue value = custom.customBorderColor();
        return color == VK_BORDER_COLOR_FLOAT_CUSTOM_EXT
                ? new Sampler.Border(value.float32(0), value.float32(1), value.float32(2), value.float32(3))
                : new Sampler.Border(value.int32(0), value.int32(1), value.int32(2), value.int32(3));
    }

    /** Returns the state, or throws {@link InvalidUsage} if this has been destroyed. */
    public Sampler sampler() {
        requireAlive();
        return sampler;
    }

    public static int vkCreateSampler(LogicalDevice device, VkSamplerCreateInfo info, long allocator, Out sampler) {
        sampler.setLong(VK_NULL_HANDLE);
        sampler.set(new SamplerObject(device, info));
        return VK_SUCCESS;
    }

    public static void vkDestroySampler(LogicalDevice device, SamplerObject sampler, long allocator) {
        sampler.destroy();
    }

    public static int vkCreateSamplerYcbcrConversion(LogicalDevice device, long info, long allocator, Out conversion) {
        conversion.setLong(VK_NULL_HANDLE);
        throw InvalidUsage.unsupported("samplerYcbcrConversion");
    }

    /** None can have been created. */
    public static void vkDestroySamplerYcbcrConversion(LogicalDevice device, long conversion, long allocator) {}
}
