package dev.lanewise.image;

/** The sRGB transfer functions of the Khronos Data Format Specification. */
final class Srgb {
    private static final float[] LINEAR = new float[256];

    static {
        for (int code = 0; code < LINEAR.length; code++) {
            double value = code / 255.0;
            LINEAR[code] = (float) (value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4));
        }
    }

    private Srgb() {}

    static float toLinear(int code) {
        return LINEAR[code];
    }

    static double fromLinear(double value) {
        return value <= 0.0031308 ? 12.92 * value : 1.055 * Math.pow(value, 1 / 2.4) - 0.055;
    }
}
