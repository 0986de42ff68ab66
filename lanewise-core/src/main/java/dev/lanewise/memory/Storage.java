package dev.lanewise.memory;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Objects;

/**
 * Up to {@link #MAX_BYTES} of little-endian native memory: its own, freed when it is collected, or a part of a larger
 * allocation. Two storages may share bytes, so {@link #address} and not identity says whether they alias. It starts on
 * a word, and the rest of its last word may be read.
 *
 * <p>Access goes through direct buffers, which unlike memory segments are quick before the JVM has warmed up.
 */
public final class Storage {
    /** The largest storage, in bytes. */
    public static final int MAX_BYTES = 2047 << 20;

    /** Own memory starts on a cache line, as the widest vectors want. */
    private static final int ALIGNMENT = 64;

    private static final byte[] ZEROS = new byte[4096];

    private final ByteBuffer bytes;
    private final IntBuffer words;
    private final FloatBuffer floats;
    private final int size;

    /** Creates {@code size} zero bytes. Callers refuse sizes past {@link #MAX_BYTES} with a message of their own. */
    public Storage(int size) {
        this(allocate(Objects.checkIndex(size, MAX_BYTES + 1)), size);
    }

    private Storage(ByteBuffer bytes, int size) {
        this.bytes = bytes.order(ByteOrder.LITTLE_ENDIAN);
        this.words = bytes.asIntBuffer();
        this.floats = bytes.asFloatBuffer();
        this.size = size;
    }

    private static ByteBuffer allocate(int size) {
        ByteBuffer block = ByteBuffer.allocateDirect(wholeWords(size) + ALIGNMENT);
        return block.slice(-block.alignmentOffset(0, ALIGNMENT) & (ALIGNMENT - 1), wholeWords(size));
    }

    private static int wholeWords(int size) {
        return (size + 3) & ~3;
    }

    /** Returns a part of native memory, which must outlive it and hold the whole of its last word. */
    public static Storage over(MemorySegment memory, long offset, int size) {
        if ((memory.address() + offset) % 4 != 0) {
            throw new IllegalArgumentException("a storage must start on a word, not at offset " + offset);
        }
        Objects.checkIndex(size, MAX_BYTES + 1);
        return new Storage(memory.asSlice(offset, wholeWords(size)).asByteBuffer(), size);
    }

    public static Storage of(byte[] values) {
        Storage storage = new Storage(values.length);
        storage.bytes.put(0, values);
        return storage;
    }

    public static Storage of(int... values) {
        Storage storage = new Storage(4 * values.length);
        storage.words.put(0, values);
        return storage;
    }

    public int size() {
        return size;
    }

    /** Returns the bytes. The segment keeps own memory alive. */
    public MemorySegment segment() {
        return MemorySegment.ofBuffer(bytes).asSlice(0, size);
    }

    /** Returns where byte 0 lies in this process. It is valid only while this storage is reachable. */
    public long address() {
        return MemorySegment.ofBuffer(bytes).address();
    }

    public int word(int index) {
        return words.get(index);
    }

    public void setWord(int index, int bits) {
        words.put(index, bits);
    }

    public void readWords(int index, int[] into, int at, int count) {
        words.get(index, into, at, count);
    }

    public void readWords(int index, float[] into, int at, int count) {
        floats.get(index, into, at, count);
    }

    public void writeWords(int index, int[] from, int at, int count) {
        words.put(index, from, at, count);
    }

    public void readBytes(int offset, byte[] into, int at, int count) {
        bytes.get(offset, into, at, count);
    }

    /** Returns the {@code width} bytes at {@code offset}, zero-extended. No alignment is needed. */
    public long get(int offset, int width) {
        Objects.checkFromIndexSize(offset, width, size);
        if (width == 4) {
            return Integer.toUnsignedLong(bytes.getInt(offset));
        }
        long bits = 0;
        for (int at = offset + width - 1; at >= offset; at--) {
            bits = (bits << 8) | (bytes.get(at) & 0xFF);
        }
        return bits;
    }

    /** Writes the low {@code width} bytes of {@code bits} at {@code offset}, and touches no others. */
    public void set(int offset, int width, long bits) {
        Objects.checkFromIndexSize(offset, width, size);
        if (width == 4) {
            bytes.putInt(offset, (int) bits);
        } else if (width == 2) {
            bytes.putShort(offset, (short) bits);
        } else {
            for (int n = 0; n < width; n++) {
                bytes.put(offset + n, (byte) (bits >>> (8 * n)));
            }
        }
    }

    public int volatileWord(int index) {
        return (int) Atomic.WORDS.getVolatile(bytes, 4 * index);
    }

    public boolean compareAndSetWord(int index, int expected, int bits) {
        return Atomic.WORDS.compareAndSet(bytes, 4 * index, expected, bits);
    }

    public int getAndAddWord(int index, int addend) {
        return (int) Atomic.WORDS.getAndAdd(bytes, 4 * index, addend);
    }

    /** Returns the two words from {@code index} as one number. Atomic where they are aligned as one. */
    public long volatileLong(int index) {
        return isAligned(index) ? (long) Atomic.LONGS.getVolatile(bytes, 4 * index) : bytes.getLong(4 * index);
    }

    /** Replaces the two words from {@code index}. Where they are not aligned as one, it is atomic only to its kind. */
    public boolean compareAndSetLong(int index, long expected, long bits) {
        if (isAligned(index)) {
            return Atomic.LONGS.compareAndSet(bytes, 4 * index, expected, bits);
        }
        synchronized (Storage.class) {
            boolean same = bytes.getLong(4 * index) == expected;
            if (same) {
                bytes.putLong(4 * index, bits);
            }
            return same;
        }
    }

    private boolean isAligned(int index) {
        return bytes.alignmentOffset(4 * index, 8) == 0;
    }

    /** Copies {@code count} bytes to {@code target}, which may overlap them. */
    public void copyTo(int offset, Storage target, int targetOffset, int count) {
        target.bytes.put(targetOffset, bytes, offset, count);
    }

    /** Replaces the contents with the first {@link #size} bytes of {@code source}. */
    public void copyFrom(MemorySegment source) {
        MemorySegment.copy(source, 0, segment(), 0, size);
    }

    /** Writes the contents to the start of {@code target}. */
    public void copyTo(MemorySegment target) {
        MemorySegment.copy(segment(), 0, target, 0, size);
    }

    /** Zeroes every word. */
    public void clear() {
        for (int at = 0; at < bytes.capacity(); at += ZEROS.length) {
            bytes.put(at, ZEROS, 0, Math.min(ZEROS.length, bytes.capacity() - at));
        }
    }

    public boolean hasSameBytes(Storage other) {
        return bytes.slice(0, size).equals(other.bytes.slice(0, other.size));
    }

    public byte[] toBytes() {
        byte[] values = new byte[size];
        bytes.get(0, values);
        return values;
    }

    /** Returns the whole words. */
    public int[] toInts() {
        int[] values = new int[size / 4];
        words.get(0, values);
        return values;
    }

    public Storage copy() {
        Storage copy = new Storage(size);
        copyTo(0, copy, 0, size);
        return copy;
    }

    /** A class of its own, as making the handles takes milliseconds. */
    private static final class Atomic {
        static final VarHandle WORDS = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
        static final VarHandle LONGS = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    }
}
