package dev.lanewise.lower;

import dev.lanewise.ir.Shape;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvType;

/**
 * A descriptor or push constant block that an entry point uses.
 *
 * @param count 1, the length of a descriptor array, or 0 for a runtime array
 * @param name the variable's name; empty for a block without an instance name
 * @param blockName the name of a buffer's structure, else empty
 * @param size of a buffer, in bytes, without any runtime array
 * @param type the type of one descriptor
 */
public record Resource(
        Resource.Kind kind,
        int set,
        int binding,
        int count,
        String name,
        String blockName,
        Shape shape,
        int size,
        boolean readOnly,
        SpirvType type,
        Location location) {
    /** Vulkan's descriptor types, and push constants. */
    public enum Kind {
        UNIFORM_BUFFER,
        STORAGE_BUFFER,
        PUSH_CONSTANT,
        SAMPLER,
        SAMPLED_IMAGE,
        COMBINED_IMAGE_SAMPLER,
        STORAGE_IMAGE,
        UNIFORM_TEXEL_BUFFER,
        STORAGE_TEXEL_BUFFER,
        INPUT_ATTACHMENT
    }

    public boolean isBuffer() {
        return kind == Kind.UNIFORM_BUFFER || kind == Kind.STORAGE_BUFFER;
    }
}
