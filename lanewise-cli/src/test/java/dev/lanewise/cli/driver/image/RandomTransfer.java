package dev.lanewise.cli.driver.image;

import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.lwjgl.vulkan.*;

/**
 * Records one valid transfer between random images, in either generation. A seed gives the same one on any device. Copies
 * and blits between images take depth and stencil together, since lavapipe 22 does so whichever is asked for.
 */
final class RandomTransfer {
    enum Command {
        UPLOAD,
        DOWNLOAD,
        COPY,
        BLIT,
        CLEAR,
        RESOLVE
    }

    /** Texels that the transfer may have changed. */
    record Result(Format format, Gpu.Buffer texels) {}

    /** A box in some layers of a level. */
    private record Box(int level, int layer, int layers, int[] offset, int[] extent) {}

    private static final int GENERAL = VK_IMAGE_LAYOUT_GENERAL;

    private final Gpu gpu;
    private final Random random;
    private final Map<Integer, Integer> features;
    private final boolean second;
    private final List<Result> results = new ArrayList<>();
    private final StringBuilder description = new StringBuilder();

    /** {@code features} are those that both devices have, by format. */
    RandomTransfer(Gpu gpu, long seed, Map<Integer, Integer> features, Command command) {
        this.gpu = gpu;
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        this.features = features;
        this.second = random.nextBoolean();
        switch (command) {
            case UPLOAD, DOWNLOAD -> bufferCopy(command == Command.UPLOAD);
            case COPY -> copy();
            case BLIT -> blit();
            case CLEAR -> clear();
            case RESOLVE -> resolve();
        }
    }

    List<Result> results() {
        return results;
    }

    @Override
    public String toString() {
        return description.toString();
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** One in five is of depth or stencil, if there is such. */
    private int format(int needed, Predicate<Format> suits) {
        List<Integer> all = features.keySet().stream()
                .filter(n -> (features.get(n) & needed) == needed && suits.test(Format.byNumber(n)))
                .toList();
        List<Integer> depths =
                all.stream().filter(n -> !Format.byNumber(n).isColor()).toList();
        return any(random.nextInt(5) == 0 && !depths.isEmpty() ? depths : all);
    }

    private int dimensions(int format) {
        Format texel = Format.byNumber(format);
        return texel.isColor() && texel.compression() == null ? 1 + random.nextInt(3) : 2;
    }

    private TestImage image(int format, int dimensions) {
        ImageShape shape = new ImageShape(
                dimensions,
                1 + random.nextInt(21),
                dimensions > 1 ? 1 + random.nextInt(13) : 1,
                dimensions > 2 ? 1 + random.nextInt(5) : 1,
                dimensions > 2 ? 1 : 1 + random.nextInt(3),
                1,
                1);
        shape = shape.withLevels(1 + random.nextInt(Math.min(shape.fullLevels(), 2)));
        description.append(" %s %s with %d layers;".formatted(shape, Format.byNumber(format), shape.layers()));
        return TestImage.of(gpu, format, shape).fill(random);
    }

    private void watch(TestImage image) {
        for (int aspect : TestImage.aspects(image.format())) {
            for (int level = 0; level < image.shape().levels(); level++) {
                results.add(new Result(TestImage.inBuffer(image.format(), aspect), image.download(aspect, level)));
            }
        }
    }

    /** Returns a level's columns, rows, and slices or layers. */
    private static int[] blocks(TestImage image, int level) {
        ImageShape shape = image.shape();
        return new int[] {
            Math.ceilDiv(shape.width(level), image.format().blockWidth()),
            Math.ceilDiv(shape.height(level), image.format().blockHeight()),
            shape.depth(level) * shape.layers()
        };
    }

    private int[] upTo(int[] a, int[] b) {
        return IntStream.range(0, 3)
                .map(axis -> 1 + random.nextInt(Math.min(a[axis], b[axis])))
                .toArray();
    }

    /** Places so many blocks anywhere in a level. */
    private Box box(TestImage image, int level, int[] count) {
        int[] room = blocks(image, level);
        int[] at = IntStream.range(0, 3)
                .map(axis -> random.nextInt(room[axis] - count[axis] + 1))
                .toArray();
        int across = image.format().blockWidth();
        int down = image.format().blockHeight();
        boolean deep = image.shape().dimensions() == 3;
        int[] offset = {at[0] * across, at[1] * down, deep ? at[2] : 0};
        int[] extent = {
            Math.min(count[0] * across, image.shape().width(level) - offset[0]),
            Math.min(count[1] * down, image.shape().height(level) - offset[1]),
            deep ? count[2] : 1
        };
        description.append(" level %d at %s for %s;".formatted(level, Arrays.toString(at), Arrays.toString(count)));
        return new Box(level, deep ? 0 : at[2], deep ? 1 : count[2], offset, extent);
    }

    private int level(TestImage image) {
        return random.nextInt(image.shape().levels());
    }

    private VkImageSubresourceLayers layers(int aspects, Box box) {
        return VkImageSubresourceLayers.calloc(gpu.stack).set(aspects, box.level, box.layer, box.layers);
    }

    private VkOffset3D offset(int[] xyz) {
        return VkOffset3D.calloc(gpu.stack).set(xyz[0], xyz[1], xyz[2]);
    }

    private VkExtent3D extent(int[] xyz) {
        return VkExtent3D.calloc(gpu.stack).set(xyz[0], xyz[1], xyz[2]);
    }

    private int someAspects(TestImage image) {
        int one = any(TestImage.aspects(image.format()));
        return one | any(TestImage.aspects(image.format()));
    }

    private void bufferCopy(boolean upload) {
        int format = format(0, _ -> true);
        TestImage image = image(format, dimensions(format));
        int aspect = any(TestImage.aspects(image.format()));
        Format texel = TestImage.inBuffer(image.format(), aspect);
        int level = level(image);
        int[] count = upTo(blocks(image, level), blocks(image, level));
        Box box = box(image, level, count);
        int rowLength = random.nextInt(2) * (count[0] + random.nextInt(4)) * texel.blockWidth();
        int imageHeight = random.nextInt(2) * (count[1] + random.nextInt(4)) * texel.blockHeight();
        int start = 4 * texel.bytes() * random.nextInt(3);
        Gpu.Buffer buffer = gpu.buffer(
                TestImage.noise(random, texel, start + (count[0] + 3) * (count[1] + 3) * count[2] * texel.bytes()));
        VkBufferImageCopy.Buffer first = VkBufferImageCopy.calloc(1, gpu.stack);
        first.get(0).set(start, rowLength, imageHeight, layers(aspect, box), offset(box.offset), extent(box.extent));
        VkBufferImageCopy2.Buffer regions = VkBufferImageCopy2.calloc(2, gpu.stack);
        regions.forEach(region -> region.set(
                VK_STRUCTURE_TYPE_BUFFER_IMAGE_COPY_2,
                0,
                start,
                rowLength,
                imageHeight,
                layers(aspect, box),
                offset(box.offset),
                extent(box.extent)));
        split(regions);
        if (upload && second) {
            vkCmdCopyBufferToImage2(
                    gpu.cmd,
                    VkCopyBufferToImageInfo2.calloc(gpu.stack)
                            .sType$Default()
                            .srcBuffer(buffer.handle())
                            .dstImage(image.handle())
                            .dstImageLayout(GENERAL)
                            .pRegions(regions));
        } else if (upload) {
            vkCmdCopyBufferToImage(gpu.cmd, buffer.handle(), image.handle(), GENERAL, first);
        } else if (second) {
            vkCmdCopyImageToBuffer2(
                    gpu.cmd,
                    VkCopyImageToBufferInfo2.calloc(gpu.stack)
                            .sType$Default()
                            .srcImage(image.handle())
                            .srcImageLayout(GENERAL)
                            .dstBuffer(buffer.handle())
                            .pRegions(regions.limit(1)));
        } else {
            vkCmdCopyImageToBuffer(gpu.cmd, image.handle(), GENERAL, buffer.handle(), first);
        }
        results.add(new Result(texel, buffer));
        watch(image);
    }

    /** Gives the first of several layers to one region and the rest to another, and else keeps one region. */
    private static void split(VkBufferImageCopy2.Buffer regions) {
        VkImageSubresourceLayers rest = regions.get(1).imageSubresource();
        if (rest.layerCount() == 1) {
            regions.limit(1);
        } else {
            regions.get(0).imageSubresource().layerCount(1);
            rest.baseArrayLayer(rest.baseArrayLayer() + 1).layerCount(rest.layerCount() - 1);
        }
    }

    private void copy() {
        int format = format(0, _ -> true);
        Format own = Format.byNumber(format);
        int other = own.isColor() ? format(0, texel -> texel.isColor() && texel.bytes() == own.bytes()) : format;
        int dimensions = Math.min(dimensions(format), dimensions(other)) == 1
                        && own.compression() == null
                        && Format.byNumber(other).compression() == null
                ? 1
                : 0;
        TestImage source = image(format, dimensions == 1 ? 1 : Math.max(2, dimensions(format)));
        TestImage target = image(other, dimensions == 1 ? 1 : Math.max(2, dimensions(other)));
        int[] levels = {level(source), level(target)};
        int[] count = upTo(blocks(source, levels[0]), blocks(target, levels[1]));
        Box from = box(source, levels[0], count);
        Box to = box(target, levels[1], count);
        int aspects = source.whole().aspectMask();
        VkExtent3D extent = extent(from.extent).depth(Math.max(from.extent[2], to.extent[2]));
        if (second) {
            VkImageCopy2.Buffer region = VkImageCopy2.calloc(1, gpu.stack);
            region.get(0)
                    .set(
                            VK_STRUCTURE_TYPE_IMAGE_COPY_2,
                            0,
                            layers(aspects, from),
                            offset(from.offset),
                            layers(aspects, to),
                            offset(to.offset),
                            extent);
            vkCmdCopyImage2(
                    gpu.cmd,
                    VkCopyImageInfo2.calloc(gpu.stack)
                            .set(
                                    VK_STRUCTURE_TYPE_COPY_IMAGE_INFO_2,
                                    0,
                                    source.handle(),
                                    GENERAL,
                                    target.handle(),
                                    GENERAL,
                                    region));
        } else {
            VkImageCopy.Buffer region = VkImageCopy.calloc(1, gpu.stack);
            region.get(0)
                    .set(layers(aspects, from), offset(from.offset), layers(aspects, to), offset(to.offset), extent);
            vkCmdCopyImage(gpu.cmd, source.handle(), GENERAL, target.handle(), GENERAL, region);
        }
        watch(target);
    }

    private void blit() {
        int format = format(VK_FORMAT_FEATURE_BLIT_SRC_BIT, texel -> texel.compression() == null);
        Format own = Format.byNumber(format);
        int other = own.isColor()
                ? format(
                        VK_FORMAT_FEATURE_BLIT_DST_BIT,
                        texel -> texel.isColor()
                                && (own.numeric().isInteger()
                                        ? texel.numeric() == own.numeric()
                                                && narrowest(texel)
                                                        >= own.components().stream()
                                                                .mapToInt(Component::bits)
                                                                .max()
                                                                .orElseThrow()
                                        : !texel.numeric().isInteger()))
                : format;
        int dimensions = dimensions(format);
        TestImage source = image(format, dimensions);
        TestImage target = image(other, dimensions);
        int[] levels = {level(source), level(target)};
        int[] read = upTo(blocks(source, levels[0]), blocks(source, levels[0]));
        int[] written = upTo(blocks(target, levels[1]), blocks(target, levels[1]));
        boolean linear = random.nextBoolean()
                && own.isColor()
                && (features.get(format) & VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT) != 0;
        // With an odd span, no texel's centre falls between two, where rounding would choose.
        for (int axis = 0; !linear && axis < 3; axis++) {
            read[axis] -= 1 - read[axis] % 2;
        }
        if (dimensions < 3) {
            read[2] = Math.min(read[2], written[2]);
            written[2] = read[2];
        }
        Box from = box(source, levels[0], read);
        Box to = box(target, levels[1], written);
        int aspects = source.whole().aspectMask();
        int filter = linear ? VK_FILTER_LINEAR : VK_FILTER_NEAREST;
        description.append(linear ? " linear" : " nearest");
        VkOffset3D.Buffer corners = corners(from, dimensions);
        VkOffset3D.Buffer targetCorners = corners(to, dimensions);
        if (second) {
            VkImageBlit2.Buffer region = VkImageBlit2.calloc(1, gpu.stack);
            region.get(0)
                    .set(
                            VK_STRUCTURE_TYPE_IMAGE_BLIT_2,
                            0,
                            layers(aspects, from),
                            corners,
                            layers(aspects, to),
                            targetCorners);
            vkCmdBlitImage2(
                    gpu.cmd,
                    VkBlitImageInfo2.calloc(gpu.stack)
                            .set(
                                    VK_STRUCTURE_TYPE_BLIT_IMAGE_INFO_2,
                                    0,
                                    source.handle(),
                                    GENERAL,
                                    target.handle(),
                                    GENERAL,
                                    region,
                                    filter));
        } else {
            VkImageBlit.Buffer region = VkImageBlit.calloc(1, gpu.stack);
            region.get(0).set(layers(aspects, from), corners, layers(aspects, to), targetCorners);
            vkCmdBlitImage(gpu.cmd, source.handle(), GENERAL, target.handle(), GENERAL, region, filter);
        }
        watch(target);
    }

    /** Integers that do not fit their target are undefined. */
    private static int narrowest(Format format) {
        return format.components().stream().mapToInt(Component::bits).min().orElseThrow();
    }

    private VkOffset3D.Buffer corners(Box box, int dimensions) {
        int[][] corners = new int[2][3];
        for (int axis = 0; axis < 3; axis++) {
            int first = axis < dimensions && random.nextInt(4) == 0 ? 1 : 0;
            description.append(first == 1 ? " mirrored in " + axis : "");
            corners[first][axis] = box.offset[axis];
            corners[1 - first][axis] = box.offset[axis] + box.extent[axis];
        }
        return VkOffset3D.calloc(2, gpu.stack).put(0, offset(corners[0])).put(1, offset(corners[1]));
    }

    private void clear() {
        int format = format(VK_FORMAT_FEATURE_BLIT_DST_BIT, _ -> true);
        TestImage image = image(format, dimensions(format));
        int layer = random.nextInt(image.shape().layers());
        VkImageSubresourceRange range = VkImageSubresourceRange.calloc(gpu.stack)
                .set(
                        someAspects(image),
                        level(image),
                        any(List.of(1, VK_REMAINING_MIP_LEVELS)),
                        layer,
                        any(List.of(1, VK_REMAINING_ARRAY_LAYERS)));
        if (image.format().isColor()) {
            VkClearColorValue color = VkClearColorValue.calloc(gpu.stack);
            for (int slot = 0; slot < 4; slot++) {
                int small = random.nextInt(1 << Math.min(narrowest(image.format()), 30))
                        >> (image.format().numeric().isSigned() ? 1 : 0);
                color.int32(
                        slot,
                        image.format().numeric().isInteger()
                                ? small
                                : Float.floatToRawIntBits(random.nextFloat(-0.5f, 1.5f)));
            }
            vkCmdClearColorImage(gpu.cmd, image.handle(), GENERAL, color, range);
        } else {
            vkCmdClearDepthStencilImage(
                    gpu.cmd,
                    image.handle(),
                    GENERAL,
                    VkClearDepthStencilValue.calloc(gpu.stack).set(random.nextFloat(), random.nextInt(256)),
                    range);
        }
        watch(image);
    }

    private void resolve() {
        int format = any(List.of(
                VK_FORMAT_R8G8B8A8_UNORM,
                VK_FORMAT_R16G16B16A16_SFLOAT,
                VK_FORMAT_R32_SFLOAT,
                VK_FORMAT_A2B10G10R10_UNORM_PACK32));
        TestImage target = image(format, 2);
        TestImage source = TestImage.of(
                gpu, format, ImageShape.of(9, 7).withLayers(2).withSamples(4), VK_IMAGE_USAGE_STORAGE_BIT, 0);
        int storage = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
        Gpu.Kernel scatter = gpu.kernel("""
                layout(binding = 0) readonly buffer Texels { vec4 texels[]; };
                layout(binding = 1) writeonly uniform image2DMSArray image;
                void main() {
                    int n = int(gl_WorkGroupID.x);
                    imageStore(image, ivec3(n / 4 % 9, n / 36 % 7, n / 252), n % 4, texels[n]);
                }
                """, gpu.setLayoutInfo(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, storage));
        TestImage.dispatch(
                gpu,
                scatter,
                storage,
                source.view(VK_IMAGE_VIEW_TYPE_2D_ARRAY),
                0,
                504,
                TestImage.noise(random, Format.of("R32_SFLOAT"), 16 * 504));
        int level = level(target);
        int[] count = upTo(blocks(source, 0), blocks(target, level));
        Box from = box(source, 0, count);
        Box to = box(target, level, count);
        int color = VK_IMAGE_ASPECT_COLOR_BIT;
        if (second) {
            VkImageResolve2.Buffer region = VkImageResolve2.calloc(1, gpu.stack);
            region.get(0)
                    .set(
                            VK_STRUCTURE_TYPE_IMAGE_RESOLVE_2,
                            0,
                            layers(color, from),
                            offset(from.offset),
                            layers(color, to),
                            offset(to.offset),
                            extent(from.extent));
            vkCmdResolveImage2(
                    gpu.cmd,
                    VkResolveImageInfo2.calloc(gpu.stack)
                            .set(
                                    VK_STRUCTURE_TYPE_RESOLVE_IMAGE_INFO_2,
                                    0,
                                    source.handle(),
                                    GENERAL,
                                    target.handle(),
                                    GENERAL,
                                    region));
        } else {
            VkImageResolve.Buffer region = VkImageResolve.calloc(1, gpu.stack);
            region.get(0)
                    .set(
                            layers(color, from),
                            offset(from.offset),
                            layers(color, to),
                            offset(to.offset),
                            extent(from.extent));
            vkCmdResolveImage(gpu.cmd, source.handle(), GENERAL, target.handle(), GENERAL, region);
        }
        watch(target);
    }
}
