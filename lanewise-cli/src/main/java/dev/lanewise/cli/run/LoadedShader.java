package dev.lanewise.cli.run;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.Stage;
import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.compiler.Validator;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Lowering;
import dev.lanewise.lower.Specialization;
import dev.lanewise.report.Finding;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.EntryPoints;
import dev.lanewise.spirv.SpirvModule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A shader file, compiled and found valid on a device that has every feature.
 *
 * @param warnings what the validator had to say all the same
 */
public record LoadedShader(SpirvModule module, SourceOptions options, List<Finding> warnings) {
    /** Throws the findings if the shader does not compile, or is validated and invalid. */
    public static LoadedShader load(String file, SourceOptions options, boolean validate) {
        SpirvModule module = ShaderLoader.load(Path.of(file), options.options());
        List<Finding> warnings = validate ? Validator.requireValid(module, ValidationOptions.allFeatures()) : List.of();
        return new LoadedShader(module, options, warnings);
    }

    /** Loads another stage's shader with the macros, folders and target of the first, but not its entry point or constants. */
    static LoadedShader loadSecond(String file, Stage stage, SourceOptions first, boolean validate) {
        SourceOptions own = new SourceOptions();
        own.stage = stage;
        own.defines = first.defines;
        own.includeFolders = first.includeFolders;
        own.targetEnv = first.targetEnv;
        return load(file, own, validate);
    }

    /** Returns the entry points that {@code --stage} leaves. */
    public List<EntryPoint> candidates() {
        List<EntryPoint> candidates = new ArrayList<>();
        for (EntryPoint entryPoint : module.entryPoints()) {
            if (options.stage == null || options.stage == stageOf(entryPoint)) {
                candidates.add(entryPoint);
            }
        }
        return candidates;
    }

    /** Returns the entry point that the options choose. */
    public EntryPoint entryPoint() {
        return EntryPoints.choose(module, candidates(), options.entry);
    }

    public Lowered lower(EntryPoint entryPoint) {
        return Lowering.lower(module, entryPoint, new Specialization(options.specialization, Map.of()));
    }

    private static @Nullable Stage stageOf(EntryPoint entryPoint) {
        return switch (entryPoint.model()) {
            case SpvExecutionModelGLCompute -> Stage.COMPUTE;
            case SpvExecutionModelVertex -> Stage.VERTEX;
            case SpvExecutionModelFragment -> Stage.FRAGMENT;
            case SpvExecutionModelTaskEXT, SpvExecutionModelTaskNV -> Stage.TASK;
            case SpvExecutionModelMeshEXT, SpvExecutionModelMeshNV -> Stage.MESH;
            default -> null;
        };
    }
}
