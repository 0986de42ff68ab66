package dev.lanewise.script.model;

import dev.lanewise.image.ImageShape;
import org.jspecify.annotations.Nullable;

/**
 * A {@code BUFFER} or {@code IMAGE}. Any buffer may be bound in several ways, and all of them see the same bytes.
 *
 * @param size in bytes, at the start of the script
 * @param shape the extents that it was declared with or has as an attachment, or null if there are none
 */
public record Buffer(
        int line,
        String name,
        DataType type,
        int size,
        @Nullable ImageShape shape,
        Contents contents) {}
