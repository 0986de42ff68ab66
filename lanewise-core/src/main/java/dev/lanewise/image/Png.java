package dev.lanewise.image;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** PNG files. Their codes are taken as they stand, with no colour management. Only this class loads the JDK's codecs. */
public final class Png {
    private static final int SIGNATURE_BYTES = 8;

    /** A chunk's length, type and checksum. */
    private static final int CHUNK_BYTES = 12;

    /** In the header, before the colour type. */
    private static final int BIT_DEPTH_AT = 24;

    private static final int GREYSCALE = 0;
    private static final int TRNS = 't' << 24 | 'R' << 16 | 'N' << 8 | 'S';

    private Png() {}

    /** Decodes a file to R8G8B8A8_UNORM, or to R16G16B16A16_UNORM if it has 16 bits a channel. */
    public static Image decode(byte[] file, Location where) {
        ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
        try (ImageInputStream input = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
            reader.setInput(input, true, true);
            boolean deep = reader.getRawImageType(0).getBitsPerBand(0) > 8;
            Format format = deep ? Format.of("R16G16B16A16_UNORM") : Format.RGBA8;
            ImageShape shape = ImageShape.of(reader.getWidth(0), reader.getHeight(0));
            // The header alone decides, before anything of that size is allocated.
            Image.bytes(format, shape, where);
            BufferedImage picture = reader.read(0);
            return copy(picture, transparentGrey(file), Image.create(format, shape, where));
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw LanewiseException.input(where, "not a readable PNG file: " + e.getMessage());
        } finally {
            reader.dispose();
        }
    }

    /**
     * Returns the grey, from 0 to 1, that a file's {@code tRNS} chunk makes transparent, or -1. The JDK compares it with
     * samples that it has already widened to 8 bits, and so misses it in files of fewer.
     */
    private static float transparentGrey(byte[] file) {
        ByteBuffer bytes = ByteBuffer.wrap(file);
        int most = (1 << file[BIT_DEPTH_AT]) - 1;
        for (long at = SIGNATURE_BYTES; file[BIT_DEPTH_AT + 1] == GREYSCALE && at + CHUNK_BYTES + 2 <= file.length; ) {
            if (bytes.getInt((int) at + 4) == TRNS) {
                return (bytes.getShort((int) at + 8) & most) / (float) most;
            }
            at += CHUNK_BYTES + Integer.toUnsignedLong(bytes.getInt((int) at));
        }
        return -1;
    }

    private static Image copy(BufferedImage picture, float transparentGrey, Image image) {
        ColorModel model = picture.getColorModel();
        Raster raster = picture.getRaster();
        int bands = raster.getNumBands();
        int[] samples = new int[bands];
        float[] rgba = new float[4];
        float most = (1 << model.getComponentSize(0)) - 1;
        for (int y = 0; y < picture.getHeight(); y++) {
            for (int x = 0; x < picture.getWidth(); x++) {
                raster.getPixel(x, y, samples);
                if (model instanceof IndexColorModel palette) {
                    rgba[0] = palette.getRed(samples[0]) / 255f;
                    rgba[1] = palette.getGreen(samples[0]) / 255f;
                    rgba[2] = palette.getBlue(samples[0]) / 255f;
                    rgba[3] = palette.getAlpha(samples[0]) / 255f;
                } else {
                    for (int slot = 0; slot < 3; slot++) {
                        rgba[slot] = samples[bands < 3 ? 0 : slot] / most;
                    }
                    rgba[3] = model.hasAlpha() ? samples[bands - 1] / most : 1;
                }
                if (transparentGrey >= 0) {
                    rgba[3] = rgba[0] == transparentGrey ? 0 : 1;
                }
                image.format().write(image.storage(), image.offset(0, 0, x, y, 0), rgba);
            }
        }
        return image;
    }

    public static byte[] encode(Image image) {
        return encode(ImageView.of(image));
    }

    /**
     * Encodes a view's first level with 8 bits a channel. Layers or slices stand one below the other and samples are
     * averaged. Floats are clamped to [0, 1] and integers to [0, 255]; depth and stencil are grey.
     */
    public static byte[] encode(ImageView view) {
        int height = view.height(0);
        BufferedImage picture = new BufferedImage(view.width(0), height * view.slices(0), BufferedImage.TYPE_INT_ARGB);
        float[] rgba = new float[4];
        float[] sum = new float[4];
        for (int row = 0; row < picture.getHeight(); row++) {
            for (int x = 0; x < picture.getWidth(); x++) {
                picture.setRGB(x, row, argb(view, view.offset(0, row / height, x, row % height, 0), rgba, sum));
            }
        }
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (ImageOutputStream output = new MemoryCacheImageOutputStream(file)) {
            ImageIO.write(picture, "png", output);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return file.toByteArray();
    }

    private static int argb(ImageView view, int texel, float[] rgba, float[] sum) {
        Format format = view.format();
        int samples = view.image().shape().samples();
        for (int sample = 0; sample < samples; sample++) {
            format.read(view.image().storage(), texel + sample * format.bytes(), rgba);
            for (int slot = 0; slot < 4; slot++) {
                sum[slot] = (sample == 0 ? 0 : sum[slot]) + rgba[slot] / samples;
            }
        }
        boolean grey = format.has(Channel.DEPTH) || format.has(Channel.STENCIL);
        float unit = format.numeric().isInteger() ? 255 : 1;
        int argb = format.has(Channel.A) ? Format.unorm8(sum[3] / unit) : 255;
        for (int slot = 0; slot < 3; slot++) {
            float value = sum[grey ? 0 : slot] / unit;
            boolean srgb = format.numeric() == NumericFormat.SRGB;
            argb = argb << 8 | (srgb ? Srgb.encode(value) : Format.unorm8(value));
        }
        return argb;
    }
}
