package dev.lanewise.raster;

import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.image.SmallFloats;
import dev.lanewise.image.Srgb;
import java.util.Arrays;

/**
 * Converts the texels of many lanes at once, so that each loop is a plain one. A texel is held as its words, with an
 * array for each; a colour as an array for each of red, green, blue and alpha.
 */
final class TexelCodec {
    private final Format format;

    TexelCodec(Format format) {
        this.format = format;
    }

    /** Returns how many words hold a texel. */
    int words() {
        return Math.ceilDiv(format.bytes(), 4);
    }

    /** Returns the bits of one word that belong to the channels of a colour write mask. */
    int bitsOf(int colorWriteMask, int word) {
        if ((colorWriteMask & 0xF) == 0xF || (hasSharedExponent() && (colorWriteMask & 7) != 0)) {
            return -1;
        }
        int bits = 0;
        for (Component component : format.components()) {
            int shift = component.offset() - 32 * word;
            if ((colorWriteMask >> component.channel().slot() & 1) != 0 && shift < 32 && shift + component.bits() > 0) {
                bits |= component.bits() >= 32 ? -1 : ((1 << component.bits()) - 1) << shift;
            }
        }
        return bits;
    }

    private boolean hasSharedExponent() {
        return format.name().startsWith("E5");
    }

    /** Encodes lanes of an integer format. Vulkan leaves values that do not fit undefined; they saturate. */
    void encode(int[][] colors, int[][] texels, int from, int end) {
        clear(texels, from, end);
        for (Component component : format.components()) {
            int[] values = colors[component.channel().slot()];
            NumericFormat numeric = component.numeric();
            for (int lane = from; lane < end; lane++) {
                long value = numeric.isSigned() ? values[lane] : Integer.toUnsignedLong(values[lane]);
                put(component, numeric.saturate(value, component.bits()), texels, lane);
            }
        }
    }

    void encode(float[][] colors, int[][] texels, int from, int end) {
        if (hasSharedExponent()) {
            for (int lane = from; lane < end; lane++) {
                texels[0][lane] = SmallFloats.toShared(colors[0][lane], colors[1][lane], colors[2][lane]);
            }
            return;
        }
        clear(texels, from, end);
        for (Component component : format.components()) {
            float[] values = colors[component.channel().slot()];
            int[] into = texels[component.offset() >> 5];
            int shift = component.offset() & 31;
            NumericFormat numeric = component.numeric();
            if (numeric == NumericFormat.UNORM && component.bits() <= 16) {
                encodeUnorm(values, (1 << component.bits()) - 1, shift, into, from, end);
            } else if (numeric == NumericFormat.SRGB) {
                for (int lane = from; lane < end; lane++) {
                    into[lane] |= Srgb.encode(values[lane]) << shift;
                }
            } else if (numeric == NumericFormat.SFLOAT && component.bits() == 16) {
                for (int lane = from; lane < end; lane++) {
                    into[lane] |= (Float.floatToFloat16(values[lane]) & 0xFFFF) << shift;
                }
            } else if (numeric == NumericFormat.SFLOAT && component.bits() == 32) {
                for (int lane = from; lane < end; lane++) {
                    into[lane] = Float.floatToRawIntBits(values[lane]);
                }
            } else {
                for (int lane = from; lane < end; lane++) {
                    put(component, component.encode(values[lane]), texels, lane);
                }
            }
        }
    }

    private static void encodeUnorm(float[] values, int most, int shift, int[] into, int from, int end) {
        float scale = most;
        for (int lane = from; lane < end; lane++) {
            into[lane] |= Math.min(Math.max((int) (values[lane] * scale + 0.5f), 0), most) << shift;
        }
    }

    /** Decodes the channels that a format of floats has, and leaves the others as they are. */
    void decode(int[][] texels, float[][] colors, int from, int end) {
        for (Component component : format.components()) {
            float[] into = colors[component.channel().slot()];
            int[] words = texels[component.offset() >> 5];
            int shift = component.offset() & 31;
            int most = -1 >>> -Math.min(component.bits(), 32);
            NumericFormat numeric = component.numeric();
            if (numeric == NumericFormat.UNORM && component.bits() <= 16) {
                decodeUnorm(words, most, shift, into, from, end);
            } else if (numeric == NumericFormat.SRGB) {
                for (int lane = from; lane < end; lane++) {
                    into[lane] = Srgb.toLinear(words[lane] >>> shift & 0xFF);
                }
            } else if (numeric == NumericFormat.SFLOAT && component.bits() == 16) {
                for (int lane = from; lane < end; lane++) {
                    into[lane] = Float.float16ToFloat((short) (words[lane] >>> shift));
                }
            } else if (hasSharedExponent()) {
                for (int lane = from; lane < end; lane++) {
                    into[lane] = SmallFloats.fromShared(words[lane] >>> shift & most, words[lane]);
                }
            } else {
                int[] high = component.bits() > 32 ? texels[(component.offset() >> 5) + 1] : null;
                for (int lane = from; lane < end; lane++) {
                    long raw = Integer.toUnsignedLong(words[lane] >>> shift & most);
                    into[lane] = (float) component.decode(high == null ? raw : raw | (long) high[lane] << 32);
                }
            }
        }
    }

    private static void decodeUnorm(int[] words, int most, int shift, float[] into, int from, int end) {
        float scale = most;
        for (int lane = from; lane < end; lane++) {
            into[lane] = (words[lane] >>> shift & most) / scale;
        }
    }

    private static void clear(int[][] texels, int from, int end) {
        for (int[] word : texels) {
            Arrays.fill(word, from, end, 0);
        }
    }

    /** Only a component of 64 bits spans two words. */
    private static void put(Component component, long raw, int[][] texels, int lane) {
        int word = component.offset() >> 5;
        texels[word][lane] |= (int) raw << component.offset();
        if (component.bits() > 32) {
            texels[word + 1][lane] = (int) (raw >>> 32);
        }
    }
}
