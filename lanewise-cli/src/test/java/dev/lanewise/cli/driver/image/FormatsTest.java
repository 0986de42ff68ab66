package dev.lanewise.cli.driver.image;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.Format;
import dev.lanewise.image.FormatFeature;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lwjgl.vulkan.*;

class FormatsTest {
    @Test
    void formatsAndTheirFeaturesHaveVulkansNumbers() throws ReflectiveOperationException {
        int found = 0;
        for (Field field : VK14.class.getFields()) {
            Format format =
                    field.getName().matches("VK_FORMAT_(?!FEATURE).*") ? Format.byNumber(field.getInt(null)) : null;
            if (format != null) {
                assertEquals(field.getName(), "VK_FORMAT_" + format.name());
                found++;
            }
        }
        assertEquals(VK_FORMAT_ASTC_12x12_SRGB_BLOCK + 6, found);
        for (FormatFeature feature : FormatFeature.values()) {
            assertEquals(
                    VK13.class
                            .getField("VK_FORMAT_FEATURE_2_" + feature + "_BIT")
                            .getLong(null),
                    FormatFeature.flags(Set.of(feature)));
        }
    }

    /** From the tables of "Required Format Support", and WebGPU's optional features. */
    @ParameterizedTest
    @CsvSource({
        "SAMPLED_IMAGE SAMPLED_IMAGE_FILTER_LINEAR BLIT_SRC, B4G4R4A4_UNORM_PACK16 E5B9G9R9_UFLOAT_PACK32 D16_UNORM BC6H_SFLOAT_BLOCK EAC_R11_SNORM_BLOCK",
        "COLOR_ATTACHMENT_BLEND BLIT_DST, R5G6B5_UNORM_PACK16 A1R5G5B5_UNORM_PACK16 R8G8B8A8_SRGB B8G8R8A8_SRGB A8B8G8R8_SRGB_PACK32",
        "STORAGE_IMAGE COLOR_ATTACHMENT_BLEND, R8_UNORM R8G8_SNORM B8G8R8A8_UNORM R16_UNORM R16G16B16A16_SFLOAT B10G11R11_UFLOAT_PACK32 R32G32B32A32_SFLOAT",
        "STORAGE_IMAGE COLOR_ATTACHMENT STORAGE_TEXEL_BUFFER, R8_UINT R16G16_SINT A2B10G10R10_UINT_PACK32 R32G32_UINT R32G32B32A32_SINT",
        "STORAGE_IMAGE_ATOMIC STORAGE_TEXEL_BUFFER_ATOMIC, R32_UINT R32_SINT R32_SFLOAT R64_UINT R64_SINT",
        "VERTEX_BUFFER UNIFORM_TEXEL_BUFFER, R8G8_SNORM B8G8R8A8_UNORM A2B10G10R10_UNORM_PACK32 R16G16B16A16_SINT R32G32B32_SFLOAT",
        "DEPTH_STENCIL_ATTACHMENT SAMPLED_IMAGE_DEPTH_COMPARISON, D16_UNORM X8_D24_UNORM_PACK32 D32_SFLOAT D24_UNORM_S8_UINT D32_SFLOAT_S8_UINT"
    })
    void requiredFeaturesAreThere(String features, String formats) {
        for (String name : formats.split(" ", -1)) {
            Set<FormatFeature> present = new HashSet<>(FormatFeature.ofImage(Format.of(name)));
            present.addAll(FormatFeature.ofBuffer(Format.of(name)));
            assertTrue(
                    Stream.of(features.split(" ", -1))
                            .map(FormatFeature::valueOf)
                            .allMatch(present::contains),
                    name);
        }
    }

    @Test
    void aHiddenCompressionFeatureTakesItsFormatsAlong() {
        try (Gpu gpu = Gpu.open("--without", "textureCompressionBC")) {
            assertEquals(0, TestImage.features(gpu, VK_FORMAT_BC7_SRGB_BLOCK));
            assertNotEquals(0, TestImage.features(gpu, VK_FORMAT_ASTC_4x4_SRGB_BLOCK));
        }
    }

    @Test
    void anImageIsSupportedIfItsFormatAllowsItsUsage() {
        try (Gpu gpu = Gpu.open()) {
            VkImageFormatProperties limits = VkImageFormatProperties.calloc(gpu.stack);
            int srgb = VK_FORMAT_R8G8B8A8_SRGB;
            int storage = VK_IMAGE_USAGE_STORAGE_BIT;
            assertEquals(
                    VK_ERROR_FORMAT_NOT_SUPPORTED,
                    vkGetPhysicalDeviceImageFormatProperties(
                            gpu.physical, srgb, VK_IMAGE_TYPE_2D, 0, storage, 0, limits));
            Gpu.ok(vkGetPhysicalDeviceImageFormatProperties(
                    gpu.physical,
                    srgb,
                    VK_IMAGE_TYPE_2D,
                    0,
                    storage,
                    VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT,
                    limits));
            assertEquals(15, limits.maxMipLevels());
            assertNotEquals(0, limits.sampleCounts() & VK_SAMPLE_COUNT_4_BIT);
        }
    }
}
