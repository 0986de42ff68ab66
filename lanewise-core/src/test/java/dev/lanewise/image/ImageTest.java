package dev.lanewise.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImageTest {
    private static final Location HERE = new Location("test.amber", 3);

    @Test
    void levelsFollowEachOtherWithTheirLayers() {
        Image image =
                Image.create(Format.RGBA8, ImageShape.of(4, 2).withLayers(2).withLevels(3), HERE);
        assertEquals(4 * (16 + 4 + 2), image.storage().size());
        assertEquals(4 * (8 + 4 + 3), image.offset(0, 1, 3, 1, 0));
        assertEquals(4 * (16 + 4 + 1), ImageView.from(image, 1).offset(1, 1, 0, 0, 0));
    }

    @Test
    void impossibleImagesAreRefusedWithTheCause() {
        refused("width", () -> Image.create(Format.RGBA8, ImageShape.of(100_000, 1), HERE));
        refused("height", () -> Image.create(Format.RGBA8, ImageShape.of(1, 0), HERE));
        refused(
                "mip levels",
                () -> Image.create(Format.RGBA8, ImageShape.of(4, 4).withLevels(4), HERE));
        refused(
                "power of two",
                () -> Image.create(Format.RGBA8, ImageShape.of(4, 4).withSamples(3), HERE));
        refused("MiB", () -> Image.create(Format.RGBA8, ImageShape.of(2048, 2048, 2048), HERE));
        refused("needs 64 bytes", () -> Image.over(new Storage(60), Format.RGBA8, ImageShape.of(4, 4), HERE));
    }

    @Test
    void pngKeepsChannelsApart() {
        Image image =
                Image.over(Storage.of(0x80112233, 0xFF445566), Format.of("B8G8R8A8_UNORM"), ImageShape.of(2, 1), HERE);
        assertArrayEquals(
                new int[] {0x80332211, 0xFF665544},
                Png.decode(Png.encode(image), HERE).storage().toInts());
    }

    @Test
    void greyPngKeepsItsCodes() throws IOException {
        BufferedImage grey = new BufferedImage(1, 1, BufferedImage.TYPE_USHORT_GRAY);
        grey.getRaster().setSample(0, 0, 0, 0x1234);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        ImageIO.write(grey, "png", file);
        assertEquals(
                0xFFFF123412341234L,
                Png.decode(file.toByteArray(), HERE).storage().get(0, 8));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 8})
    void greyPngKeepsItsTransparentCode(int bits) throws IOException {
        int most = (1 << bits) - 1;
        for (int transparent : new int[] {0, 1, most}) {
            ByteArrayOutputStream rows = new ByteArrayOutputStream();
            try (DeflaterOutputStream deflater = new DeflaterOutputStream(rows)) {
                for (int code = 0; code <= most; code++) {
                    deflater.write(new byte[] {0, (byte) (code << (8 - bits))});
                }
            }
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            file.write(HexFormat.of().parseHex("89504E470D0A1A0A"));
            file.write(chunk(
                    "IHDR",
                    ByteBuffer.allocate(13)
                            .putInt(1)
                            .putInt(most + 1)
                            .put((byte) bits)
                            .array()));
            file.write(chunk("tRNS", new byte[] {0, (byte) transparent}));
            file.write(chunk("IDAT", rows.toByteArray()));
            file.write(chunk("IEND", new byte[0]));
            int[] texels = Png.decode(file.toByteArray(), HERE).storage().toInts();
            for (int code = 0; code <= most; code++) {
                assertEquals((code == transparent ? 0 : 0xFF000000) | 0x010101 * (code * 255 / most), texels[code]);
            }
        }
    }

    private static byte[] chunk(String type, byte[] data) {
        ByteBuffer chunk = ByteBuffer.allocate(12 + data.length).putInt(data.length);
        chunk.put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
        CRC32 checksum = new CRC32();
        checksum.update(chunk.array(), 4, 4 + data.length);
        return chunk.putInt((int) checksum.getValue()).array();
    }

    @Test
    void compressedLevelsTakeWholeBlocks() {
        ImageShape shape = ImageShape.of(13, 7).withLayers(2).withLevels(4);
        Image image = Image.create(Format.of("ASTC_6x5_UNORM_BLOCK"), shape, HERE);
        assertEquals(16 * 2 * (3 * 2 + 1 + 1 + 1), image.storage().size());
        Image blocks = image.blocksAsTexels(1, Format.of("R32G32B32A32_UINT"));
        assertEquals(ImageShape.of(1, 1).withLayers(2), blocks.shape());
        assertEquals(16 * 13, blocks.offset(0, 1, 0, 0, 0));
    }

    @Test
    void srgbCodesAreTheNearest() {
        for (int n = 0; n <= 100_000; n++) {
            double linear = n / 100_000.0;
            double encoded = linear <= 0.0031308 ? 12.92 * linear : 1.055 * Math.pow(linear, 1 / 2.4) - 0.055;
            assertEquals(255 * encoded, Srgb.encode(linear), 0.5001);
        }
    }

    @Test
    void damagedPngIsAnInputError() {
        byte[] file = Png.encode(Image.create(Format.RGBA8, ImageShape.of(8, 8), HERE));
        refused("PNG", () -> Png.decode(new byte[0], HERE));
        refused("PNG", () -> Png.decode(Arrays.copyOf(file, 45), HERE));
        ByteBuffer.wrap(file).putInt(16, 1 << 30);
        refused("width", () -> Png.decode(file, HERE));
    }

    private static void refused(String cause, Executable action) {
        LanewiseException error = assertThrows(LanewiseException.class, action);
        assertEquals(HERE, error.findings().getFirst().location());
        assertTrue(error.getMessage().contains(cause), error.getMessage());
    }
}
