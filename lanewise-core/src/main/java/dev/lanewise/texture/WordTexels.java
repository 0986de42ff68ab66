package dev.lanewise.texture;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.Channel;
import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageOperation.Access;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.image.Srgb;
import dev.lanewise.memory.Storage;
import java.util.Arrays;

/**
 * Reads and writes the texels of many lanes in one image, where each component is a field of one aligned word. Words
 * move in one loop and are converted in another, most of which HotSpot vectorises.
 */
public final class WordTexels {
    private WordTexels() {}

    public static boolean suits(Format format) {
        return format.compression() == null
                && (format.bytes() <= 2 || format.bytes() % 4 == 0)
                && format.components().getFirst().bits() <= 32
                && !format.hasSharedExponent();
    }

    /** Returns the components that a shader sees: of depth and stencil, only the first. */
    private static int visible(Format format) {
        return format.isColor() ? format.components().size() : 1;
    }

    /** Loads one word of each lane's texel, with a texel of fewer bytes at its low end. A negative address gives 0. */
    private static void gather(Storage storage, int[] addresses, int word, int[] words, int from, int to) {
        for (int lane = from; lane < to; lane++) {
            int address = addresses[lane];
            words[lane] = address < 0 ? 0 : storage.word((address >> 2) + word) >>> (address << 3);
        }
    }

    /** Gives each lane its texel as floats. */
    static void read(Surface surface, int[] addresses, int[] words, float[][] rgba, int from, int to) {
        Format format = surface.format();
        int loaded = -1;
        for (int n = 0; n < visible(format); n++) {
            Component component = format.components().get(n);
            if (loaded != component.offset() / 32) {
                loaded = component.offset() / 32;
                gather(surface.storage(), addresses, loaded, words, from, to);
            }
            decode(component, words, rgba[component.channel().slot()], from, to);
        }
    }

    /** Sets the values that a format lacks, which {@link #read} leaves alone. */
    static void fillMissing(Format format, float[][] rgba, int from, int to) {
        for (int slot = 0; slot < 4; slot++) {
            if (!format.hasSlot(slot)) {
                Arrays.fill(rgba[slot], from, to, slot == 3 ? 1 : 0);
            }
        }
    }

    /** Gives each lane one value of its texel, of an integer format. */
    static void readIntegers(Surface surface, int[] addresses, int slot, int[] values, int from, int to) {
        Format format = surface.format();
        Component component = format.isColor()
                ? format.component(Channel.values()[slot])
                : slot == 0 ? format.components().getFirst() : null;
        if (component == null) {
            Arrays.fill(values, from, to, slot == 3 ? 1 : 0);
            return;
        }
        gather(surface.storage(), addresses, component.offset() / 32, values, from, to);
        int left = 32 - component.bits() - component.offset() % 32;
        int right = 32 - component.bits();
        int mask = component.numeric().isSigned() ? -1 : -1 >>> right;
        for (int lane = from; lane < to; lane++) {
            values[lane] = values[lane] << left >> right & mask;
        }
    }

    private static void decode(Component component, int[] words, float[] values, int from, int to) {
        int shift = component.offset() % 32;
        int bits = component.bits();
        int mask = -1 >>> (32 - bits);
        NumericFormat numeric = component.numeric();
        if (numeric == NumericFormat.UNORM) {
            decodeUnorm(words, shift, mask, values, from, to);
        } else if (numeric == NumericFormat.SRGB) {
            decodeSrgb(words, shift, values, from, to);
        } else if (numeric == NumericFormat.SFLOAT && bits == 32) {
            decodeFloats(words, values, from, to);
        } else if (numeric == NumericFormat.SFLOAT || numeric == NumericFormat.UFLOAT) {
            decodeHalves(words, shift, mask, Math.max(15 - bits, 0), values, from, to);
        } else {
            for (int lane = from; lane < to; lane++) {
                values[lane] = (float) component.decode(words[lane] >>> shift & mask);
            }
        }
    }

    private static void decodeUnorm(int[] words, int shift, int mask, float[] values, int from, int to) {
        float most = mask;
        for (int lane = from; lane < to; lane++) {
            values[lane] = (words[lane] >>> shift & mask) / most;
        }
    }

    private static void decodeSrgb(int[] words, int shift, float[] values, int from, int to) {
        for (int lane = from; lane < to; lane++) {
            values[lane] = Srgb.toLinear(words[lane] >>> shift & 0xFF);
        }
    }

    private static void decodeFloats(int[] words, float[] values, int from, int to) {
        for (int lane = from; lane < to; lane++) {
            values[lane] = Float.intBitsToFloat(words[lane]);
        }
    }

    /** An unsigned float is a half float without its sign and its {@code missing} low bits. */
    private static void decodeHalves(int[] words, int shift, int mask, int missing, float[] values, int from, int to) {
        for (int lane = from; lane < to; lane++) {
            values[lane] = Float.float16ToFloat((short) ((words[lane] >>> shift & mask) << missing));
        }
    }

    /** Writes the texel of a call's operands for each of some lanes that has an address. */
    static void write(Surface surface, int[] addresses, long[] lanes, Call call) {
        Format format = surface.format();
        int count = addresses.length;
        int[] words = Lookups.ofThread(count).words;
        for (int word = 0; 4 * word < format.bytes(); word++) {
            Arrays.fill(words, 0, count, 0);
            for (Component component : format.components()) {
                int operand = Access.VALUE + component.channel().slot();
                if (component.offset() / 32 == word && component.numeric().isInteger()) {
                    encode(component, call.ints(operand), words, count);
                } else if (component.offset() / 32 == word) {
                    encode(component, call.floats(operand), words, count);
                }
            }
            scatter(surface.storage(), addresses, lanes, 4 * word, Math.min(format.bytes(), 4), words);
        }
    }

    private static void encode(Component component, int[] values, int[] words, int count) {
        long keep = component.numeric().isSigned() ? -1 : 0xFFFFFFFFL;
        if (component.bits() == 32) {
            System.arraycopy(values, 0, words, 0, count);
            return;
        }
        for (int lane = 0; lane < count; lane++) {
            words[lane] |=
                    (int) component.numeric().saturate(values[lane] & keep, component.bits()) << component.offset();
        }
    }

    private static void encode(Component component, float[] values, int[] words, int count) {
        int shift = component.offset() % 32;
        if (component.numeric() == NumericFormat.UNORM && component.bits() == 8) {
            for (int lane = 0; lane < count; lane++) {
                words[lane] |= Math.min(Math.max((int) (values[lane] * 255.0 + 0.5), 0), 255) << shift;
            }
        } else if (component.bits() == 32) {
            for (int lane = 0; lane < count; lane++) {
                words[lane] = Float.floatToRawIntBits(values[lane]);
            }
        } else if (component.numeric() == NumericFormat.SFLOAT) {
            for (int lane = 0; lane < count; lane++) {
                words[lane] |= (Float.floatToFloat16(values[lane]) & 0xFFFF) << shift;
            }
        } else {
            for (int lane = 0; lane < count; lane++) {
                words[lane] |= (int) component.encode(values[lane]) << shift;
            }
        }
    }

    private static void scatter(Storage storage, int[] addresses, long[] lanes, int skipped, int bytes, int[] words) {
        for (int lane = 0; lane < addresses.length; lane++) {
            if (addresses[lane] >= 0 && Masks.get(lanes, lane)) {
                if (bytes == 4) {
                    storage.setWord((addresses[lane] + skipped) >> 2, words[lane]);
                } else {
                    storage.set(addresses[lane], bytes, words[lane]);
                }
            }
        }
    }
}
