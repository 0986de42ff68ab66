package dev.lanewise.source;

import dev.lanewise.Shader;
import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.compiler.TargetEnv;
import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.compiler.Validator;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.SpirvModule;
import java.nio.file.Path;

/**
 * Compiles and validates compute shaders. Immutable, and safe to share between threads. Start from {@link #DEFAULT}.
 *
 * <p>The compiler is native code, so run the JVM with {@code --enable-native-access}.
 */
public final class ShaderCompiler {
    /** No macros, and the lowest version of SPIR-V under which a shader compiles and validates. */
    public static final ShaderCompiler DEFAULT = new ShaderCompiler(ShaderOptions.DEFAULT.withStage(Stage.COMPUTE));

    private final ShaderOptions options;

    private ShaderCompiler(ShaderOptions options) {
        this.options = options;
    }

    /** Returns a copy with one more macro. */
    public ShaderCompiler withDefine(String name, String value) {
        return new ShaderCompiler(options.withDefine(name, value));
    }

    /** Returns a copy in which {@code #include} also looks in this folder. */
    public ShaderCompiler withIncludeFolder(Path folder) {
        return new ShaderCompiler(options.withIncludeFolder(folder));
    }

    /** Returns a copy that starts shaders in this function, rather than in {@code main}. */
    public ShaderCompiler withEntryPoint(String name) {
        return new ShaderCompiler(options.withEntry(name));
    }

    /**
     * Returns a copy for one version, from {@code vulkan1.0} to {@code vulkan1.4} or {@code spv1.0} to {@code spv1.6}.
     *
     * @throws IllegalArgumentException if there is no such version
     */
    public ShaderCompiler withTarget(String version) {
        return new ShaderCompiler(options.withTarget(TargetEnv.parse(version)
                .orElseThrow(() -> new IllegalArgumentException("there is no target '" + version + "'"))));
    }

    /**
     * Loads a {@code .hlsl}, {@code .spv} or {@code .spvasm} file, or GLSL under any other name.
     *
     * @throws LanewiseException if the file is unreadable, does not compile or is invalid
     */
    public Shader compile(Path file) {
        return validated(ShaderLoader.load(file, options));
    }

    /**
     * Compiles a text.
     *
     * @param name what findings call it. It is HLSL if this ends in {@code .hlsl}, SPIR-V assembly if in {@code .spvasm},
     *     and otherwise GLSL.
     * @throws LanewiseException if the text does not compile or is invalid
     */
    public Shader compile(String name, String text) {
        Language language = Language.of(name)
                .filter(named -> named != Language.BINARY && !named.isExternal())
                .orElse(Language.GLSL);
        return validated(ShaderLoader.open(language, new SourceText(name, 1, text), options)
                .module());
    }

    private Shader validated(SpirvModule module) {
        Validator.requireValid(module, ValidationOptions.allFeatures());
        Shader shader = Shader.of(Storage.of(module.words()).toBytes(), module.file());
        return options.entry() == null ? shader : shader.withEntryPoint(options.entry());
    }
}
