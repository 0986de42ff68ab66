package dev.lanewise.cli.option;

import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.Stage;
import dev.lanewise.compiler.TargetEnv;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that say how to compile and specialise a shader file. */
public final class SourceOptions {
    @Option(
            names = "--stage",
            paramLabel = "STAGE",
            converter = StageName.class,
            description = "comp, frag, vert, task or mesh, where the file's name does not tell.")
    public @Nullable Stage stage;

    @Option(names = "--entry", paramLabel = "NAME", description = "The entry point, where there are several.")
    public @Nullable String entry;

    @Option(names = "-D", paramLabel = "NAME[=VALUE]", description = "Define a preprocessor macro.")
    public List<String> defines = new ArrayList<>();

    @Option(names = "-I", paramLabel = "FOLDER", description = "Look for #include files here too.")
    public List<String> includeFolders = new ArrayList<>();

    @Option(
            names = "--target-env",
            paramLabel = "ENV",
            converter = TargetName.class,
            description = "Such as vulkan1.2 or spv1.6 (default: the lowest version that works).")
    public @Nullable TargetEnv targetEnv;

    @Option(
            names = "--spec",
            paramLabel = "ID|NAME=VALUE",
            description = "Set a specialization constant. The value subgroup-size follows the device.")
    public Map<String, String> specialization = new LinkedHashMap<>();

    public SourceOptions copy() {
        SourceOptions copy = new SourceOptions();
        copy.stage = stage;
        copy.entry = entry;
        copy.defines = defines;
        copy.includeFolders = includeFolders;
        copy.targetEnv = targetEnv;
        copy.specialization.putAll(specialization);
        return copy;
    }

    /** Returns what the compiler needs. A macro without a value is 1, as in a C compiler. */
    public ShaderOptions options() {
        ShaderOptions options =
                ShaderOptions.DEFAULT.withStage(stage).withEntry(entry).withTarget(targetEnv);
        for (String define : defines) {
            String[] parts = define.split("=", 2);
            options = options.withDefine(parts[0], parts.length == 1 ? "1" : parts[1]);
        }
        for (String folder : includeFolders) {
            options = options.withIncludeFolder(Path.of(folder));
        }
        return options;
    }

    /** Reads a stage's name or extension. */
    public static final class StageName implements ITypeConverter<Stage> {
        @Override
        public Stage convert(String text) {
            return Stage.parse(text)
                    .orElseThrow(() -> new TypeConversionException(
                            "'" + text + "' is not a stage, such as comp, frag, vert, task or mesh"));
        }
    }

    /** Reads a version of Vulkan or SPIR-V. */
    public static final class TargetName implements ITypeConverter<TargetEnv> {
        @Override
        public TargetEnv convert(String text) {
            return TargetEnv.parse(text)
                    .orElseThrow(() -> new TypeConversionException(
                            "'" + text + "' is not a target: vulkan1.0 to vulkan1.4, or spv1.0 to spv1.6"));
        }
    }
}
