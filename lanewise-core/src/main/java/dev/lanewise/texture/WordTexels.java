package dev.lanewise.texture;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.memory.Storage;
import java.util.Arrays;
import java.util.List;

/** Reads and writes of a whole batch in one image, for the commonest formats. Both return false for any other. */
final class WordTexels {
    private WordTexels() {}

    /** Gives every lane its texel, as {@link TexelReads} would. */
    static boolean read(Surface surface, int[] offsets, Call call) {
        Format format = surface.format();
        Storage storage = surface.storage();
        if (format.isUnorm8x4()) {
            for (Component component : format.components()) {
                readBytes(
                        storage,
                        offsets,
                        component.offset(),
                        call.floatResult(component.channel().slot()));
            }
        } else if (format.isFloat32()) {
            for (int slot = 0; slot < 4; slot++) {
                if (4 * slot < format.bytes()) {
                    readFloats(storage, offsets, slot, call.floatResult(slot));
                } else {
                    Arrays.fill(call.floatResult(slot), 0, offsets.length, slot == 3 ? 1 : 0);
                }
            }
        }
        return format.isUnorm8x4() || format.isFloat32();
    }

    private static void readBytes(Storage storage, int[] offsets, int shift, float[] values) {
        for (int lane = 0; lane < offsets.length; lane++) {
            int offset = offsets[lane];
            values[lane] = offset < 0 ? 0 : (storage.word(offset >> 2) >>> shift & 0xFF) / 255f;
        }
    }

    private static void readFloats(Storage storage, int[] offsets, int first, float[] values) {
        for (int lane = 0; lane < offsets.length; lane++) {
            int offset = offsets[lane];
            values[lane] = offset < 0 ? 0 : Float.intBitsToFloat(storage.word(first + (offset >> 2)));
        }
    }

    static boolean write(Surface surface, int[] offsets, long[] lanes, float[][] rgba) {
        Format format = surface.format();
        Storage storage = surface.storage();
        if (format.isUnorm8x4()) {
            writeBytes(storage, offsets, lanes, format.components(), rgba);
        } else if (format.isFloat32()) {
            for (int slot = 0; 4 * slot < format.bytes(); slot++) {
                writeFloats(storage, offsets, lanes, slot, rgba[slot]);
            }
        }
        return format.isUnorm8x4() || format.isFloat32();
    }

    private static void writeBytes(
            Storage storage, int[] offsets, long[] lanes, List<Component> components, float[][] rgba) {
        float[][] bytes = new float[4][];
        for (Component component : components) {
            bytes[component.offset() / 8] = rgba[component.channel().slot()];
        }
        float[] first = bytes[0];
        float[] second = bytes[1];
        float[] third = bytes[2];
        float[] fourth = bytes[3];
        for (int lane = 0; lane < offsets.length; lane++) {
            if (offsets[lane] >= 0 && Masks.get(lanes, lane)) {
                storage.setWord(
                        offsets[lane] >> 2,
                        Format.unorm8(first[lane])
                                | Format.unorm8(second[lane]) << 8
                                | Format.unorm8(third[lane]) << 16
                                | Format.unorm8(fourth[lane]) << 24);
            }
        }
    }

    private static void writeFloats(Storage storage, int[] offsets, long[] lanes, int first, float[] values) {
        for (int lane = 0; lane < offsets.length; lane++) {
            if (offsets[lane] >= 0 && Masks.get(lanes, lane)) {
                storage.setWord(first + (offsets[lane] >> 2), Float.floatToRawIntBits(values[lane]));
            }
        }
    }
}
