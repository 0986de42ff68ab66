package dev.lanewise.cli.driver.image;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.vulkan.EXTCustomBorderColor.VK_BORDER_COLOR_FLOAT_CUSTOM_EXT;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.cli.Call;
import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.ImageShape;
import dev.lanewise.report.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lwjgl.vulkan.*;

/** Captures keep images, views and samplers, by the commands that scripts have for them. */
class ImageCaptureTest {
    @TempDir
    Path folder;

    /** The index that is out of bounds is a hash of what is sampled, so a replay names it only if all is kept. */
    @Test
    void aReplaySamplesWhatTheProgramDid() throws IOException {
        String message;
        try (Gpu gpu = Gpu.open("--capture", folder.toString())) {
            TestImage image = TestImage.of(
                            gpu,
                            VK_FORMAT_BC3_SRGB_BLOCK,
                            ImageShape.of(36, 20).withLayers(3).withLevels(4),
                            VK_IMAGE_USAGE_SAMPLED_BIT,
                            0)
                    .fill(new Random(5));
            VkImageViewCreateInfo view = image.viewInfo(VK_IMAGE_VIEW_TYPE_2D_ARRAY);
            view.subresourceRange().baseMipLevel(1).levelCount(2).baseArrayLayer(1);
            view.components().r(VK_COMPONENT_SWIZZLE_A).b(VK_COMPONENT_SWIZZLE_ONE);
            VkSamplerCustomBorderColorCreateInfoEXT border =
                    VkSamplerCustomBorderColorCreateInfoEXT.calloc(gpu.stack).sType$Default();
            border.customBorderColor().float32(1, 0.3f).float32(3, 0.7f);
            VkSamplerCreateInfo sampler = TestImage.samplerInfo(gpu)
                    .pNext(border)
                    .minFilter(VK_FILTER_LINEAR)
                    .mipmapMode(VK_SAMPLER_MIPMAP_MODE_LINEAR)
                    .mipLodBias(0.25f)
                    .anisotropyEnable(true)
                    .maxAnisotropy(3)
                    .addressModeU(VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER)
                    .borderColor(VK_BORDER_COLOR_FLOAT_CUSTOM_EXT);
            int type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
            Gpu.Kernel kernel = gpu.kernel("""
                    layout(binding = 0) buffer B { uint b[]; };
                    layout(binding = 1) uniform sampler2DArray t;
                    void main() {
                        vec4 c = textureGrad(t, vec3(0.02, 0.4, 1), vec2(0.2, 0), vec2(0, 0.05));
                        b[100 + uint(dot(c, vec4(1e4, 3e4, 5e4, 7e4)))] = 1;
                    }
                    """, gpu.setLayoutInfo(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, type));
            TestImage.dispatch(
                    gpu,
                    kernel,
                    type,
                    gpu.create(VK10::vkCreateImageView, view),
                    gpu.create(VK10::vkCreateSampler, sampler),
                    1,
                    new int[1]);
            gpu.finish();
            message = gpu.finding(Kind.OUT_OF_BOUNDS).message();
        }
        try (Stream<Path> files = Files.list(folder)) {
            Call replay =
                    Call.of("test", "--check", files.findFirst().orElseThrow().toString());
            assertTrue(replay.out().contains(message), replay.out() + replay.err());
        }
    }

    private Call run(String views) throws IOException {
        return Call.of(
                "test",
                Files.writeString(folder.resolve("views.amber"), """
                #!amber
                SHADER compute s GLSL
                #version 460
                layout(binding = 0) buffer B { uint b[]; };
                layout(binding = 1, r8ui) uniform uimageBuffer texels;
                layout(binding = 2) uniform usampler2D images[3];
                void main() {
                    b[0] = imageLoad(texels, 1).x;
                    b[1] = texelFetch(images[0], ivec2(0), 0).y;
                    b[2] = textureSize(images[1], 0).x;
                }
                END
                BUFFER raw DATA_TYPE uint32 DATA 0x11223344 0x55667788 END
                BUFFER out DATA_TYPE uint32 SIZE 3 FILL 9
                SAMPLER nearest
                VIEW bytes OF raw OFFSET 4 FORMAT R8_UINT TEXELS 4
                %s
                PIPELINE compute p
                  ATTACH s
                  BIND BUFFER out AS storage DESCRIPTOR_SET 0 BINDING 0
                  BIND VIEW bytes DESCRIPTOR_SET 0 BINDING 1
                  BIND VIEW_ARRAY v null unbound SAMPLER nearest nearest nearest DESCRIPTOR_SET 0 BINDING 2
                END
                RUN p 1 1 1
                EXPECT out IDX 0 EQ 0x77 0x55 0
                """.formatted(views))
                        .toString());
    }

    @Test
    void viewsSeeABuffersBytes() throws IOException {
        Call call = run(
                "VIEW v OF raw FORMAT D24_UNORM_S8_UINT WIDTH 1 HEIGHT 1 LAYERS 2 BASE_LAYER 1 ASPECT stencil SWIZZLE zero r b a");
        assertEquals(0, call.exitCode(), call.out() + call.err());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "FORMAT R32_UINT WIDTH 3 HEIGHT 1; reaches byte 12 of 'raw', which has 8",
                "OFFSET 2 FORMAT R32_UINT WIDTH 1 HEIGHT 1; a multiple of 4",
                "FORMAT R32_UINT WIDTH 1 HEIGHT 1 ASPECT depth; lacks that aspect",
                "FORMAT R32_UINT WIDTH 1 HEIGHT 1 LAYERS 2 BASE_LAYER 1 LAYER_COUNT 2; a number of layers",
                "FORMAT BC1_RGB_UNORM_BLOCK WIDTH 16384 HEIGHT 16384 LAYERS 100; too many texels"
            })
    void aViewThatDoesNotFitIsRefusedAtItsLine(String view, String cause) throws IOException {
        Call call = run("VIEW v OF raw " + view);
        assertEquals(2, call.exitCode());
        assertTrue((call.out() + call.err()).matches("(?s).*views.amber:17.*" + cause + ".*"), call.out() + call.err());
    }
}
