package dev.lanewise.image;

/** The sRGB transfer functions of the Khronos Data Format Specification, for codes of 8 bits. */
public final class Srgb {
    /** Steps of the linear range that are narrower than any code. */
    private static final int STEPS = 4096;

    private static final float[] LINEAR = new float[256];

    /** The least linear value that is nearer to the next code. */
    private static final double[] NEXT = new double[256];

    /** The code at the start of each step. */
    private static final byte[] CODES = new byte[STEPS];

    static {
        for (int code = 0; code < LINEAR.length; code++) {
            LINEAR[code] = (float) decode(code / 255.0);
            NEXT[code] = decode((code + 0.5) / 255);
        }
        int code = 0;
        for (int step = 0; step < STEPS; step++) {
            code += step / (double) STEPS >= NEXT[code] ? 1 : 0;
            CODES[step] = (byte) code;
        }
    }

    private Srgb() {}

    private static double decode(double value) {
        return value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4);
    }

    public static float toLinear(int code) {
        return LINEAR[code];
    }

    /** Returns the nearest code to a linear value, and 0 for NaN. */
    public static int encode(double linear) {
        if (!(linear > 0 && linear < 1)) {
            return linear >= 1 ? 255 : 0;
        }
        int code = CODES[(int) (linear * STEPS)] & 0xFF;
        return linear >= NEXT[code] ? code + 1 : code;
    }
}
