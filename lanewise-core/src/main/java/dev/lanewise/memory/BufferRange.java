package dev.lanewise.memory;

import java.util.Objects;

/** The part of a buffer that a shader sees. {@code offset} is a multiple of 4; both numbers count bytes. */
public record BufferRange(Storage storage, int offset, int size) implements Descriptor {
    /** A null descriptor: reads give zero and writes are dropped, by design. */
    public static final BufferRange NULL = of(new Storage(0));

    public BufferRange {
        Objects.checkFromIndexSize(offset, size, storage.size());
        if (offset % 4 != 0) {
            throw new IllegalArgumentException("a buffer's offset must be a multiple of 4, not " + offset);
        }
    }

    public static BufferRange of(Storage storage) {
        return new BufferRange(storage, 0, storage.size());
    }
}
