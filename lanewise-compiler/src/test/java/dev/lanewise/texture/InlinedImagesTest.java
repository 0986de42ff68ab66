package dev.lanewise.texture;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageLayout;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Sampler.AddressMode;
import dev.lanewise.image.Sampler.Filter;
import dev.lanewise.image.Swizzle;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Program;
import dev.lanewise.jit.Jit;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Lowering;
import dev.lanewise.lower.Specialization;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.texture.inline.InlinedImages;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inlined image operations give the bits that their handlers give, for whole batches and for single lanes. */
class InlinedImagesTest {
    /** {@code -Dlanewise.fuzz.inlining=N} tries N times as many images. */
    private static final int ROUNDS = Integer.getInteger("lanewise.fuzz.inlining", 1);

    private static final int LANES = 256;
    private static final String FLOATS =
            "R8G8B8A8_UNORM B8G8R8A8_SRGB R8_UNORM R8G8_SNORM R5G6B5_UNORM_PACK16 A2B10G10R10_UNORM_PACK32"
                    + " R16G16_UNORM R16_SNORM R16G16B16A16_SFLOAT R32G32B32_SFLOAT B10G11R11_UFLOAT_PACK32 D24_UNORM_S8_UINT";

    private static final String FRAME = """
            #version 460
            #extension GL_NV_compute_shader_derivatives : require
            layout(local_size_x = 8, local_size_y = 8, derivative_group_quadsNV) in;
            layout(binding = 0) buffer Out { vec4 results[]; };
            layout(binding = 1) %s t;
            void main() {
                int n = int(gl_WorkGroupID.x * 64 + gl_LocalInvocationIndex);
                vec4 p = results[n];
                ivec4 i = ivec4(p * 4);
                ivec2 own = ivec2(n %% 16, n / 16) - 1;
                %s;
            }
            """;

    private final Random random = new Random(11);

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "sampler2D; 2; 1; texture(t, p.xy, p.z)",
                "sampler2D; 2; 1; n % 32 == 0 ? textureLodOffset(t, p.xy, p.z, ivec2(3, -2)) : p",
                "sampler2DArray; 2; 3; textureGrad(t, p.xyz, p.yz / 4, p.wx / 16)",
                "sampler1DArray; 1; 2; textureLod(t, p.xy, p.z)",
                "sampler2DArray; 2; 2; textureGatherOffset(t, p.xyz, i.zw, 1)",
                "sampler3D; 3; 1; texture(t, p.xyz)",
                "sampler2DArray; 2; 2; texelFetch(t, i.xyz, i.w / 4) + vec4(textureSize(t, i.w), textureQueryLevels(t))"
            })
    void lookupsAgree(String type, int dimensions, int layers, String lookup) {
        agree("uniform " + type, "results[n] = " + lookup, FLOATS, dimensions, layers, 4);
    }

    @Test
    void comparisonsAgree() {
        agree(
                "uniform sampler2DShadow",
                "results[n].x = textureLod(t, p.xyz, p.w)",
                "D16_UNORM D32_SFLOAT_S8_UINT",
                2,
                1,
                4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "image2D; p; R8G8B8A8_UNORM R8_UNORM R5G6B5_UNORM_PACK16 R16G16B16A16_UNORM R16_SFLOAT R32G32_SFLOAT",
                "uimage2D; uvec4(i * 40); R8_UINT A2B10G10R10_UINT_PACK32 R32G32_UINT",
                "iimage2D; i * 40; R8G8_SINT R32_SINT"
            })
    void storesAgree(String type, String value, String formats) {
        agree("writeonly uniform " + type, "imageStore(t, own, " + value + ")", formats, 2, 1, 4);
    }

    @Test
    void fetchesOfIntegersAgree() {
        agree("uniform isampler2D", "results[n] = texelFetch(t, own, 0)", "R8G8_SINT R16G16B16A16_SINT", 2, 1, 2);
    }

    /** The identity that lets a multiplication stand for the division of a code. */
    @Test
    void aReciprocalInTwoPartsDividesExactly() {
        for (int most = 1; most < 1 << 16; most = 2 * most + 1) {
            float high = 1f / most;
            for (int code = 0; code <= most; code++) {
                assertEquals(code / (float) most, Math.fma(code, high, code * (float) (1.0 / most - high)));
            }
        }
    }

    private void agree(String declaration, String statement, String formats, int dimensions, int layers, int images) {
        SpirvModule module = ShaderLoader.load(
                Language.GLSL,
                new SourceText("a.comp", 1, FRAME.formatted(declaration, statement)),
                ShaderOptions.DEFAULT.withStage(Stage.COMPUTE));
        Lowered shader = Lowering.lower(module, module.entryPoints().getFirst(), Specialization.NONE);
        for (int n = 0; n < ROUNDS * images; n++) {
            Image image = noise(Format.of(any(formats.split(" ", -1))), dimensions, layers);
            Swizzle.Source[] sources = Swizzle.Source.values();
            Swizzle swizzle = declaration.contains("sampler")
                    ? new Swizzle(Swizzle.Source.R, any(sources), any(sources), Swizzle.Source.A)
                    : Swizzle.IDENTITY;
            Sampler sampler = sampler();
            Storage points = Storage.of(IntStream.range(0, 4 * LANES)
                    .map(_ -> Float.floatToRawIntBits(
                            random.nextInt(8) == 0 ? random.nextInt(16) / 16f : random.nextFloat(-1.5f, 2.5f)))
                    .toArray());
            List<Storage> results = new ArrayList<>();
            for (Jit jit : List.of(Jit.OFF, Jit.FORCED)) {
                Image copy = Image.over(image.storage().copy(), 0, image.layout());
                results.addAll(List.of(points.copy(), copy.storage()));
                Bindings bindings = new Bindings()
                        .bind(0, 0, results.get(results.size() - 2))
                        .bind(
                                0,
                                1,
                                List.of(new CombinedImageSampler(
                                        ImageView.of(copy).withSwizzle(swizzle), sampler)));
                Program inlined = new InlinedImages<>(shader, Lowered::program)
                        .bind(bindings)
                        .variant();
                assertTrue(Nodes.instructions(inlined.body()).stream()
                        .noneMatch(in -> in.operation() instanceof ImageOperation));
                new ComputePipeline(shader, SubgroupControl.NONE)
                        .dispatch(bindings, new Dim3(LANES / 64, 1, 1), Dim3.ZERO, Settings.DEFAULT.withJit(jit));
            }
            String which = image.format() + " " + image.shape() + " " + sampler;
            assertArrayEquals(floats(results.get(0)), floats(results.get(2)), which);
            assertArrayEquals(results.get(1).toBytes(), results.get(3).toBytes(), which);
        }
    }

    private static float[] floats(Storage storage) {
        float[] values = new float[storage.size() / 4];
        for (int n = 0; n < values.length; n++) {
            values[n] = Float.intBitsToFloat(storage.word(n)) + 0f;
        }
        return values;
    }

    private Image noise(Format format, int dimensions, int layers) {
        ImageShape shape = new ImageShape(
                dimensions,
                any(new Integer[] {8, 12}),
                dimensions > 1 ? any(new Integer[] {7, 8}) : 1,
                dimensions > 2 ? 3 : 1,
                layers,
                any(new Integer[] {1, 3}),
                1);
        ImageLayout layout = ImageLayout.of(format, shape, Location.of("test"));
        return Image.over(
                Storage.of(random.ints(Math.ceilDiv(layout.bytes(), 4))
                        .map(bits -> format.isFloat32() ? bits & 0xBFFFFFFF : bits)
                        .toArray()),
                0,
                layout);
    }

    private Sampler sampler() {
        return Sampler.NEAREST
                .withFilters(any(Filter.values()), any(Filter.values()), any(Filter.values()))
                .withAddressModes(any(AddressMode.values()), any(AddressMode.values()), any(AddressMode.values()))
                .withBorder(new Sampler.Border(0.25, -2, 3, 0.5))
                .withLod(random.nextFloat(-3, 1), random.nextFloat(-1, 0.5f), random.nextFloat(1, 4))
                .withAnisotropy(any(new Float[] {1f, 5.5f}))
                .withCompare(any(CompareOp.values()));
    }

    private <T> T any(T[] choices) {
        return choices[random.nextInt(choices.length)];
    }
}
