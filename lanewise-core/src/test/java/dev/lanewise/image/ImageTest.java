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
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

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
