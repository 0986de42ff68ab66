package dev.lanewise.sweep.outputs;

/** Hashes that are summed, so that the order of their terms does not count. */
public final class Hashes {
    private Hashes() {}

    /** Scatters bits, so that a sum of results hardly ever hides a difference. */
    public static long mix(long bits) {
        long mixed = (bits ^ (bits >>> 31) ^ 0x5851F42D4C957F2DL) * 0x9E3779B97F4A7C15L;
        return mixed ^ (mixed >>> 29);
    }
}
