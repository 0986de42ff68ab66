package dev.lanewise.image;

/**
 * How a compressed format keeps a block of texels.
 *
 * @param scheme the format's name up to its numeric format, as in {@code BC1_RGB} or {@code ASTC_8x6}
 * @param channels how many of red, green, blue and alpha it has
 */
public record Compression(String scheme, NumericFormat numeric, int width, int height, int bytes, int channels) {
    public int texels() {
        return width * height;
    }

    static Compression of(String scheme, NumericFormat numeric) {
        if (scheme.startsWith("ASTC_")) {
            String[] size = scheme.substring("ASTC_".length()).split("x", -1);
            return new Compression(scheme, numeric, Integer.parseInt(size[0]), Integer.parseInt(size[1]), 16, 4);
        }
        return switch (scheme) {
            case "BC4", "EAC_R11" -> new Compression(scheme, numeric, 4, 4, 8, 1);
            case "BC5", "EAC_R11G11" -> new Compression(scheme, numeric, 4, 4, 16, 2);
            case "BC1_RGB", "ETC2_R8G8B8" -> new Compression(scheme, numeric, 4, 4, 8, 3);
            case "BC1_RGBA", "ETC2_R8G8B8A1" -> new Compression(scheme, numeric, 4, 4, 8, 4);
            case "BC6H" -> new Compression(scheme, numeric, 4, 4, 16, 3);
            default -> new Compression(scheme, numeric, 4, 4, 16, 4);
        };
    }
}
