package dev.lanewise.memory;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/**
 * The bytes of one buffer, held as little-endian words because plain arrays are fast before the JVM has warmed up and
 * are what vector gathers read.
 */
public final class Storage {
    /** The largest buffer, in bytes. */
    public static final int MAX_BYTES = 2047 << 20;

    /** Spare words at both ends, so that a vector load with one lane in bounds stays inside the array. */
    public static final int PADDING = 76;

    private static final ValueLayout.OfInt WORD = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private final int[] words;
    private final int size;

    /** Creates {@code size} zero bytes. Callers refuse sizes past {@link #MAX_BYTES} with a message of their own. */
    public Storage(int size) {
        this.size = Objects.checkIndex(size, MAX_BYTES + 1);
        this.words = new int[(size + 3) / 4 + 2 * PADDING];
    }

    public static Storage of(byte[] bytes) {
        Storage storage = new Storage(bytes.length);
        int whole = bytes.length / 4;
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(storage.words, PADDING, whole);
        for (int at = 4 * whole; at < bytes.length; at++) {
            storage.set(at, 1, bytes[at]);
        }
        return storage;
    }

    public static Storage of(int... values) {
        Storage storage = new Storage(4 * values.length);
        System.arraycopy(values, 0, storage.words, PADDING, values.length);
        return storage;
    }

    public int size() {
        return size;
    }

    /** Returns the backing array, in which byte 0 lies in word {@link #PADDING}. */
    public int[] words() {
        return words;
    }

    /** Returns the {@code width} bytes at {@code offset}, zero-extended. No alignment is needed. */
    public long get(int offset, int width) {
        Objects.checkFromIndexSize(offset, width, size);
        if (width == 4 && offset % 4 == 0) {
            return Integer.toUnsignedLong(words[PADDING + offset / 4]);
        }
        long bits = 0;
        for (int at = offset + width - 1; at >= offset; at--) {
            bits = (bits << 8) | ((words[PADDING + at / 4] >>> (8 * (at % 4))) & 0xFF);
        }
        return bits;
    }

    /** Writes the low {@code width} bytes of {@code bits} at {@code offset}. Not atomic. */
    public void set(int offset, int width, long bits) {
        Objects.checkFromIndexSize(offset, width, size);
        if (width == 4 && offset % 4 == 0) {
            words[PADDING + offset / 4] = (int) bits;
            return;
        }
        for (int n = 0; n < width; n++) {
            int word = PADDING + (offset + n) / 4;
            int shift = 8 * ((offset + n) % 4);
            words[word] = (words[word] & ~(0xFF << shift)) | (((int) (bits >>> (8 * n)) & 0xFF) << shift);
        }
    }

    /** Replaces the contents with the first {@link #size} bytes of {@code source}. */
    public void copyFrom(MemorySegment source) {
        MemorySegment.copy(source, WORD, 0, words, PADDING, size / 4);
        for (int at = size & ~3; at < size; at++) {
            set(at, 1, source.get(ValueLayout.JAVA_BYTE, at));
        }
    }

    /** Writes the contents to the start of {@code target}. */
    public void copyTo(MemorySegment target) {
        MemorySegment.copy(words, PADDING, target, WORD, 0, size / 4);
        for (int at = size & ~3; at < size; at++) {
            target.set(ValueLayout.JAVA_BYTE, at, (byte) get(at, 1));
        }
    }

    public byte[] toBytes() {
        byte[] bytes = new byte[size];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(words, PADDING, size / 4);
        for (int at = size & ~3; at < size; at++) {
            bytes[at] = (byte) get(at, 1);
        }
        return bytes;
    }

    /** Returns the whole words. */
    public int[] toInts() {
        return Arrays.copyOfRange(words, PADDING, PADDING + size / 4);
    }

    public Storage copy() {
        Storage copy = new Storage(size);
        System.arraycopy(words, 0, copy.words, 0, words.length);
        return copy;
    }
}
