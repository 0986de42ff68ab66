package dev.lanewise.compiler;

import dev.lanewise.report.Finding;
import dev.lanewise.spirv.BoundVariable;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;
import java.util.Map;

/**
 * A compiled shader file, with what its source says and SPIR-V does not.
 *
 * @param registers the variables that a user may name by an HLSL register, such as {@code u0} or {@code 1:t2}
 * @param initializers of plain uniforms, by name, as lists of numbers; empty for one that could not be read
 * @param notes what the user should know about how it was compiled
 */
public record ShaderFile(
        SpirvModule module,
        Dialect dialect,
        Map<String, BoundVariable> registers,
        Map<String, String> initializers,
        List<Finding> notes) {
    /** Whose conventions a source follows, where that matters after compiling. */
    public enum Dialect {
        VULKAN,
        /** Its entries are versions of one {@code main}. */
        GODOT,
        OPENGL,
        SHADERTOY
    }

    static ShaderFile of(SpirvModule module) {
        return new ShaderFile(module, Dialect.VULKAN, Map.of(), Map.of(), List.of());
    }
}
