package dev.lanewise.texture;

import static dev.lanewise.image.Sampler.LINEAR;
import static dev.lanewise.image.Sampler.NEAREST;
import static dev.lanewise.texture.Probe.counting;

import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.CompareOp;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Sampler.AddressMode;
import dev.lanewise.image.Sampler.BorderColor;
import dev.lanewise.image.Sampler.Filter;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every texel holds its own index, and the expectations are worked out from the specification's formulas. */
class SamplingTest {
    private static final ImageShape SQUARE = ImageShape.of(4, 4);

    /** Levels 1 and 2 start at texels 16 and 20. */
    private static final ImageShape MIPPED = SQUARE.withLevels(3);

    private static Probe probe(String type, ImageShape shape, Sampler sampler) {
        String format = type.startsWith("u") ? "R16_UINT" : type.endsWith("Shadow") ? "D32_SFLOAT" : "R32_SFLOAT";
        return new Probe()
                .with(
                        "uniform " + type + " t",
                        new CombinedImageSampler(ImageView.of(counting(format, shape)), sampler));
    }

    @ParameterizedTest
    @CsvSource({
        "REPEAT,               2 0 1 2 0 1 2 0 1 2 0",
        "MIRRORED_REPEAT,      2 2 1 0 0 1 2 2 1 0 0",
        "CLAMP_TO_EDGE,        0 0 0 0 0 1 2 2 2 2 2",
        "CLAMP_TO_BORDER,      1 1 1 1 0 1 2 1 1 1 1",
        "MIRROR_CLAMP_TO_EDGE, 2 2 1 0 0 1 2 2 2 2 2"
    })
    void addressModes(AddressMode mode, String texels) {
        Sampler sampler = NEAREST.withAddressModes(mode, mode, mode).withBorder(BorderColor.FLOAT_OPAQUE_WHITE);
        double[] expected = Arrays.stream(texels.split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        probe("sampler1D", ImageShape.of(3), sampler)
                .expect("for (int i = -4; i < 7; i++) put(textureLod(t, (i + 0.5) / 3, 0).r);", expected);
        probe("sampler2D", ImageShape.of(1, 3), sampler)
                .expect("for (int i = -4; i < 7; i++) put(textureLod(t, vec2(0.5, (i + 0.5) / 3), 0).r);", expected);
    }

    @Test
    void borderReplacesOnlyTheComponentsOfTheFormat() {
        AddressMode border = AddressMode.CLAMP_TO_BORDER;
        Sampler sampler = LINEAR.withAddressModes(border, border, border).withBorder(BorderColor.FLOAT_OPAQUE_WHITE);
        probe("sampler2D", SQUARE, sampler).expect("put(textureLod(t, vec2(1, 0.125), 0));", 2, 0, 0, 1);
    }

    @Test
    void linearFiltersBlendInEveryDimension() {
        probe("sampler2D", SQUARE, LINEAR)
                .expect("put(textureLod(t, vec2(1.75, 2) / 4, 0).r); put(textureLod(t, vec2(0), 0).r);", 7.25, 7.5);
        probe("sampler3D", ImageShape.of(2, 2, 2), LINEAR)
                .expect("put(textureLod(t, vec3(0.5, 0.25, 0.625), 0).r);", 3.5);
    }

    @Test
    void unnormalizedCoordinatesCountTexels() {
        probe("sampler2D", SQUARE, LINEAR.withUnnormalized(true)).expect("put(textureLod(t, vec2(2, 1.5), 0).r);", 5.5);
    }

    @Test
    void layersAreRoundedToEvenAndClamped() {
        probe("usampler1DArray", ImageShape.of(1).withLayers(4), NEAREST)
                .expect("putEach(textureLod(t, vec2(0.5, vec4(-3, 1.5, 2.5, 9)[id]), 0).r)", 0, 2, 2, 3);
    }

    @Test
    void offsetsAndProjection() {
        probe("sampler2D", SQUARE, NEAREST).expect("""
                        put(textureLodOffset(t, vec2(0.3), 0, ivec2(2, -2)).r);
                        put(textureProjLod(t, vec3(1.2, 0.6, 2), 0).r);
                        put(textureProjLod(t, vec4(1.2, 0.6, 7, 2), 0).r);""", 15, 6, 6);
    }

    @Test
    void explicitLevelsAreRoundedOrBlended() {
        String body = "putEach(textureLod(t, vec2(0.125), vec4(-1, 0.5, 0.75, 9)[id]).r)";
        probe("sampler2D", MIPPED, NEAREST).expect(body, 0, 0, 16, 20);
        probe("sampler2D", MIPPED, NEAREST.withFilters(Filter.NEAREST, Filter.NEAREST, Filter.LINEAR))
                .expect(body, 0, 8, 12, 20);
        probe("sampler2D", MIPPED, NEAREST.withLod(0.5f, 0.6f, 1.2f)).expect(body, 16, 16, 16, 16);
    }

    @Test
    void implicitLevelsComeFromTheQuad() {
        probe("sampler2D", MIPPED, NEAREST).expect("""
                put(texture(t, at / 4).r);
                put(texture(t, at * vec2(0.1, 0.5)).r);
                put(texture(t, at / 4, 2).r);
                put(textureClampARB(t, at / 4, 1).r);
                put(textureGrad(t, vec2(0), vec2(0.6, 0.8), vec2(0)).r);
                put(textureQueryLod(t, at * 4));""", 0, 16, 20, 16, 20, 2, 4);
    }

    @Test
    void theLevelOfDetailChoosesTheFilter() {
        probe("sampler2D", SQUARE, NEAREST.withFilters(Filter.LINEAR, Filter.NEAREST, Filter.NEAREST))
                .expect("putEach(textureLod(t, vec2(0.25, 0.125), id - 1).r)", 0.5, 0.5, 1, 1);
    }

    @Test
    void gathersRunAnticlockwiseFromTheLowerLeft() {
        probe("usampler2D", SQUARE, NEAREST).expect("""
                put(textureGather(t, vec2(0.5)));
                put(textureGatherOffset(t, vec2(0.5), ivec2(id + 1, -1)));
                const ivec2 offsets[4] = {ivec2(0), ivec2(1, 0), ivec2(-1, 2), ivec2(2, 2)};
                put(textureGatherOffsets(t, vec2(0.5), offsets));
                put(textureGather(t, vec2(0.5), 3).x);""", 9, 10, 6, 5, 6, 7, 3, 2, 5, 6, 12, 15, 1);
    }

    @Test
    void depthsAreComparedBeforeFiltering() {
        probe("sampler2DShadow", SQUARE, LINEAR.withCompare(CompareOp.LESS)).expect("""
                put(textureLod(t, vec3(0.5, 0.5, 5.5), 0));
                put(textureProjLod(t, vec4(1, 1, 19, 2), 0));
                put(textureGather(t, vec2(0.5), 9));""", 0.75, 0.25, 0, 1, 0, 0);
    }

    @Test
    void aSamplerWithoutComparisonGivesTheDepth() {
        probe("sampler2DShadow", SQUARE, NEAREST).expect("put(textureLod(t, vec3(0.3, 0.3, 1), 0));", 5);
    }

    @Test
    void cubeFacesHaveTheirOwnAxes() {
        probe("samplerCube", ImageShape.of(2, 2).withLayers(6), NEAREST).expect("""
                for (int n = 0; n < 6; n++) {
                  vec3 direction = vec3(0.5);
                  direction[n / 2] = n % 2 == 0 ? 1 : -1;
                  put(textureLod(t, direction, 0).r);
                }""", 0, 5, 11, 13, 17, 20);
    }

    @Test
    void cubesAreSeamless() {
        probe("samplerCubeArray", ImageShape.of(2, 2).withLayers(12), LINEAR)
                .expect("""
                put(textureLod(t, vec4(1, 0.5, 1, 0), 0).r);
                put(textureLod(t, vec4(-0.5, -1, -1, 0), 0).r);
                put(textureLod(t, vec4(1, 1, 1, 1), 0).r);""", (0 + 17) / 2.0, (14 + 23) / 2.0, 24 + (0 + 11 + 17) / 3.0);
    }

    @Test
    void cubeDerivativesAreTakenOnTheFace() {
        probe("samplerCube", ImageShape.of(8, 8).withLayers(6).withLevels(4), LINEAR)
                .expect(
                        "put(textureQueryLod(t, vec3(at, 2))); put(textureQueryLod(t, vec3(1, 0, -2 - at.x)).y);",
                        1,
                        1,
                        0);
    }

    @Test
    void lanesMayUseDifferentImagesAndSamplers() {
        ImageView small = ImageView.of(counting("R32_SFLOAT", ImageShape.of(2, 2)));
        new Probe()
                .with("uniform texture2D images[]", small, ImageView.of(counting("R32_SFLOAT", SQUARE)))
                .with("uniform sampler samplers[2]", NEAREST, LINEAR)
                .function(
                        "float middle(texture2D i, sampler s) { return textureLod(sampler2D(i, s), vec2(0.5), 0).r; }")
                .expect("""
                        putEach(middle(images[nonuniformEXT(id / 2)], samplers[nonuniformEXT(id % 2)]))
                        put(middle(images[nonuniformEXT(id + 2)], samplers[0]));""", 3, 1.5, 10, 7.5, 0);
    }

    @Test
    void wildCoordinatesStayInsideTheImage() {
        String body = "float w = uintBitsToFloat(uvec4(0x7FC00000, 0x7F800000, 0xFF800000, 0x7F000000)[id]);"
                + "putEach(float(texture(t, %s(w)).r <= 126))";
        probe("sampler2D", MIPPED, LINEAR).expect(body.formatted("vec2"), 1, 1, 1, 1);
        probe("samplerCube", MIPPED.withLayers(6), LINEAR).expect(body.formatted("vec3"), 1, 1, 1, 1);
    }
}
