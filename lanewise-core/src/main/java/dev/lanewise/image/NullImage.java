package dev.lanewise.image;

import dev.lanewise.memory.Descriptor;

/** A null descriptor of an image or a texel buffer: reads and queries give zero and writes are dropped, by design. */
public enum NullImage implements Descriptor {
    INSTANCE
}
