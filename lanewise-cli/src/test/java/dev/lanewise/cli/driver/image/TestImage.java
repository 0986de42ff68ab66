package dev.lanewise.cli.driver.image;

import static org.lwjgl.vulkan.VK10.VK_ACCESS_MEMORY_READ_BIT;
import static org.lwjgl.vulkan.VK10.VK_ACCESS_MEMORY_WRITE_BIT;
import static org.lwjgl.vulkan.VK10.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_COLOR_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_DEPTH_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_ASPECT_STENCIL_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_LAYOUT_GENERAL;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_LAYOUT_UNDEFINED;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_USAGE_TRANSFER_DST_BIT;
import static org.lwjgl.vulkan.VK10.VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
import static org.lwjgl.vulkan.VK10.VK_LOD_CLAMP_NONE;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
import static org.lwjgl.vulkan.VK10.VK_REMAINING_ARRAY_LAYERS;
import static org.lwjgl.vulkan.VK10.VK_REMAINING_MIP_LEVELS;
import static org.lwjgl.vulkan.VK10.VK_WHOLE_SIZE;
import static org.lwjgl.vulkan.VK10.vkBindImageMemory;
import static org.lwjgl.vulkan.VK10.vkCmdCopyBufferToImage;
import static org.lwjgl.vulkan.VK10.vkCmdCopyImageToBuffer;
import static org.lwjgl.vulkan.VK10.vkCmdDispatch;
import static org.lwjgl.vulkan.VK10.vkCmdPipelineBarrier;
import static org.lwjgl.vulkan.VK10.vkGetImageMemoryRequirements;
import static org.lwjgl.vulkan.VK10.vkGetPhysicalDeviceFormatProperties;
import static org.lwjgl.vulkan.VK10.vkUpdateDescriptorSets;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageShape;
import dev.lanewise.memory.Storage;
import java.util.List;
import java.util.Random;
import org.lwjgl.vulkan.*;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkBufferImageCopy;
import org.lwjgl.vulkan.VkDescriptorImageInfo;
import org.lwjgl.vulkan.VkFormatProperties;
import org.lwjgl.vulkan.VkImageCreateInfo;
import org.lwjgl.vulkan.VkImageMemoryBarrier;
import org.lwjgl.vulkan.VkImageSubresourceRange;
import org.lwjgl.vulkan.VkImageViewCreateInfo;
import org.lwjgl.vulkan.VkMemoryRequirements;
import org.lwjgl.vulkan.VkSamplerCreateInfo;
import org.lwjgl.vulkan.VkWriteDescriptorSet;

/** An image of a test, which stays in the general layout. */
public record TestImage(Gpu gpu, long handle, int number, ImageShape shape) {
    static final int TRANSFERS = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;

    static VkImageCreateInfo info(Gpu gpu, int format, ImageShape shape, int usage) {
        VkImageCreateInfo info = VkImageCreateInfo.calloc(gpu.stack)
                .sType$Default()
                .imageType(shape.dimensions() - 1)
                .format(format)
                .mipLevels(shape.levels())
                .arrayLayers(shape.layers())
                .samples(shape.samples())
                .usage(usage | TRANSFERS);
        info.extent().set(shape.width(), shape.height(), shape.depth());
        return info;
    }

    public static TestImage of(Gpu gpu, int format, ImageShape shape, int usage, int flags) {
        long handle =
                gpu.create(VK10::vkCreateImage, info(gpu, format, shape, usage).flags(flags));
        VkMemoryRequirements needs = VkMemoryRequirements.calloc(gpu.stack);
        vkGetImageMemoryRequirements(gpu.device, handle, needs);
        Gpu.ok(vkBindImageMemory(gpu.device, handle, gpu.allocate(needs.size()), 0));
        return new TestImage(gpu, handle, format, shape).transition(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
    }

    public static TestImage of(Gpu gpu, int format, ImageShape shape) {
        return of(gpu, format, shape, 0, 0);
    }

    /** Returns the {@code VkFormatFeatureFlags} of optimal tiling. */
    static int features(Gpu gpu, int format) {
        VkFormatProperties properties = VkFormatProperties.calloc(gpu.stack);
        vkGetPhysicalDeviceFormatProperties(gpu.physical, format, properties);
        return properties.optimalTilingFeatures();
    }

    public static List<Integer> aspects(Format format) {
        if (format.isColor()) {
            return List.of(VK_IMAGE_ASPECT_COLOR_BIT);
        }
        return !format.has(Channel.STENCIL)
                ? List.of(VK_IMAGE_ASPECT_DEPTH_BIT)
                : !format.has(Channel.DEPTH)
                        ? List.of(VK_IMAGE_ASPECT_STENCIL_BIT)
                        : List.of(VK_IMAGE_ASPECT_DEPTH_BIT, VK_IMAGE_ASPECT_STENCIL_BIT);
    }

    /** Returns the format of an aspect's texels in a buffer. */
    public static Format inBuffer(Format format, int aspect) {
        if (aspect == VK_IMAGE_ASPECT_COLOR_BIT) {
            return format;
        }
        int bits = aspect == VK_IMAGE_ASPECT_STENCIL_BIT
                ? 8
                : format.components().getFirst().bits();
        return Format.of(
                bits == 8 ? "S8_UINT" : bits == 16 ? "D16_UNORM" : bits == 24 ? "X8_D24_UNORM_PACK32" : "D32_SFLOAT");
    }

    public Format format() {
        return Format.byNumber(number);
    }

    VkImageSubresourceRange whole() {
        return VkImageSubresourceRange.calloc(gpu.stack)
                .set(
                        aspects(format()).stream().mapToInt(bit -> bit).sum(),
                        0,
                        VK_REMAINING_MIP_LEVELS,
                        0,
                        VK_REMAINING_ARRAY_LAYERS);
    }

    public TestImage transition(int from, int to) {
        int all = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
        vkCmdPipelineBarrier(
                gpu.cmd,
                VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                0,
                null,
                null,
                VkImageMemoryBarrier.calloc(1, gpu.stack)
                        .sType$Default()
                        .srcAccessMask(all)
                        .dstAccessMask(all)
                        .oldLayout(from)
                        .newLayout(to)
                        .image(handle)
                        .subresourceRange(whole()));
        return this;
    }

    /** Returns the copy of all of a level, tightly packed. */
    VkBufferImageCopy.Buffer level(int aspect, int level) {
        VkBufferImageCopy.Buffer copy = VkBufferImageCopy.calloc(1, gpu.stack);
        copy.imageSubresource().set(aspect, level, 0, shape.layers());
        copy.imageExtent().set(shape.width(level), shape.height(level), shape.depth(level));
        return copy;
    }

    int bytes(int aspect, int level) {
        Format texel = inBuffer(format(), aspect);
        return Math.ceilDiv(shape.width(level), texel.blockWidth())
                * Math.ceilDiv(shape.height(level), texel.blockHeight())
                * shape.depth(level)
                * shape.layers()
                * texel.bytes();
    }

    public TestImage upload(int aspect, int level, Gpu.Buffer texels) {
        vkCmdCopyBufferToImage(gpu.cmd, texels.handle(), handle, VK_IMAGE_LAYOUT_GENERAL, level(aspect, level));
        gpu.barrier();
        return this;
    }

    public TestImage upload(int... words) {
        return upload(VK_IMAGE_ASPECT_COLOR_BIT, 0, gpu.buffer(words));
    }

    /** Fills every level with random texels. */
    public TestImage fill(Random random) {
        for (int aspect : aspects(format())) {
            for (int level = 0; level < shape.levels(); level++) {
                upload(aspect, level, gpu.buffer(noise(random, inBuffer(format(), aspect), bytes(aspect, level))));
            }
        }
        return this;
    }

    /** Returns words of random texels, whose floats are from 0 to 1. */
    static int[] noise(Random random, Format format, int bytes) {
        Storage texels = Storage.of(random.ints(Math.ceilDiv(bytes, 4)).toArray());
        boolean floats = format.compression() == null
                && !format.numeric().isInteger()
                && !format.numeric().isNormalized();
        for (int at = 0; floats && at + format.bytes() <= bytes; at += format.bytes()) {
            format.write(texels, at, new float[] {
                random.nextFloat(), random.nextFloat(), random.nextFloat(), random.nextFloat()
            });
        }
        return texels.toInts();
    }

    /** Returns a buffer that will hold a level once the commands have run. */
    public Gpu.Buffer download(int aspect, int level) {
        Gpu.Buffer texels = gpu.buffer(new int[Math.ceilDiv(bytes(aspect, level), 4)]);
        gpu.barrier();
        vkCmdCopyImageToBuffer(gpu.cmd, handle, VK_IMAGE_LAYOUT_GENERAL, texels.handle(), level(aspect, level));
        return texels;
    }

    /** Runs the commands, and returns the first level. */
    public int[] words() {
        Gpu.Buffer texels = download(VK_IMAGE_ASPECT_COLOR_BIT, 0);
        gpu.finish();
        return texels.words();
    }

    VkImageViewCreateInfo viewInfo(int type) {
        return VkImageViewCreateInfo.calloc(gpu.stack)
                .sType$Default()
                .image(handle)
                .viewType(type)
                .format(number)
                .subresourceRange(whole());
    }

    public long view(int type) {
        return gpu.create(VK10::vkCreateImageView, viewInfo(type));
    }

    static VkSamplerCreateInfo samplerInfo(Gpu gpu) {
        return VkSamplerCreateInfo.calloc(gpu.stack).sType$Default().maxLod(VK_LOD_CLAMP_NONE);
    }

    /** Writes an image descriptor, in the general layout. */
    public static void write(Gpu gpu, long set, int binding, int element, int type, long view, long sampler) {
        VkDescriptorImageInfo.Buffer image = VkDescriptorImageInfo.calloc(1, gpu.stack)
                .imageView(view)
                .sampler(sampler)
                .imageLayout(VK_IMAGE_LAYOUT_GENERAL);
        vkUpdateDescriptorSets(
                gpu.device,
                VkWriteDescriptorSet.calloc(1, gpu.stack)
                        .sType$Default()
                        .dstSet(set)
                        .dstBinding(binding)
                        .dstArrayElement(element)
                        .descriptorType(type)
                        .descriptorCount(1)
                        .pImageInfo(image),
                null);
    }

    /** Records a dispatch of a kernel with a storage buffer at binding 0 and an image at 1, and returns the buffer. */
    static Gpu.Buffer dispatch(Gpu gpu, Gpu.Kernel kernel, int type, long view, long sampler, int groups, int[] words) {
        Gpu.Buffer buffer = gpu.buffer(words);
        long set = gpu.descriptorSet(kernel.setLayout());
        vkUpdateDescriptorSets(
                gpu.device, gpu.write(set, 0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, buffer, 0, VK_WHOLE_SIZE), null);
        write(gpu, set, 1, 0, type, view, sampler);
        gpu.bind(kernel, set);
        vkCmdDispatch(gpu.cmd, groups, 1, 1);
        gpu.barrier();
        return buffer;
    }
}
