package dev.lanewise.cli.driver.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.ImageShape;
import dev.lanewise.report.Kind;
import java.nio.LongBuffer;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.lwjgl.vulkan.*;

/** A broken rule is a finding with its VUID, and the command writes nothing. */
class ImageFindingsTest {
    private static final int GENERAL = VK_IMAGE_LAYOUT_GENERAL;
    private static final int COLOR = VK_IMAGE_ASPECT_COLOR_BIT;
    private static final int RGBA = VK_FORMAT_R8G8B8A8_UNORM;
    private static final ImageShape SQUARE = ImageShape.of(4, 4);

    private final Gpu gpu = Gpu.open();

    @AfterEach
    void close() {
        gpu.close();
    }

    private void expect(String... rules) {
        gpu.finish();
        assertEquals(
                List.of(rules),
                gpu.findings().stream()
                        .map(finding -> String.valueOf(finding.rule()).replaceAll("VUID-\\w+-", ""))
                        .toList(),
                () -> gpu.findings().toString());
    }

    private void download(TestImage image, Gpu.Buffer buffer, Consumer<VkBufferImageCopy> change) {
        VkBufferImageCopy.Buffer copy = image.level(COLOR, 0);
        change.accept(copy.get(0));
        vkCmdCopyImageToBuffer(gpu.cmd, image.handle(), GENERAL, buffer.handle(), copy);
    }

    @Test
    void aCopyOutsideItsBufferOrImageWritesNothing() {
        TestImage image = TestImage.of(gpu, RGBA, SQUARE).fill(new Random(1));
        Gpu.Buffer all = gpu.buffer(new int[64]);
        Gpu.Buffer part = gpu.buffer(all.memory(), 64, 64);
        download(image, part, copy -> copy.bufferOffset(4));
        download(image, part, copy -> copy.bufferOffset(-64));
        download(image, part, copy -> copy.bufferRowLength(-1).bufferImageHeight(-1));
        download(image, part, copy -> copy.imageOffset().x(-1));
        download(image, part, copy -> copy.imageExtent().height(-1));
        download(image, part, copy -> copy.imageOffset().z(Integer.MAX_VALUE));
        download(image, part, copy -> copy.imageSubresource().mipLevel(1));
        download(image, part, copy -> copy.imageSubresource().layerCount(2));
        download(image, part, copy -> copy.imageSubresource().aspectMask(VK_IMAGE_ASPECT_DEPTH_BIT));
        download(image, part, copy -> copy.bufferRowLength(3));
        expect(
                "pRegions-00183",
                "pRegions-06221",
                "pRegions-06222",
                "imageOffset-00200",
                "imageSubresource-01703",
                "imageSubresource-01704",
                "aspectMask-00211",
                "bufferRowLength-00195");
        assertEquals(Kind.OUT_OF_BOUNDS, gpu.findings().getFirst().kind());
        assertArrayEquals(new int[64], all.words());
    }

    @Test
    void imagesMustFitEachOther() {
        TestImage source = TestImage.of(gpu, RGBA, ImageShape.of(8, 8));
        TestImage target = TestImage.of(gpu, RGBA, SQUARE).upload(new int[16]);
        TestImage narrow = TestImage.of(gpu, VK_FORMAT_R8_UINT, ImageShape.of(8, 8));
        VkImageCopy.Buffer copy = VkImageCopy.calloc(1, gpu.stack);
        copy.dstSubresource(copy.srcSubresource().set(COLOR, 0, 0, 1)).extent().set(8, 4, 1);
        vkCmdCopyImage(gpu.cmd, source.handle(), GENERAL, target.handle(), GENERAL, copy);
        vkCmdCopyImage(gpu.cmd, source.handle(), GENERAL, narrow.handle(), GENERAL, copy);
        VkImageBlit.Buffer blit = VkImageBlit.calloc(1, gpu.stack);
        blit.dstSubresource(blit.srcSubresource().set(COLOR, 0, 0, 1))
                .dstOffsets(1, blit.srcOffsets(1).set(4, 5, 1));
        vkCmdBlitImage(gpu.cmd, source.handle(), GENERAL, target.handle(), GENERAL, blit, VK_FILTER_LINEAR);
        vkCmdBlitImage(gpu.cmd, source.handle(), GENERAL, narrow.handle(), GENERAL, blit, VK_FILTER_NEAREST);
        vkCmdResolveImage(
                gpu.cmd, source.handle(), GENERAL, target.handle(), GENERAL, VkImageResolve.create(copy.address(), 1));
        vkCmdClearColorImage(
                gpu.cmd,
                target.handle(),
                GENERAL,
                VkClearColorValue.calloc(gpu.stack).float32(0, 1),
                target.whole().levelCount(2));
        expect(
                "dstOffset-00150",
                "srcImage-01548",
                "dstOffset-00249",
                "srcImage-00230",
                "srcImage-00257",
                "pRanges-01692");
        assertArrayEquals(new int[16], target.words());
    }

    @Test
    void anImageNeedsItsMemory() {
        TestImage unbound =
                new TestImage(gpu, gpu.create(VK10::vkCreateImage, TestImage.info(gpu, RGBA, SQUARE, 0)), RGBA, SQUARE);
        unbound.upload(new int[16]);
        assertNotEquals(
                VK_SUCCESS,
                vkCreateImageView(gpu.device, unbound.viewInfo(VK_IMAGE_VIEW_TYPE_2D), null, gpu.stack.longs(0)));
        assertNotEquals(VK_SUCCESS, vkBindImageMemory(gpu.device, unbound.handle(), gpu.allocate(60), 0));
        expect("image-01020", "size-01049", "dstImage-00178");
        long memory = gpu.allocate(64);
        Gpu.ok(vkBindImageMemory(gpu.device, unbound.handle(), memory, 0));
        unbound.download(COLOR, 0);
        vkFreeMemory(gpu.device, memory, null);
        expect("image-01020", "size-01049", "dstImage-00178", "srcImage-00187");
    }

    @Test
    void impossibleImagesAndViewsAreRefused() {
        LongBuffer handle = gpu.stack.longs(0);
        for (ImageShape shape :
                List.of(ImageShape.of(0, 4), ImageShape.of(4, 1 << 20), SQUARE.withLevels(4), SQUARE.withSamples(3))) {
            assertNotEquals(VK_SUCCESS, vkCreateImage(gpu.device, TestImage.info(gpu, RGBA, shape, 0), null, handle));
        }
        assertEquals(
                VK_ERROR_OUT_OF_DEVICE_MEMORY,
                vkCreateImage(gpu.device, TestImage.info(gpu, RGBA, ImageShape.of(2048, 2048, 2048), 0), null, handle));
        TestImage image = TestImage.of(gpu, RGBA, SQUARE);
        VkImageViewCreateInfo beyond = image.viewInfo(VK_IMAGE_VIEW_TYPE_2D);
        beyond.subresourceRange().baseArrayLayer(1);
        for (VkImageViewCreateInfo info : List.of(
                beyond,
                image.viewInfo(VK_IMAGE_VIEW_TYPE_3D),
                image.viewInfo(VK_IMAGE_VIEW_TYPE_CUBE),
                image.viewInfo(VK_IMAGE_VIEW_TYPE_2D).format(VK_FORMAT_R32G32_UINT))) {
            assertNotEquals(VK_SUCCESS, vkCreateImageView(gpu.device, info, null, handle));
        }
        expect(
                "extent-00944",
                "extent-02253",
                "mipLevels-00958",
                "samples-02258",
                "subresourceRange-01483",
                "subResourceRange-01021",
                "viewType-02960",
                "image-01761");
    }

    private Gpu.Buffer fetch(String declaration, String coordinates, long view) {
        int type = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
        Gpu.Kernel kernel = gpu.kernel(
                "layout(binding = 0) buffer B { uint b; }; layout(binding = 1, r32ui) uniform " + declaration
                        + " i; void main() { b = imageLoad(i, " + coordinates + "(0)).x; }",
                gpu.setLayoutInfo(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, type));
        return TestImage.dispatch(gpu, kernel, type, view, 0, 1, new int[] {7});
    }

    @Test
    void aDescriptorOfADestroyedImageIsNotRead() {
        TestImage image = TestImage.of(gpu, VK_FORMAT_R32_UINT, SQUARE, VK_IMAGE_USAGE_STORAGE_BIT, 0);
        gpu.finish();
        Gpu.Buffer out = fetch("uimage2D", "ivec2", image.view(VK_IMAGE_VIEW_TYPE_2D));
        vkDestroyImage(gpu.device, image.handle(), null);
        expect("None-08114");
        assertArrayEquals(new int[] {7}, out.words());
    }

    @Test
    void aViewOfOtherDimensionsThanTheShadersIsNamed() {
        fetch(
                "uimage3D",
                "ivec3",
                TestImage.of(gpu, VK_FORMAT_R32_UINT, SQUARE, VK_IMAGE_USAGE_STORAGE_BIT, 0)
                        .view(VK_IMAGE_VIEW_TYPE_2D));
        expect("viewType-07752");
        assertTrue(gpu.finding(Kind.INVALID).message().contains("binding 1 in 3D, but the image there is 2D"));
    }
}
