package dev.lanewise.raster;

/** Vulkan's standard sample locations, in sixteenths of a pixel from its upper left corner. */
final class SampleLocations {
    /** The most samples for which Vulkan gives locations. */
    static final int MAX_SAMPLES = 16;

    /** The locations for {@code n} samples start at place {@code n - 1}, one hexadecimal digit each. */
    private static final String X = "8" + "c4" + "6e2a" + "97d531bf" + "975c3adb68420fe1";

    private static final String Y = "8" + "c4" + "26ae" + "5b93d7f1" + "95a76db3e12c84f0";

    private SampleLocations() {}

    static int x(int samples, int sample) {
        return Character.digit(X.charAt(samples - 1 + sample), 16);
    }

    static int y(int samples, int sample) {
        return Character.digit(Y.charAt(samples - 1 + sample), 16);
    }
}
