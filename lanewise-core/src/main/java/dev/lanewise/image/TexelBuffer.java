package dev.lanewise.image;

import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;

/** Part of a buffer seen as a row of texels: a uniform or storage texel buffer. */
public record TexelBuffer(BufferRange range, Format format) implements Descriptor {
    public static TexelBuffer of(Storage storage, Format format) {
        return new TexelBuffer(BufferRange.of(storage), format);
    }

    public int texels() {
        return range.size() / format.bytes();
    }
}
