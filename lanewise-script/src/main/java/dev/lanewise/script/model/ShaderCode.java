package dev.lanewise.script.model;

import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.compiler.TargetEnv;
import org.jspecify.annotations.Nullable;

/**
 * A shader as a script gives it.
 *
 * @param stage null for a {@code multi} module, whose stages are named where it is attached
 * @param target null if none is named
 */
public record ShaderCode(
        int line,
        String name,
        @Nullable Stage stage,
        Body body,
        @Nullable TargetEnv target) {
    /** The source or the module. */
    public sealed interface Body {}

    /** Text in the script, or in a file that it names. */
    public record Text(Language language, SourceText source) implements Body {}

    /** A SPIR-V module, which findings place in {@code file}. */
    public record Binary(String file, byte[] bytes) implements Body {}

    /** A SPIR-V module in the script, which keeps the source lines that it has. */
    public record Packed(byte[] bytes) implements Body {}
}
