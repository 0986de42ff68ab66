package dev.lanewise.cli.driver.image;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.vulkan.EXTImage2dViewOf3d.VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.ImageShape;
import dev.lanewise.report.Kind;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lwjgl.vulkan.*;

/** Every way of giving a shader an image. Lavapipe runs most cases too, which vouches for the expected values. */
class ImageDescriptorsTest {
    private static final int BUFFER = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    private static final int STORAGE = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
    private static final int COMBINED = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    private static final int USAGE = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT;
    private static final String OUT =
            "#extension GL_EXT_nonuniform_qualifier : require\nlayout(binding = 0) buffer B { uvec4 b; };\n";

    private static Gpu open(String driver) {
        return driver.equals("lavapipe") ? Gpu.lavapipe() : Gpu.open("--check");
    }

    private static int[] counting(int words) {
        return IntStream.range(0, words).toArray();
    }

    private static void expect(Gpu gpu, int type, long view, String shader, int... words) {
        long sampler = gpu.create(VK10::vkCreateSampler, TestImage.samplerInfo(gpu));
        Gpu.Buffer out = TestImage.dispatch(
                gpu, gpu.kernel(OUT + shader, gpu.setLayoutInfo(BUFFER, type)), type, view, sampler, 1, new int[4]);
        gpu.finish();
        assertArrayEquals(words, out.words());
        assertEquals(List.of(), gpu.findings());
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void aViewReinterpretsAndSwizzlesSomeLayers(String driver) {
        try (Gpu gpu = open(driver)) {
            TestImage image = TestImage.of(
                            gpu,
                            VK_FORMAT_R32_UINT,
                            ImageShape.of(1, 1).withLayers(3),
                            USAGE,
                            VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT)
                    .upload(0, 0, 0x04030201);
            VkImageViewCreateInfo info =
                    image.viewInfo(VK_IMAGE_VIEW_TYPE_2D_ARRAY).format(VK_FORMAT_R8G8B8A8_UINT);
            info.subresourceRange().baseArrayLayer(1);
            info.components()
                    .set(
                            VK_COMPONENT_SWIZZLE_A,
                            VK_COMPONENT_SWIZZLE_IDENTITY,
                            VK_COMPONENT_SWIZZLE_ZERO,
                            VK_COMPONENT_SWIZZLE_B);
            expect(
                    gpu,
                    COMBINED,
                    gpu.create(VK10::vkCreateImageView, info),
                    "layout(binding = 1) uniform usampler2DArray t; void main() { b = texelFetch(t, ivec3(0, 0, 1), 0); }",
                    4,
                    2,
                    0,
                    3);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void aViewOfOneAspectSeesTheStencil(String driver) {
        try (Gpu gpu = open(driver)) {
            TestImage image =
                    TestImage.of(gpu, VK_FORMAT_D24_UNORM_S8_UINT, ImageShape.of(2, 2), VK_IMAGE_USAGE_SAMPLED_BIT, 0);
            image.upload(VK_IMAGE_ASPECT_STENCIL_BIT, 0, gpu.buffer(0x44332211))
                    .upload(VK_IMAGE_ASPECT_DEPTH_BIT, 0, gpu.buffer(-1, -1, -1, -1));
            VkImageViewCreateInfo info = image.viewInfo(VK_IMAGE_VIEW_TYPE_2D);
            info.subresourceRange().aspectMask(VK_IMAGE_ASPECT_STENCIL_BIT);
            expect(
                    gpu,
                    COMBINED,
                    gpu.create(VK10::vkCreateImageView, info),
                    "layout(binding = 1) uniform usampler2D t; void main() { b.x = texelFetch(t, ivec2(0, 1), 0).x; }",
                    0x33,
                    0,
                    0,
                    0);
        }
    }

    @Test
    void aCopyOfOneAspectLeavesTheOther() {
        try (Gpu gpu = open("lanewise")) {
            TestImage[] images = new TestImage[2];
            for (int n = 0; n < 2; n++) {
                images[n] = TestImage.of(gpu, VK_FORMAT_D24_UNORM_S8_UINT, ImageShape.of(1, 1));
                images[n]
                        .upload(VK_IMAGE_ASPECT_STENCIL_BIT, 0, gpu.buffer(1 + n))
                        .upload(VK_IMAGE_ASPECT_DEPTH_BIT, 0, gpu.buffer(0x123450 + n));
            }
            VkImageCopy.Buffer copy = VkImageCopy.calloc(1, gpu.stack);
            copy.dstSubresource(copy.srcSubresource().set(VK_IMAGE_ASPECT_STENCIL_BIT, 0, 0, 1))
                    .extent()
                    .set(1, 1, 1);
            vkCmdCopyImage(
                    gpu.cmd,
                    images[0].handle(),
                    VK_IMAGE_LAYOUT_GENERAL,
                    images[1].handle(),
                    VK_IMAGE_LAYOUT_GENERAL,
                    copy);
            Gpu.Buffer depth = images[1].download(VK_IMAGE_ASPECT_DEPTH_BIT, 0);
            Gpu.Buffer stencil = images[1].download(VK_IMAGE_ASPECT_STENCIL_BIT, 0);
            gpu.finish();
            assertEquals(List.of(0x123451, 1), List.of(depth.words()[0], stencil.words()[0]));
        }
    }

    @Test
    void aViewSeesASliceAsA2dImageOrABlockAsATexel() {
        try (Gpu gpu = open("lanewise")) {
            int flags = VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT;
            TestImage volume = TestImage.of(
                            gpu, VK_FORMAT_R32_UINT, ImageShape.of(4, 4, 4).withLevels(2), USAGE, flags)
                    .upload(VK_IMAGE_ASPECT_COLOR_BIT, 1, gpu.buffer(counting(8)));
            VkImageViewCreateInfo slice = volume.viewInfo(VK_IMAGE_VIEW_TYPE_2D);
            slice.subresourceRange().baseMipLevel(1).baseArrayLayer(1);
            String shader =
                    "layout(binding = 1) uniform usampler2D t; void main() { b = uvec4(textureSize(t, 0), texelFetch(t, ivec2(1, 1), 0).xy); }";
            expect(gpu, COMBINED, gpu.create(VK10::vkCreateImageView, slice), shader, 2, 2, 7, 0);
            flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT
                    | VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT
                    | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
            TestImage blocks = TestImage.of(
                            gpu,
                            VK_FORMAT_BC4_UNORM_BLOCK,
                            ImageShape.of(18, 10).withLevels(2),
                            USAGE,
                            flags)
                    .upload(VK_IMAGE_ASPECT_COLOR_BIT, 1, gpu.buffer(counting(12)));
            VkImageViewCreateInfo texels =
                    blocks.viewInfo(VK_IMAGE_VIEW_TYPE_2D).format(VK_FORMAT_R32G32_UINT);
            texels.subresourceRange().baseMipLevel(1);
            expect(gpu, COMBINED, gpu.create(VK10::vkCreateImageView, texels), shader, 3, 2, 8, 9);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void theHostFindsALinearImagesTexelsByItsLayout(String driver) {
        try (Gpu gpu = open(driver)) {
            ImageShape shape = ImageShape.of(5, 3);
            long handle = gpu.create(
                    VK10::vkCreateImage,
                    TestImage.info(gpu, VK_FORMAT_R32_UINT, shape, USAGE)
                            .tiling(VK_IMAGE_TILING_LINEAR)
                            .initialLayout(VK_IMAGE_LAYOUT_PREINITIALIZED));
            Gpu.Buffer memory = gpu.buffer(new int[1 << 12]);
            Gpu.ok(vkBindImageMemory(gpu.device, handle, memory.memory(), 256));
            VkSubresourceLayout layout = VkSubresourceLayout.calloc(gpu.stack);
            vkGetImageSubresourceLayout(
                    gpu.device,
                    handle,
                    VkImageSubresource.calloc(gpu.stack).aspectMask(VK_IMAGE_ASPECT_COLOR_BIT),
                    layout);
            memory.bytes().set(JAVA_INT, 256 + layout.offset() + 2 * layout.rowPitch() + 4 * 3, 42);
            TestImage image = new TestImage(gpu, handle, VK_FORMAT_R32_UINT, shape)
                    .transition(VK_IMAGE_LAYOUT_PREINITIALIZED, VK_IMAGE_LAYOUT_GENERAL);
            expect(
                    gpu,
                    STORAGE,
                    image.view(VK_IMAGE_VIEW_TYPE_2D),
                    "layout(binding = 1, r32ui) uniform uimage2D i; void main() { b.x = imageAtomicAdd(i, ivec2(3, 2), 1); }",
                    42,
                    0,
                    0,
                    0);
            assertEquals(43, image.words()[13]);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void immutableSamplersWinOverWhatIsWritten(String driver) {
        try (Gpu gpu = open(driver)) {
            long clamped = gpu.create(
                    VK10::vkCreateSampler,
                    TestImage.samplerInfo(gpu).addressModeU(VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE));
            long mirrored = gpu.create(
                    VK10::vkCreateSampler,
                    TestImage.samplerInfo(gpu).addressModeU(VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT));
            VkDescriptorSetLayoutCreateInfo layout =
                    gpu.setLayoutInfo(BUFFER, COMBINED, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, VK_DESCRIPTOR_TYPE_SAMPLER);
            layout.pBindings().get(1).pImmutableSamplers(gpu.stack.longs(clamped));
            layout.pBindings().get(3).pImmutableSamplers(gpu.stack.longs(clamped, mirrored));
            Gpu.Kernel kernel = gpu.kernel(OUT + """
                    layout(binding = 1) uniform usampler2D both;
                    layout(binding = 2) uniform utexture2D image;
                    layout(binding = 3) uniform sampler samplers[2];
                    void main() {
                        vec2 at = vec2(1.375, 0.5);
                        b.xy = uvec2(textureLod(both, at, 0).x, textureLod(usampler2D(image, samplers[1]), at, 0).x);
                    }
                    """, layout);
            long view = TestImage.of(gpu, VK_FORMAT_R32_UINT, ImageShape.of(4, 1), USAGE, 0)
                    .upload(counting(4))
                    .view(VK_IMAGE_VIEW_TYPE_2D);
            Gpu.Buffer out = gpu.buffer(new int[4]);
            long set = gpu.descriptorSet(kernel.setLayout());
            vkUpdateDescriptorSets(gpu.device, gpu.write(set, 0, BUFFER, out, 0, 16), null);
            TestImage.write(gpu, set, 1, 0, COMBINED, view, driver.equals("lanewise") ? 0xBAD : 0);
            TestImage.write(gpu, set, 2, 0, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, view, 0);
            gpu.bind(kernel, set);
            vkCmdDispatch(gpu.cmd, 1, 1, 1);
            gpu.finish();
            assertArrayEquals(new int[] {3, 2, 0, 0}, out.words());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void aTexelBufferIsReadAndWrittenInItsFormat(String driver) {
        try (Gpu gpu = open(driver)) {
            int type = VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER;
            Gpu.Buffer words = gpu.buffer(counting(32));
            long view = gpu.create(
                    VK10::vkCreateBufferView,
                    VkBufferViewCreateInfo.calloc(gpu.stack)
                            .sType$Default()
                            .buffer(words.handle())
                            .format(VK_FORMAT_R16G16_UINT)
                            .offset(64)
                            .range(VK_WHOLE_SIZE));
            Gpu.Kernel kernel = gpu.kernel(
                    "layout(binding = 0, rg16ui) uniform uimageBuffer t; void main() { imageStore(t, 1, uvec4(imageSize(t), imageLoad(t, 2).xzw)); }",
                    gpu.setLayoutInfo(type));
            long set = gpu.descriptorSet(kernel.setLayout());
            vkUpdateDescriptorSets(
                    gpu.device,
                    VkWriteDescriptorSet.calloc(1, gpu.stack)
                            .sType$Default()
                            .dstSet(set)
                            .descriptorType(type)
                            .descriptorCount(1)
                            .pTexelBufferView(gpu.stack.longs(view)),
                    null);
            gpu.bind(kernel, set);
            vkCmdDispatch(gpu.cmd, 1, 1, 1);
            gpu.finish();
            assertEquals(18 << 16 | 16, words.words()[17]);
        }
    }

    @Test
    void aNullDescriptorReadsZeroWithoutAFinding() {
        try (Gpu gpu = open("lanewise")) {
            expect(
                    gpu,
                    STORAGE,
                    VK_NULL_HANDLE,
                    "layout(binding = 1, r32ui) uniform uimage2D i; void main() { imageStore(i, ivec2(0), uvec4(5)); b.xyz = 1 + uvec3(imageSize(i), imageLoad(i, ivec2(0)).x); }",
                    1,
                    1,
                    1,
                    0);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 1, 900})
    void aBindlessArrayNeedsOnlyWhatIsUsed(int index) {
        try (Gpu gpu = open("lanewise")) {
            VkDescriptorSetLayoutCreateInfo layout = gpu.setLayoutInfo(BUFFER, STORAGE)
                    .pNext(VkDescriptorSetLayoutBindingFlagsCreateInfo.calloc(gpu.stack)
                            .sType$Default()
                            .pBindingFlags(gpu.stack.ints(0, VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT)));
            layout.pBindings().get(1).descriptorCount(1000);
            Gpu.Kernel kernel = gpu.kernel(
                    OUT
                            + "layout(binding = 1, r32ui) uniform uimage2D all[]; void main() { b.y = imageLoad(all[b.x], ivec2(0)).x; }",
                    layout);
            Gpu.Buffer out = gpu.buffer(index, 0, 0, 0);
            long set = gpu.descriptorSet(kernel.setLayout());
            vkUpdateDescriptorSets(gpu.device, gpu.write(set, 0, BUFFER, out, 0, 16), null);
            TestImage.write(
                    gpu,
                    set,
                    1,
                    0,
                    STORAGE,
                    TestImage.of(gpu, VK_FORMAT_R32_SFLOAT, ImageShape.of(1, 1, 1), USAGE, 0)
                            .view(VK_IMAGE_VIEW_TYPE_3D),
                    0);
            TestImage.write(
                    gpu,
                    set,
                    1,
                    2,
                    STORAGE,
                    TestImage.of(gpu, VK_FORMAT_R32_UINT, ImageShape.of(1, 1), USAGE, 0)
                            .upload(9)
                            .view(VK_IMAGE_VIEW_TYPE_2D),
                    0);
            gpu.bind(kernel, set);
            vkCmdDispatch(gpu.cmd, 1, 1, 1);
            gpu.finish();
            if (index == 2) {
                assertEquals(9, out.words()[1]);
                assertEquals(List.of(), gpu.findings());
            } else {
                assertTrue(
                        gpu.finding(Kind.INVALID).message().contains("element " + index + ", but no valid descriptor"));
            }
        }
    }
}
