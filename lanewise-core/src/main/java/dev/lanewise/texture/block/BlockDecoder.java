package dev.lanewise.texture.block;

import dev.lanewise.image.Compression;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.image.Srgb;

/** Turns a compressed block into texels. */
public final class BlockDecoder {
    private BlockDecoder() {}

    /**
     * Decodes any bits: those that the format reserves give its error colour.
     *
     * @param low the block's first eight bytes, as a little-endian number
     * @param high the other eight, if it has them
     * @param rgba gets the four values of each texel, row by row, as a shader sees them
     */
    public static void decode(Compression compression, long low, long high, float[] rgba) {
        int values = 4 * compression.width() * compression.height();
        for (int n = 0; n < values; n++) {
            rgba[n] = n % 4 == 3 ? 1 : 0;
        }
        boolean signed = compression.numeric().isSigned();
        boolean srgb = compression.numeric() == NumericFormat.SRGB;
        switch (compression.scheme()) {
            case "BC1_RGB" -> S3tc.color(low, S3tc.Fourth.BLACK, rgba);
            case "BC1_RGBA" -> S3tc.color(low, S3tc.Fourth.TRANSPARENT, rgba);
            case "BC2" -> {
                S3tc.color(high, S3tc.Fourth.INTERPOLATED, rgba);
                S3tc.explicitAlpha(low, rgba);
            }
            case "BC3" -> {
                S3tc.color(high, S3tc.Fourth.INTERPOLATED, rgba);
                S3tc.channel(low, false, 3, rgba);
            }
            case "BC4", "BC5" -> {
                for (int slot = 0; slot < compression.channels(); slot++) {
                    S3tc.channel(slot == 0 ? low : high, signed, slot, rgba);
                }
            }
            case "BC6H" -> Bc6h.decode(new Bits(low, high), signed, rgba);
            case "BC7" -> Bc7.decode(new Bits(low, high), rgba);
            case "ETC2_R8G8B8" -> Etc2.decode(low, false, rgba);
            case "ETC2_R8G8B8A1" -> Etc2.decode(low, true, rgba);
            case "ETC2_R8G8B8A8" -> {
                Etc2.decode(high, false, rgba);
                Eac.alpha(low, rgba);
            }
            case "EAC_R11", "EAC_R11G11" -> {
                for (int slot = 0; slot < compression.channels(); slot++) {
                    Eac.channel(slot == 0 ? low : high, signed, slot, rgba);
                }
            }
            default -> new Astc(compression.width(), compression.height(), srgb, low, high).decode(rgba);
        }
        for (int n = 0; srgb && n < values; n++) {
            rgba[n] = n % 4 == 3 ? rgba[n] : Srgb.toLinear(Math.round(255 * rgba[n]));
        }
    }
}
