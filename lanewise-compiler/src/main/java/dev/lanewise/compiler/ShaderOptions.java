package dev.lanewise.compiler;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to compile a shader. Start from {@link #DEFAULT}.
 *
 * @param stage the stage, or null to take it from the file's name or content
 * @param entry the function that an HLSL shader starts in, or null for {@code main}
 * @param defines macros and their values
 * @param includeFolders where {@code #include} looks, in order
 * @param virtualFiles texts that {@code #include} finds before any file, by their paths
 * @param target the version, or null for the lowest under which the shader compiles and validates
 */
public record ShaderOptions(
        @Nullable Stage stage,
        @Nullable String entry,
        Map<String, String> defines,
        List<Path> includeFolders,
        Map<String, SourceText> virtualFiles,
        @Nullable TargetEnv target) {
    /** Nothing given. */
    public static final ShaderOptions DEFAULT = new ShaderOptions(null, null, Map.of(), List.of(), Map.of(), null);

    /** Copies the collections. */
    public ShaderOptions {
        defines = Map.copyOf(defines);
        includeFolders = List.copyOf(includeFolders);
        virtualFiles = Map.copyOf(virtualFiles);
    }

    /** Returns a copy for another stage. */
    public ShaderOptions withStage(@Nullable Stage stage) {
        return new ShaderOptions(stage, entry, defines, includeFolders, virtualFiles, target);
    }

    /** Returns a copy with another entry point. */
    public ShaderOptions withEntry(@Nullable String entry) {
        return new ShaderOptions(stage, entry, defines, includeFolders, virtualFiles, target);
    }

    /** Returns a copy with one more macro, whose value may be empty. */
    public ShaderOptions withDefine(String name, String value) {
        Map<String, String> more = new HashMap<>(defines);
        more.put(name, value);
        return new ShaderOptions(stage, entry, more, includeFolders, virtualFiles, target);
    }

    /** Returns a copy with one more folder to include from. */
    public ShaderOptions withIncludeFolder(Path folder) {
        List<Path> more = new ArrayList<>(includeFolders);
        more.add(folder);
        return new ShaderOptions(stage, entry, defines, more, virtualFiles, target);
    }

    /** Returns a copy in which including {@code path} gives {@code text}. */
    public ShaderOptions withVirtualFile(String path, SourceText text) {
        Map<String, SourceText> more = new HashMap<>(virtualFiles);
        more.put(Includes.canonical(path), text);
        return new ShaderOptions(stage, entry, defines, includeFolders, more, target);
    }

    /** Returns a copy for another version. */
    public ShaderOptions withTarget(@Nullable TargetEnv target) {
        return new ShaderOptions(stage, entry, defines, includeFolders, virtualFiles, target);
    }
}
