package dev.lanewise.driver.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.lwjgl.system.MemoryUtil.memByteBuffer;
import static org.lwjgl.system.MemoryUtil.memGetInt;
import static org.lwjgl.system.MemoryUtil.memGetLong;
import static org.lwjgl.system.MemoryUtil.memUTF8;

import dev.lanewise.driver.session.InvalidUsage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.lwjgl.system.Struct;

/** Reads and writes what a program points at. */
public final class Pointers {
    private Pointers() {}

    /** Returns the elements of an array, each read from its address. Structures are valid only during the call. */
    public static <T> List<T> list(int count, long array, int stride, LongFunction<T> reader) {
        if (count == 0) {
            return List.of();
        }
        if (count < 0) {
            throw new InvalidUsage(null, "an array is said to have " + Integer.toUnsignedString(count) + " elements");
        }
        require(array);
        List<T> elements = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            elements.add(reader.apply(array + (long) n * stride));
        }
        return elements;
    }

    public static List<Integer> ints(int count, long array) {
        return list(count, array, Integer.BYTES, at -> memGetInt(at));
    }

    public static List<Long> longs(int count, long array) {
        return list(count, array, Long.BYTES, at -> memGetLong(at));
    }

    /** Returns the pointer that is a member of a structure, given that member's offset. */
    public static long member(Struct<?> struct, int offset) {
        return memGetLong(struct.address() + offset);
    }

    /** Returns a copy of some bytes. */
    public static byte[] bytes(long address, int size) {
        byte[] bytes = new byte[size];
        if (size > 0) {
            memByteBuffer(require(address), size).get(bytes);
        }
        return bytes;
    }

    /** Returns a string, which is empty for null. */
    public static String string(long address) {
        return address == 0 ? "" : memUTF8(address);
    }

    /** Writes a string into an array of {@code size} chars, cut short if need be. */
    public static void putString(long address, int size, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        memByteBuffer(address, size)
                .put(bytes, 0, Math.min(bytes.length, size - 1))
                .put((byte) 0);
    }

    /** Returns a pointer that may not be null. */
    public static long require(long address) {
        if (address == 0) {
            throw new InvalidUsage(null, "a pointer that is required is NULL");
        }
        return address;
    }
}
