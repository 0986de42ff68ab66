package dev.lanewise.texture;

import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Sampler.AddressMode;
import dev.lanewise.image.Sampler.Filter;
import dev.lanewise.image.Swizzle;
import dev.lanewise.report.Location;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paths for whole batches give what those for single lanes give, on random images and samplers. */
class QuickPathsTest {
    private static final int SAMPLERS = 24;

    /** A lane that samples alone is filtered, and a level that differs between lanes is fetched, the general way. */
    private static final String BODY = """
            float wrong = 0;
            for (int n = 0; n < 24 * 12; n++) {
              vec4 p = sin(vec4(1.7, 2.9, 4.3, 5.1) * (4 * n + id)) * 2.5;
              vec4 together = vec4(%1$s), alone;
              for (int lane = 0; lane < 4; lane++) if (lane == id) alone = vec4(%1$s);
              wrong += float(!(distance(together, alone) <= 1e-5 * (1 + length(alone)) || together == alone));
            }
            putEach(wrong)
            """;

    private final Random random = new Random(7);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "R8G8B8A8_UNORM",
                "B8G8R8A8_SRGB",
                "R8_UNORM",
                "R8G8_SNORM",
                "R5G6B5_UNORM_PACK16",
                "R32G32_SFLOAT",
                "R16G16B16A16_SFLOAT",
                "B10G11R11_UFLOAT_PACK32",
                "R8G8B8_SRGB",
                "D24_UNORM_S8_UINT",
                "BC3_UNORM_BLOCK"
            })
    void agreeInEveryKindOfFormat(String format) {
        ImageShape shape = ImageShape.of(7, 8).withLevels(3);
        agree(format, shape, "sampler2D", "textureLodOffset(t[n / 12], p.xy, p.z, ivec2(1, -2))");
        new Probe()
                .with(
                        "uniform sampler2D t",
                        new CombinedImageSampler(ImageView.of(noise(format, shape)), Sampler.NEAREST))
                .expect("""
                        float wrong = 0;
                        for (int n = 0; n < 50; n++) {
                          ivec2 p = ivec2(sin(vec2(1.7, 2.9) * (4 * n + id)) * 6 + 3);
                          wrong += float(texelFetch(t, p, 0) != texelFetch(t, p, int(p.x > 99)));
                        }
                        putEach(wrong)
                        """, 0, 0, 0, 0);
    }

    @Test
    void agreeInEveryShape() {
        String format = "R16G16_UNORM";
        ImageShape square = ImageShape.of(8, 8).withLevels(3);
        agree(format, ImageShape.of(9).withLayers(3), "sampler1DArray", "textureLod(t[n / 12], p.xy, p.z)");
        agree(format, square.withLayers(3), "sampler2DArray", "textureGrad(t[n / 12], p.xyz, p.yz / 4, p.wx / 16)");
        agree(format, ImageShape.of(4, 5, 6).withLevels(2), "sampler3D", "textureLod(t[n / 12], p.xyz, p.w)");
        agree(format, square.withLayers(12), "samplerCubeArray", "textureLod(t[n / 12], p, p.w)");
        agree("D16_UNORM", square, "sampler2DShadow", "textureLod(t[n / 12], p.xyz, p.w)");
    }

    private Image noise(String name, ImageShape shape) {
        Format format = Format.of(name);
        Image image = Image.create(format, shape, Location.of("test"));
        for (int at = 0; at < image.storage().size(); at += format.compression() == null ? format.bytes() : 8) {
            float[] rgba = {random.nextFloat(), random.nextFloat(), random.nextFloat(), random.nextFloat()};
            rgba[0] = random.nextInt(20) == 0 ? Float.POSITIVE_INFINITY : rgba[0];
            if (format.compression() == null) {
                format.write(image.storage(), at, rgba);
            } else {
                image.storage().set(at, 8, random.nextLong());
            }
        }
        return image;
    }

    private void agree(String format, ImageShape shape, String type, String lookup) {
        Image image = noise(format, shape);
        CombinedImageSampler[] textures = new CombinedImageSampler[SAMPLERS];
        for (int n = 0; n < SAMPLERS; n++) {
            Sampler sampler = Sampler.NEAREST
                    .withFilters(any(Filter.values()), any(Filter.values()), any(Filter.values()))
                    .withAddressModes(any(AddressMode.values()), any(AddressMode.values()), any(AddressMode.values()))
                    .withAnisotropy(1 + 7 * random.nextInt(2))
                    .withCompare(any(CompareOp.values()));
            Swizzle swizzle =
                    new Swizzle(Swizzle.Source.R, any(Swizzle.Source.values()), Swizzle.Source.G, Swizzle.Source.A);
            textures[n] = new CombinedImageSampler(ImageView.of(image).withSwizzle(swizzle), sampler);
        }
        new Probe().with("uniform " + type + " t[24]", textures).expect(BODY.formatted(lookup), 0, 0, 0, 0);
    }

    private <T> T any(T[] choices) {
        return choices[random.nextInt(choices.length)];
    }
}
