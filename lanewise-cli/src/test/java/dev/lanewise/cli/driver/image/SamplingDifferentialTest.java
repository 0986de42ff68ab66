package dev.lanewise.cli.driver.image;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.ImageShape;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lwjgl.vulkan.*;

/** Random samplers, views and coordinates give what they give on lavapipe, to the precision of its weights. */
class SamplingDifferentialTest {
    /** Each costs lavapipe a compilation. {@code -Dlanewise.fuzz.samplers=N} tries N for each shape. */
    private static final int SAMPLERS = Integer.getInteger("lanewise.fuzz.samplers", 3);

    private static final int LOOKUPS = 256;
    private static final List<Integer> FORMATS = List.of(
            VK_FORMAT_R8G8B8A8_UNORM,
            VK_FORMAT_B8G8R8A8_SRGB,
            VK_FORMAT_R16G16_SFLOAT,
            VK_FORMAT_R8_SNORM,
            VK_FORMAT_R5G6B5_UNORM_PACK16);

    @ParameterizedTest
    @CsvSource({
        "sampler1DArray, 4, xy",
        "sampler2D, 1, xy",
        "sampler2DArray, 5, xyz",
        "sampler3D, 2, xyz",
        "samplerCube, 3, xyz"
    })
    void agreeWithLavapipe(String type, int viewType, String coordinates) {
        String shader = """
                layout(local_size_x = 64) in;
                layout(binding = 0) buffer Points { vec4 points[]; };
                layout(binding = 1) uniform %s image;
                void main() {
                    vec4 p = points[gl_GlobalInvocationID.x];
                    points[gl_GlobalInvocationID.x] = textureLod(image, p.%s, p.w);
                }
                """.formatted(type, coordinates);
        try (Gpu peer = Gpu.lavapipe();
                Gpu own = Gpu.open("--check")) {
            for (int seed = 0; seed < SAMPLERS; seed++) {
                assertArrayEquals(
                        sample(peer, shader, viewType, seed),
                        sample(own, shader, viewType, seed),
                        0.02f,
                        "seed " + seed);
            }
            assertEquals(List.of(), own.findings());
        }
    }

    private static float[] sample(Gpu gpu, String shader, int viewType, int seed) {
        Random random = new Random((31L * seed + viewType) * 0x9E3779B97F4A7C15L);
        int width = 4 + random.nextInt(5);
        ImageShape shape = switch (viewType) {
            case VK_IMAGE_VIEW_TYPE_1D_ARRAY -> ImageShape.of(width).withLayers(2);
            case VK_IMAGE_VIEW_TYPE_3D -> ImageShape.of(width, 4, 3);
            case VK_IMAGE_VIEW_TYPE_CUBE -> ImageShape.of(width, width).withLayers(6);
            default -> ImageShape.of(width, 5).withLayers(viewType == VK_IMAGE_VIEW_TYPE_2D ? 1 : 3);
        };
        int flags = viewType == VK_IMAGE_VIEW_TYPE_CUBE ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0;
        TestImage image = TestImage.of(
                        gpu,
                        FORMATS.get(random.nextInt(FORMATS.size())),
                        shape.withLevels(3),
                        VK_IMAGE_USAGE_SAMPLED_BIT,
                        flags)
                .fill(random);
        VkImageViewCreateInfo view = image.viewInfo(viewType);
        view.components().set(random.nextInt(7), random.nextInt(7), random.nextInt(7), random.nextInt(7));
        view.subresourceRange().baseMipLevel(random.nextInt(2));
        VkSamplerCreateInfo sampler = TestImage.samplerInfo(gpu)
                .magFilter(random.nextInt(2))
                .minFilter(random.nextInt(2))
                .mipmapMode(random.nextInt(2))
                .addressModeU(random.nextInt(5))
                .addressModeV(random.nextInt(5))
                .addressModeW(random.nextInt(5))
                .borderColor(4 * random.nextInt(2))
                .mipLodBias(random.nextInt(3) / 4f)
                .minLod(random.nextInt(2) / 4f)
                .maxLod(1.25f + random.nextInt(2));
        // Coordinates keep clear of the edges of texels, where nearest filtering may go either way.
        int[] points = IntStream.range(0, 4 * LOOKUPS)
                .map(n -> Float.floatToRawIntBits((random.nextInt(-12, 24) + 0.23f + n % 4 * 0.002f) / 11))
                .toArray();
        int type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
        Gpu.Buffer out = TestImage.dispatch(
                gpu,
                gpu.kernel(shader, gpu.setLayoutInfo(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, type)),
                type,
                gpu.create(VK10::vkCreateImageView, view),
                gpu.create(VK10::vkCreateSampler, sampler),
                LOOKUPS / 64,
                points);
        gpu.finish();
        return out.bytes().toArray(JAVA_FLOAT);
    }
}
