package dev.lanewise.texture.block;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The two colours of a partition of an ASTC block, with channels from 0 to 255. */
final class AstcEndpoints {
    final int[] first;
    final int[] second;

    private AstcEndpoints(int[] first, int[] second) {
        this.first = first;
        this.second = second;
    }

    /** Returns how many values a colour endpoint mode takes. */
    static int count(int mode) {
        return 2 * (mode / 4 + 1);
    }

    /** Decodes the values from {@code start} on, or returns null for an HDR mode. */
    static @Nullable AstcEndpoints of(int mode, int[] values, int start) {
        int[] v = Arrays.copyOfRange(values, start, start + count(mode));
        boolean offsets = mode == 5 || mode == 9 || mode == 13;
        for (int n = 0; offsets && n < v.length; n += 2) {
            v[n] = v[n] >> 1 | (v[n + 1] & 0x80);
            v[n + 1] = v[n] + Bits.signed(v[n + 1] >> 1, 6);
        }
        return switch (mode) {
            case 0 -> new AstcEndpoints(grey(v[0], 255), grey(v[1], 255));
            case 1 -> {
                int base = v[0] >> 2 | (v[1] & 0xC0);
                yield new AstcEndpoints(grey(base, 255), grey(base + (v[1] & 0x3F), 255));
            }
            case 4, 5 -> new AstcEndpoints(grey(v[0], v[2]), grey(v[1], v[3]));
            case 6 -> scaled(v, 255, 255);
            case 10 -> scaled(v, v[4], v[5]);
            case 8, 9 -> direct(v, 255, 255);
            case 12, 13 -> direct(v, v[6], v[7]);
            default -> null;
        };
    }

    private static AstcEndpoints scaled(int[] v, int firstAlpha, int secondAlpha) {
        return new AstcEndpoints(
                color((v[0] * v[3]) >> 8, (v[1] * v[3]) >> 8, (v[2] * v[3]) >> 8, firstAlpha),
                color(v[0], v[1], v[2], secondAlpha));
    }

    /** Endpoints that are stored brighter first are swapped, and their red and green moved half way to blue. */
    private static AstcEndpoints direct(int[] v, int firstAlpha, int secondAlpha) {
        if (v[1] + v[3] + v[5] >= v[0] + v[2] + v[4]) {
            return new AstcEndpoints(color(v[0], v[2], v[4], firstAlpha), color(v[1], v[3], v[5], secondAlpha));
        }
        return new AstcEndpoints(
                color((v[1] + v[5]) >> 1, (v[3] + v[5]) >> 1, v[5], secondAlpha),
                color((v[0] + v[4]) >> 1, (v[2] + v[4]) >> 1, v[4], firstAlpha));
    }

    private static int[] grey(int luminance, int alpha) {
        return color(luminance, luminance, luminance, alpha);
    }

    private static int[] color(int... channels) {
        for (int slot = 0; slot < channels.length; slot++) {
            channels[slot] = Math.clamp(channels[slot], 0, 255);
        }
        return channels;
    }
}
