package dev.lanewise.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.memory.Storage;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatTest {
    /** The bits are worked out from the specification's format definitions and conversion formulas. */
    @ParameterizedTest
    @CsvSource({
        "R8G8B8A8_UNORM,           1,    0.2, 0,     0.6, 990033ff",
        "B8G8R8A8_UNORM,           1,    0.2, 0,     0.6, 99ff3300",
        "A8B8G8R8_SNORM_PACK32,    -1,   1,   0,     -1,  81007f81",
        "R5G6B5_UNORM_PACK16,      1,    0,   1,     1,   f81f",
        "A1R5G5B5_UNORM_PACK16,    0,    1,   0,     1,   83e0",
        "R4G4_UNORM_PACK8,         0.2,  1,   0,     1,   3f",
        "A2B10G10R10_UNORM_PACK32, 1,    0,   0,     1,   c00003ff",
        "A2R10G10B10_SNORM_PACK32, 1,    0,   -1,    -1,  dff00201",
        "R16G16_SSCALED,           -2,   300, 0,     1,   012cfffe",
        "R16G16_SFLOAT,            1,    -2,  0,     1,   c0003c00",
        "R32G32_SFLOAT,            1,    -2,  0,     1,   c00000003f800000",
        "R64_SFLOAT,               1.5,  0,   0,     1,   3ff8000000000000",
        "B10G11R11_UFLOAT_PACK32,  1,    2,   0.5,   1,   702003c0",
        "E5B9G9R9_UFLOAT_PACK32,   1,    0.5, 0.25,  1,   81010100",
        "R8G8B8A8_SRGB,            0.21586050, 1, 0, 0.2, 3300ff80",
        "X8_D24_UNORM_PACK32,      1,    0,   0,     1,   00ffffff",
        "R10X6_UNORM_PACK16,       1,    0,   0,     1,   ffc0",
        "A8_UNORM,                 0,    0,   0,     0.2, 33",
    })
    void convertsBothWays(String name, float r, float g, float b, float a, String hex) {
        Format format = Format.of(name);
        Storage storage = new Storage(2 * format.bytes());
        float[] rgba = {r, g, b, a};
        format.write(storage, format.bytes(), rgba);
        assertEquals(hex.length() / 2, format.bytes());
        assertEquals(Long.parseUnsignedLong(hex, 16), storage.get(format.bytes(), format.bytes()));
        assertEquals(0, storage.get(0, format.bytes()));
        float[] back = new float[4];
        format.read(storage, format.bytes(), back);
        assertArrayEquals(rgba, back, 1e-7f);
    }

    @Test
    void everyFormatKeepsTheValuesItCanHold() {
        Random random = new Random(1);
        for (String name : Format.names()) {
            Format format = Format.of(name);
            byte[] bytes = new byte[64 * format.bytes()];
            random.nextBytes(bytes);
            Storage source = Storage.of(bytes);
            Storage copy = new Storage(bytes.length);
            for (int texel = 0; texel < bytes.length; texel += format.bytes()) {
                if (format.numeric().isInteger()) {
                    long[] values = new long[4];
                    format.read(source, texel, values);
                    format.write(copy, texel, values);
                    assertEquals(source.get(texel, 1), copy.get(texel, 1), name);
                } else {
                    float[] first = new float[4];
                    float[] second = new float[4];
                    format.read(source, texel, first);
                    format.write(copy, texel, first);
                    format.read(copy, texel, second);
                    assertArrayEquals(first, second, name);
                }
            }
        }
    }

    @Test
    void valuesOutOfRangeAreClamped() {
        assertEquals(255, NumericFormat.UNORM.encode(7, 8));
        assertEquals(0, NumericFormat.UNORM.encode(Double.NaN, 8));
        assertEquals(-1, NumericFormat.SNORM.decode(0x80, 8));
        assertEquals(0, NumericFormat.UFLOAT.encode(-3, 11));
        assertEquals(65024, NumericFormat.UFLOAT.decode(NumericFormat.UFLOAT.encode(1e30, 11), 11));
        assertEquals(64512, NumericFormat.UFLOAT.decode(NumericFormat.UFLOAT.encode(1e30, 10), 10));
        assertEquals(1, NumericFormat.UFLOAT.encode(0x1p-20, 11));
        assertTrue(Double.isNaN(NumericFormat.UFLOAT.decode(NumericFormat.UFLOAT.encode(Double.NaN, 10), 10)));
        assertEquals(0x80, NumericFormat.SINT.saturate(-1000, 8));
    }

    @Test
    void depthAndStencilAreWrittenApart() {
        Format format = Format.of("D24_UNORM_S8_UINT");
        Storage storage = new Storage(4);
        format.aspect(Channel.STENCIL).write(storage, 0, new long[] {0xAB, 0, 0, 0});
        format.write(storage, 0, new float[] {1, 0, 0, 0});
        assertEquals(0xABFFFFFFL, storage.get(0, 4));
    }

    @Test
    void threadsMayWriteTexelsThatShareAWord() {
        Format format = Format.of("R8_UINT");
        Storage storage = new Storage(1 << 16);
        IntStream.range(0, 4).parallel().forEach(first -> {
            for (int texel = first; texel < storage.size(); texel += 4) {
                format.write(storage, texel, new long[] {first + 1, 0, 0, 0});
            }
        });
        assertTrue(IntStream.of(storage.toInts()).allMatch(word -> word == 0x04030201));
    }

    @Test
    void namesThatVulkanLacksAreNotFormats() {
        assertNull(Format.find("R32_UNORM"));
        assertNull(Format.find("BC1_RGB_UNORM_BLOCK"));
    }
}
