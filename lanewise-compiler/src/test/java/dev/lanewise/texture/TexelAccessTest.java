package dev.lanewise.texture;

import static dev.lanewise.texture.Probe.counting;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import org.junit.jupiter.api.Test;

class TexelAccessTest {
    private static ImageView view(String format, ImageShape shape) {
        return ImageView.of(counting(format, shape));
    }

    private static Descriptor sampled(ImageView view) {
        return new CombinedImageSampler(view, Sampler.NEAREST);
    }

    @Test
    void fetchesCountLevelsFromTheView() {
        Image image = counting("R32_SFLOAT", ImageShape.of(8, 4).withLayers(2).withLevels(3));
        new Probe()
                .with("uniform sampler2DArray t", sampled(ImageView.from(image, 1)))
                .expect("""
                        put(texelFetchOffset(t, ivec3(1, 0, 1), 0, ivec2(2, 1)).r);
                        put(texelFetch(t, ivec3(1, 0, 0), 1).r);
                        put(textureSize(t, 1));
                        put(textureQueryLevels(t));""", 64 + 8 + 7, 80 + 1, 2, 1, 2, 2);
    }

    @Test
    void outsideTheImageReadsZeroAndWritesNothing() {
        ImageView view = view("R32_SINT", ImageShape.of(2, 2));
        new Probe().with("layout(r32i) uniform iimage2D i", view).expect("""
                ivec2 outside = ivec2[](ivec2(-1, 1), ivec2(2, 0), ivec2(1, 2), ivec2(1, 1 << 31))[id];
                imageStore(i, outside, ivec4(9));
                putEach(imageLoad(i, outside).r + imageAtomicAdd(i, outside, 5))""", 0, 0, 0, 0);
        assertArrayEquals(new int[] {0, 1, 2, 3}, view.image().storage().toInts());
    }

    @Test
    void writesConvertToTheImagesFormat() {
        ImageView colour = view("B8G8R8A8_UNORM", ImageShape.of(1, 1, 4));
        Storage bytes = new Storage(8);
        new Probe()
                .with("writeonly uniform image3D i", colour)
                .with(
                        "layout(r8i) uniform iimageBuffer b",
                        new TexelBuffer(new BufferRange(bytes, 4, 3), Format.of("R8_SINT")))
                .expect("""
                        imageStore(i, ivec3(0, 0, id), vec4(id / 3.0, 2, -1, 0.2));
                        imageStore(b, id, ivec4(-id - 1));
                        put(imageSize(b));
                        put(imageLoad(b, 0));""", 3, -1, 0, 0, 1);
        assertArrayEquals(
                new int[] {0x3300FF00, 0x3355FF00, 0x33AAFF00, 0x33FFFF00},
                colour.image().storage().toInts());
        assertArrayEquals(new int[] {0, 0x00FDFEFF}, bytes.toInts());
    }

    @Test
    void samplesAndFacesAreCoordinates() {
        new Probe()
                .with(
                        "layout(r32f) uniform image2DMS m",
                        view("R32_SFLOAT", ImageShape.of(2, 2).withSamples(4)))
                .with(
                        "layout(r32f) uniform imageCubeArray c",
                        view("R32_SFLOAT", ImageShape.of(2, 2).withLayers(12)))
                .expect("""
                        putEach(imageLoad(m, ivec2(1, 1), id + 1).r)
                        put(imageSamples(m));
                        put(imageLoad(c, ivec3(1, 0, 7)).r);
                        put(imageSize(c));""", 13, 14, 15, 0, 4, 29, 2, 2, 2);
    }

    @Test
    void atomicsOfEveryType() {
        ImageView words = view("R32_UINT", ImageShape.of(2));
        ImageView floats = view("R32_SFLOAT", ImageShape.of(2));
        ImageView wide = view("R64_UINT", ImageShape.of(2));
        new Probe()
                .with("layout(r32ui) uniform uimage1D u", words)
                .with("layout(r32f) uniform image1D f", floats)
                .with("layout(r64ui) uniform u64image1D w", wide)
                .expect("""
                        imageAtomicMax(u, 0, uint(-id));
                        if (id == 0) put(imageAtomicCompSwap(u, 1, 1, 7));
                        imageAtomicAdd(f, 1, 0.5);
                        imageAtomicAdd(w, 1, 0x80000000ul);""", 1);
        assertArrayEquals(new int[] {-1, 7}, words.image().storage().toInts());
        assertEquals(3, Float.intBitsToFloat(floats.image().storage().toInts()[1]));
        assertEquals(0x200000001L, wide.image().storage().get(8, 8));
    }

    @Test
    void integersOfDepthAndStencilAreTheStencil() {
        ImageView view = view("D24_UNORM_S8_UINT", ImageShape.of(1, 1));
        view.image().storage().set(0, 4, 0x2AFFFFFF);
        new Probe()
                .with("uniform sampler2D depth", sampled(view))
                .with("uniform usampler2D stencil", sampled(view))
                .expect("put(textureLod(depth, vec2(0), 0).r); put(textureLod(stencil, vec2(0), 0).r);", 1, 42);
    }

    @Test
    void descriptorsThatDoNotFitAreRefused() {
        ImageView plain = view("R32_SFLOAT", ImageShape.of(2, 2));
        refused("sampler2D t", "nothing is bound");
        refused("sampler2D t", "without a sampler", plain);
        refused("sampler2D t", "a buffer is bound", BufferRange.of(new Storage(4)));
        refused("sampler3D t", "is 2D", sampled(plain));
        refused("usampler2D t", "R32_SFLOAT", sampled(plain));
        refused("samplerCube t", "six square layers", sampled(plain));
        refused(
                "sampler2D t",
                "has 4",
                sampled(view("R32_SFLOAT", ImageShape.of(2, 2).withSamples(4))));
    }

    private static void refused(String declaration, String cause, Descriptor... bound) {
        Probe probe = new Probe().with("uniform " + declaration, bound);
        LanewiseException error =
                assertThrows(LanewiseException.class, () -> probe.expect("put(textureQueryLevels(t));", 1));
        assertEquals(Kind.INPUT, error.findings().getFirst().kind());
        assertTrue(error.getMessage().contains("`t`") && error.getMessage().contains(cause), error.getMessage());
    }
}
