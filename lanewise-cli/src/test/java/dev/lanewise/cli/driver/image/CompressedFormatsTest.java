package dev.lanewise.cli.driver.image;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.lwjgl.vulkan.VK10.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.image.Srgb;
import dev.lanewise.texture.block.BlockDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lwjgl.vulkan.VkImageBlit;

/** Random blocks decode as on real drivers. */
class CompressedFormatsTest {
    private static final int ACROSS = 32;
    private static final int DOWN = 16;

    /** Few random bits make a legal ASTC block, so all but a sixteenth of them are drawn again until they might be. */
    private static int[] blocks(int number) {
        Format format = Format.byNumber(number);
        Random random = new Random(number);
        int words = format.bytes() / 4;
        int[] blocks = random.ints((long) ACROSS * DOWN * words).toArray();
        float[] texels = new float[4 * format.compression().texels()];
        for (int n = 0; format.name().startsWith("ASTC") && n < ACROSS * DOWN; n++) {
            long low = random.nextLong();
            long high = random.nextLong();
            for (BlockDecoder.decode(format.compression(), low, high, texels);
                    n % 16 != 0 && isMagenta(texels);
                    BlockDecoder.decode(format.compression(), low, high, texels)) {
                low = random.nextLong() & ~(n % 2 == 0 ? 0x1800L : 0);
                high = random.nextLong();
            }
            System.arraycopy(
                    new int[] {(int) low, (int) (low >> 32), (int) high, (int) (high >> 32)}, 0, blocks, 4 * n, 4);
        }
        for (int n = 0; format.name().startsWith("BC7") && n < ACROSS * DOWN; n++) {
            blocks[4 * n] = (blocks[4 * n] | 1) << (n % 8);
        }
        return blocks;
    }

    private static boolean isMagenta(float[] texels) {
        return texels[0] == 1 && texels[1] == 0 && texels[2] == 1;
    }

    private static float[] decode(Gpu gpu, int number) {
        Format format = Format.byNumber(number);
        ImageShape shape = ImageShape.of(ACROSS * format.blockWidth(), DOWN * format.blockHeight());
        TestImage image = TestImage.of(gpu, number, shape).upload(blocks(number));
        TestImage floats = TestImage.of(gpu, VK_FORMAT_R32G32B32A32_SFLOAT, shape);
        VkImageBlit.Buffer all = VkImageBlit.calloc(1, gpu.stack);
        all.dstSubresource(all.srcSubresource().set(VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1));
        all.dstOffsets(1, all.srcOffsets(1).set(shape.width(), shape.height(), 1));
        vkCmdBlitImage(
                gpu.cmd,
                image.handle(),
                VK_IMAGE_LAYOUT_GENERAL,
                floats.handle(),
                VK_IMAGE_LAYOUT_GENERAL,
                all,
                VK_FILTER_NEAREST);
        Gpu.Buffer out = floats.download(VK_IMAGE_ASPECT_COLOR_BIT, 0);
        gpu.finish();
        return out.bytes().toArray(JAVA_FLOAT);
    }

    /** Returns a value as its format stores it, so that one tolerance serves sRGB too. */
    private static float stored(Format format, float[] values, int n) {
        return format.numeric() == NumericFormat.SRGB && n % 4 < 3 ? Srgb.encode(values[n]) / 255f : values[n];
    }

    /** Vulkan allows BC1 to BC5 to be interpolated coarsely, and drivers keep the others' results in 8 or 16 bits. */
    @ParameterizedTest
    @CsvSource({"131, 142, 4", "143, 144, 0", "145, 152, 0.01", "153, 156, 1.3", "157, 184, 1.01"})
    void agreeWithThePeer(int first, int last, double codes) {
        List<String> wrong = new ArrayList<>();
        try (Gpu peer = Gpu.lavapipe();
                Gpu own = Gpu.open()) {
            assumeTrue(TestImage.features(peer, first) != 0, "the peer lacks " + Format.byNumber(first));
            for (int number = first; number <= last; number++) {
                if (TestImage.features(peer, number) == 0) {
                    continue;
                }
                Format format = Format.byNumber(number);
                float[] expected = decode(peer, number);
                float[] actual = decode(own, number);
                int[] bad = IntStream.range(0, actual.length)
                        .filter(n ->
                                !(Math.abs(stored(format, expected, n) - stored(format, actual, n)) <= codes / 255))
                        .toArray();
                if (bad.length > 0) {
                    wrong.add("\n%s: %d values, first %d: %s for %s"
                            .formatted(format, bad.length, bad[0], actual[bad[0]], expected[bad[0]]));
                }
            }
        }
        assertEquals(List.of(), wrong);
    }

    /** Lavapipe lacks these formats. The numbers are hashes of what SwiftShader decodes, in 8 bits. */
    @ParameterizedTest
    @CsvSource({
        "147, -389911022",
        "149, -1506456269",
        "152, -918413637",
        "157, -1697814294",
        "163, 22096118",
        "171, -1242151672",
        "181, -1389783094"
    })
    void agreeWithSwiftShader(int number, int hash) {
        try (Gpu gpu = Gpu.open()) {
            Format format = Format.byNumber(number);
            float[] values = decode(gpu, number);
            assertEquals(
                    hash,
                    Arrays.hashCode(IntStream.range(0, values.length)
                            .map(n -> Math.round(255 * stored(format, values, n)))
                            .toArray()));
        }
    }

    /** The base is 100 or -100, the multiplier 2 or 0, and in table 13 the first two texels down have indices 3 and 7. */
    @ParameterizedTest
    @CsvSource({
        "EAC_R11_UNORM_BLOCK, 642D, 644, 948",
        "EAC_R11_UNORM_BLOCK, 640D, 794, 813",
        "EAC_R11_SNORM_BLOCK, 9C2D, -960, -656"
    })
    void eacFollowsTheSpecificationsFormula(String name, String header, int first, int second) {
        float[] texels = new float[64];
        BlockDecoder.decode(
                Format.of(name).compression(),
                Long.reverseBytes(Long.parseUnsignedLong(header + "7C0000000000", 16)),
                0,
                texels);
        float most = name.contains("SNORM") ? 1023 : 2047;
        assertEquals(first / most, texels[0]);
        assertEquals(second / most, texels[16]);
    }
}
