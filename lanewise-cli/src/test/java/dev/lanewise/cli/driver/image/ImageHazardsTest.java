package dev.lanewise.cli.driver.image;

import static dev.lanewise.cli.driver.hazard.Pairs.barrier;
import static dev.lanewise.cli.driver.hazard.Pairs.pair;
import static dev.lanewise.cli.driver.hazard.Pairs.sound;
import static dev.lanewise.report.Kind.MISSING_BARRIER;
import static dev.lanewise.report.Kind.UNINITIALIZED;
import static org.lwjgl.vulkan.VK10.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.ImageShape;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkBufferImageCopy;
import org.lwjgl.vulkan.VkBufferViewCreateInfo;
import org.lwjgl.vulkan.VkImageBlit;
import org.lwjgl.vulkan.VkWriteDescriptorSet;

/** Missing barriers and undefined contents, with images in transfers and compute shaders. */
class ImageHazardsTest {
    private static final int GENERAL = VK_IMAGE_LAYOUT_GENERAL;
    private static final int COLOR = VK_IMAGE_ASPECT_COLOR_BIT;
    private static final String OUT = "layout(binding = 0) buffer B { float b; };";

    private static TestImage image(Gpu gpu, int format) {
        return TestImage.of(
                gpu,
                format,
                ImageShape.of(8, 8).withLevels(2),
                VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT,
                0);
    }

    private static TestImage image(Gpu gpu) {
        return image(gpu, VK_FORMAT_R8G8B8A8_UNORM);
    }

    /** Copies to the first columns of level 0, with no barrier behind it. */
    private static void upload(TestImage image, int columns) {
        VkBufferImageCopy.Buffer copy = image.level(COLOR, 0);
        copy.imageExtent().width(columns);
        vkCmdCopyBufferToImage(
                image.gpu().cmd, image.gpu().buffer(new int[64]).handle(), image.handle(), GENERAL, copy);
    }

    private static void halve(TestImage image) {
        VkImageBlit.Buffer blit = VkImageBlit.calloc(1, image.gpu().stack);
        blit.srcSubresource().set(COLOR, 0, 0, 1);
        blit.dstSubresource().set(COLOR, 1, 0, 1);
        blit.srcOffsets(1).set(8, 8, 1);
        blit.dstOffsets(1).set(4, 4, 1);
        vkCmdBlitImage(image.gpu().cmd, image.handle(), GENERAL, image.handle(), GENERAL, blit, VK_FILTER_LINEAR);
    }

    private static void run(TestImage image, int type, String glsl) {
        Gpu gpu = image.gpu();
        Gpu.Kernel kernel = gpu.kernel(OUT + glsl, gpu.setLayoutInfo(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, type));
        long set = gpu.descriptorSet(kernel.setLayout());
        vkUpdateDescriptorSets(
                gpu.device, gpu.write(set, 0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, gpu.buffer(0), 0, 4), null);
        long sampler = gpu.create(
                VK10::vkCreateSampler,
                TestImage.samplerInfo(gpu).magFilter(VK_FILTER_LINEAR).minFilter(VK_FILTER_LINEAR));
        TestImage.write(gpu, set, 1, 0, type, image.view(VK_IMAGE_VIEW_TYPE_2D), sampler);
        gpu.bind(kernel, set);
        vkCmdDispatch(gpu.cmd, 1, 1, 1);
    }

    /** Samples on line 2, at an x that counts the texels of level 0. */
    private static void sample(TestImage image, double x, int level) {
        run(
                image,
                VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                "layout(binding = 1) uniform sampler2D t;\nvoid main() { b = 1 + textureLod(t, vec2(" + x
                        + ", 0.5) / 8, " + level + ").x; }");
    }

    private static void storage(TestImage image, String body) {
        run(
                image,
                VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
                "layout(binding = 1, rgba8) uniform image2D t;\nvoid main() {" + body + "}");
    }

    @TestFactory
    List<DynamicTest> missingBarriers() {
        return List.of(
                pair(
                        "a filter reaches into an upload",
                        MISSING_BARRIER,
                        List.of("a.comp:2: error", "texel (3,0)"),
                        (gpu, fixed) -> {
                            TestImage image = image(gpu).upload(new int[64]);
                            upload(image, 4);
                            sample(image, fixed ? 4.5 : 4.25, 0);
                        }),
                pair(
                        "only the level that is sampled",
                        MISSING_BARRIER,
                        List.of("at level 1", "vkCmdBlitImage"),
                        (gpu, fixed) -> {
                            TestImage image = image(gpu).upload(new int[64]);
                            halve(image);
                            sample(image, 4, fixed ? 0 : 1);
                        }),
                pair("a blit of an upload", MISSING_BARRIER, List.of("lacks TRANSFER_READ"), (gpu, fixed) -> {
                    TestImage image = image(gpu);
                    upload(image, 8);
                    barrier(
                            gpu,
                            VK_PIPELINE_STAGE_TRANSFER_BIT,
                            VK_ACCESS_TRANSFER_WRITE_BIT,
                            VK_PIPELINE_STAGE_TRANSFER_BIT,
                            fixed ? VK_ACCESS_TRANSFER_READ_BIT : VK_ACCESS_TRANSFER_WRITE_BIT);
                    halve(image);
                }),
                pair(
                        "storage texels",
                        MISSING_BARRIER,
                        List.of("texel (2,5)", "a.comp:2: vkCmdDispatch"),
                        (gpu, fixed) -> {
                            TestImage image = image(gpu).upload(new int[64]);
                            storage(image, "imageStore(t, ivec2(2, 5), vec4(1));");
                            storage(image, "b = imageLoad(t, ivec2(" + (fixed ? 3 : 2) + ", 5)).x;");
                        }),
                pair("a texel buffer", MISSING_BARRIER, List.of("a.comp:2: error", "bytes 8 to 11"), (gpu, fixed) -> {
                    Gpu.Buffer texels = gpu.buffer(new int[64]);
                    vkCmdFillBuffer(gpu.cmd, texels.handle(), fixed ? 76 : 72, 4, 0);
                    Gpu.Kernel kernel = gpu.kernel(
                            OUT
                                    + "layout(binding = 1) uniform samplerBuffer t;\nvoid main() { b = texelFetch(t, 2).x; }",
                            gpu.setLayoutInfo(
                                    VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER));
                    long view = gpu.create(
                            VK10::vkCreateBufferView,
                            VkBufferViewCreateInfo.calloc(gpu.stack)
                                    .sType$Default()
                                    .buffer(texels.handle())
                                    .format(VK_FORMAT_R32_SFLOAT)
                                    .offset(64)
                                    .range(64));
                    long set = gpu.descriptorSet(kernel.setLayout());
                    vkUpdateDescriptorSets(
                            gpu.device,
                            gpu.write(set, 0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, gpu.buffer(0), 0, 4),
                            null);
                    vkUpdateDescriptorSets(
                            gpu.device,
                            VkWriteDescriptorSet.calloc(1, gpu.stack)
                                    .sType$Default()
                                    .dstSet(set)
                                    .dstBinding(1)
                                    .descriptorType(VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER)
                                    .descriptorCount(1)
                                    .pTexelBufferView(gpu.stack.longs(view)),
                            null);
                    gpu.bind(kernel, set);
                    vkCmdDispatch(gpu.cmd, 1, 1, 1);
                }));
    }

    @TestFactory
    List<DynamicTest> undefinedContents() {
        return List.of(
                pair(
                        "a transition from UNDEFINED",
                        UNINITIALIZED,
                        List.of("a.comp:2: error", "from UNDEFINED"),
                        (gpu, fixed) -> {
                            TestImage image = image(gpu).upload(new int[64]);
                            image.transition(
                                            fixed ? GENERAL : VK_IMAGE_LAYOUT_UNDEFINED,
                                            VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL)
                                    .transition(VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, GENERAL);
                            sample(image, 4, 0);
                        }),
                pair("a level that was never made", UNINITIALIZED, List.of("at level 1"), (gpu, fixed) -> {
                    TestImage image = image(gpu).upload(new int[64]);
                    if (fixed) {
                        halve(image);
                        gpu.barrier();
                    }
                    sample(image, 4, 1);
                }),
                pair("a level made from nothing", UNINITIALIZED, List.of("vkCmdBlitImage"), (gpu, fixed) -> {
                    TestImage image = fixed ? image(gpu).upload(new int[64]) : image(gpu);
                    halve(image);
                    gpu.barrier();
                    sample(image, 4, 1);
                }),
                pair("a filter reaches past what was written", UNINITIALIZED, List.of("texel (4,0)"), (gpu, fixed) -> {
                    TestImage image = image(gpu);
                    upload(image, 4);
                    gpu.barrier();
                    sample(image, fixed ? 3.5 : 3.75, 0);
                }),
                pair("an upload of unwritten bytes", UNINITIALIZED, List.of("vkCmdCopyBufferToImage"), (gpu, fixed) -> {
                    Gpu.Buffer staging = gpu.unwritten(256);
                    staging.bytes().asSlice(0, fixed ? 256 : 64).fill((byte) 9);
                    storage(image(gpu).upload(COLOR, 0, staging), "b = 1 + imageLoad(t, ivec2(7)).x;");
                }),
                sound("a word of narrow texels that is written in part", gpu -> {
                    TestImage image = image(gpu, VK_FORMAT_R8_UNORM);
                    upload(image, 5);
                    gpu.barrier();
                    sample(image, 4.5, 0);
                }),
                sound(
                        "texels that are only copied",
                        gpu -> storage(image(gpu), "imageStore(t, ivec2(1), imageLoad(t, ivec2(0)));")));
    }
}
