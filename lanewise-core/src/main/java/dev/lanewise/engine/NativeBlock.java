package dev.lanewise.engine;

import dev.lanewise.ir.Type;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;

/** Zeroed native memory on a cache line, which copies to and from the engine's arrays. It is freed when collected. */
final class NativeBlock {
    final ByteBuffer bytes;
    final long address;

    private final IntBuffer ints;
    private final FloatBuffer floats;
    private final LongBuffer longs;
    private final DoubleBuffer doubles;

    NativeBlock(int size) {
        this.bytes = ByteBuffer.allocateDirect(size + 128).alignedSlice(64).order(ByteOrder.nativeOrder());
        this.address = MemorySegment.ofBuffer(bytes).address();
        this.ints = bytes.asIntBuffer();
        this.floats = bytes.asFloatBuffer();
        this.longs = bytes.asLongBuffer();
        this.doubles = bytes.asDoubleBuffer();
    }

    /** Fills one of the arrays of {@link Lanes}. */
    void read(int offset, Type type, Object array) {
        switch (type) {
            case BOOL, I64 -> longs.get(offset / 8, (long[]) array);
            case I32 -> ints.get(offset / 4, (int[]) array);
            case F32 -> floats.get(offset / 4, (float[]) array);
            case F64 -> doubles.get(offset / 8, (double[]) array);
        }
    }

    void write(int offset, Type type, Object array) {
        switch (type) {
            case BOOL, I64 -> longs.put(offset / 8, (long[]) array);
            case I32 -> ints.put(offset / 4, (int[]) array);
            case F32 -> floats.put(offset / 4, (float[]) array);
            case F64 -> doubles.put(offset / 8, (double[]) array);
        }
    }

    /** Returns a scalar in the form of a constant's bits. */
    long scalar(int offset, Type type) {
        return type.width() == 8 ? bytes.getLong(offset) : bytes.getInt(offset);
    }
}
