package dev.lanewise.texture;

import static dev.lanewise.image.Sampler.LINEAR;
import static dev.lanewise.image.Sampler.NEAREST;
import static dev.lanewise.texture.Probe.counting;

import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.NullImage;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Sampler.AddressMode;
import dev.lanewise.image.Sampler.Reduction;
import dev.lanewise.image.Swizzle;
import dev.lanewise.image.Swizzle.Source;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Location;
import org.junit.jupiter.api.Test;

/** Swizzles, reductions, custom borders, anisotropy and compressed blocks, with values from the specification. */
class SamplerStateTest {
    private static final ImageView SQUARE = ImageView.of(counting("R32_SFLOAT", ImageShape.of(4, 4)));

    private static Probe probe(String type, ImageView view, Sampler sampler) {
        return new Probe().with("uniform " + type + " t", new CombinedImageSampler(view, sampler));
    }

    @Test
    void aSwizzleAppliesToSamplesFetchesAndGathers() {
        Swizzle swizzle = new Swizzle(Source.ONE, Source.A, Source.R, Source.ZERO);
        Probe floats = probe("sampler2D", SQUARE.withSwizzle(swizzle), LINEAR);
        floats.expect("put(textureLod(t, vec2(0.5), 0));", 1, 1, 7.5, 0);
        floats.expect("put(texelFetch(t, ivec2(1, 2), 0));", 1, 1, 9, 0);
        floats.expect(
                "put(textureGather(t, vec2(0.5), 2)); put(textureGather(t, vec2(0.5), 0));", 9, 10, 6, 5, 1, 1, 1, 1);
        ImageView integers =
                ImageView.of(counting("R8_UINT", ImageShape.of(4, 4))).withSwizzle(swizzle);
        probe("usampler2D", integers, NEAREST).expect("put(vec4(textureLod(t, vec2(0.6), 0)));", 1, 1, 10, 0);
    }

    @Test
    void descriptorsThatNoInvocationUsesNeedNotFitAndNullOnesReadZero() {
        ImageView volume = ImageView.of(counting("R8_UINT", ImageShape.of(2, 2, 2)));
        new Probe()
                .with(
                        "uniform sampler2D t[3]",
                        new CombinedImageSampler(volume, LINEAR),
                        new CombinedImageSampler(SQUARE, LINEAR),
                        NullImage.INSTANCE)
                .expect(
                        "put(textureLod(t[1], vec2(0.5), 0).r); put(textureLod(t[2], vec2(0.5), 0)); put(textureSize(t[2], 0).x);",
                        7.5,
                        0,
                        0,
                        0,
                        0,
                        0);
    }

    @Test
    void aReductionTakesOnlyTexelsWithWeight() {
        String body = "put(textureLod(t, vec2(0.5), 0).r); put(textureLod(t, vec2(0.375, 0.5), 0).r);";
        probe("sampler2D", SQUARE, LINEAR.withReduction(Reduction.MIN)).expect(body, 5, 5);
        probe("sampler2D", SQUARE, LINEAR.withReduction(Reduction.MAX)).expect(body, 10, 9);
    }

    @Test
    void aCustomBorderReplacesTheComponentsThatTheFormatHas() {
        AddressMode border = AddressMode.CLAMP_TO_BORDER;
        Sampler sampler = LINEAR.withAddressModes(border, border, border).withBorder(new Sampler.Border(100, 7, 7, 7));
        probe("sampler2D", SQUARE, sampler).expect("put(textureLod(t, vec2(0, 0.375), 0));", 52, 0, 0, 1);
    }

    /** A footprint of 8 by 1 texels takes four samples from level 1, at the fifths of its length. */
    @Test
    void anisotropyKeepsTheFinerLevelAndSpreadsItsSamples() {
        Image image = Image.create(Format.of("R32_SFLOAT"), ImageShape.of(20, 2).withLevels(4), Location.of("test"));
        image.storage().setWord(image.offset(1, 0, 4, 0, 0) / 4, Float.floatToRawIntBits(1));
        String body = "put(textureGrad(t, vec2(0.45, 0.5), vec2(0.4, 0), vec2(0, 0.5)).r);";
        probe("sampler2D", ImageView.of(image), LINEAR).expect(body, 0);
        probe("sampler2D", ImageView.of(image), LINEAR.withAnisotropy(4)).expect(body, (0 + 0.6 + 0.6 + 0) / 4);
    }

    /** The first block is red, and in the second each row runs through the four codes from blue to green. */
    @Test
    void filteringCrossesCompressedBlocks() {
        Storage blocks = Storage.of(0xF800, 0, 0x001F_07E0, 0x2D2D2D2D);
        Image image = Image.over(blocks, Format.of("BC1_RGB_UNORM_BLOCK"), ImageShape.of(7, 3), Location.of("test"));
        probe("sampler2D", ImageView.of(image), LINEAR)
                .expect(
                        "put(textureLod(t, vec2(4 / 7.0, 0.5), 0)); put(texelFetch(t, ivec2(5, 2), 0));",
                        0.5,
                        0,
                        0.5,
                        1,
                        0,
                        1 / 3.0,
                        2 / 3.0,
                        1);
    }
}
