package dev.lanewise.cli.bind;

import static org.lwjgl.util.spvc.Spv.SpvDecorationSpecId;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.compiler.ShaderFile;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.Stage;
import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.compiler.Validator;
import dev.lanewise.device.Device;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Lowering;
import dev.lanewise.lower.Specialization;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.EntryPoints;
import dev.lanewise.spirv.SpirvModule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A shader file, compiled and found valid on a device that has every feature.
 *
 * @param warnings what the compiler and the validator had to say all the same
 */
public record LoadedShader(ShaderFile file, SourceOptions options, List<Finding> warnings) {
    /** As the value of {@code --spec}, the subgroup size of the device that the shader runs on. */
    public static final String SUBGROUP_SIZE = "subgroup-size";

    /** Throws the findings if the shader does not compile, or is validated and invalid. */
    public static LoadedShader load(String path, SourceOptions options, boolean validate) {
        ShaderFile file = ShaderLoader.open(Path.of(path), options.options());
        List<Finding> warnings = new ArrayList<>(file.notes());
        if (validate) {
            warnings.addAll(Validator.requireValid(file.module(), ValidationOptions.allFeatures()));
        }
        return new LoadedShader(file, options, warnings);
    }

    public SpirvModule module() {
        return file.module();
    }

    public LoadedShader with(SourceOptions changed) {
        return new LoadedShader(file, changed, warnings);
    }

    /** Loads another stage's shader with the macros, folders and target of the first, but not its entry point or constants. */
    public static LoadedShader loadSecond(String file, Stage stage, SourceOptions first, boolean validate) {
        SourceOptions own = first.copy();
        own.stage = stage;
        own.entry = null;
        own.specialization.clear();
        return load(file, own, validate);
    }

    /** Returns the entry points that {@code --stage} leaves. */
    public List<EntryPoint> candidates() {
        List<EntryPoint> candidates = new ArrayList<>();
        for (EntryPoint entryPoint : module().entryPoints()) {
            if (options.stage == null || options.stage == stageOf(entryPoint)) {
                candidates.add(entryPoint);
            }
        }
        return candidates;
    }

    /** Returns the names of the entry points that can run, if there are several and none is {@code main}. */
    public List<String> rivalEntryPoints() {
        List<String> names = candidates().stream()
                .filter(entryPoint -> stageOf(entryPoint) != null && stageOf(entryPoint) != Stage.VERTEX)
                .map(EntryPoint::name)
                .distinct()
                .toList();
        return candidates().size() < 2 || names.contains("main") ? List.of() : names;
    }

    /** Returns the entry point that the options choose. */
    public EntryPoint entryPoint() {
        return EntryPoints.choose(
                module(), candidates(), file.dialect() == ShaderFile.Dialect.GODOT ? null : options.entry);
    }

    public Lowered lower(EntryPoint entryPoint) {
        return lower(entryPoint, Device.DEFAULT.subgroupSize());
    }

    /** Lowers for a device of this subgroup size, which constants may follow. */
    public Lowered lower(EntryPoint entryPoint, int subgroupSize) {
        Map<String, String> texts = new LinkedHashMap<>();
        options.specialization.forEach((key, value) -> {
            if (!isUnknownId(key)) {
                texts.put(key, isSubgroupSize(value) ? Integer.toString(subgroupSize) : value);
            }
        });
        return Lowering.lower(module(), entryPoint, new Specialization(texts, Map.of()));
    }

    public boolean followsSubgroupSize() {
        return options.specialization.values().stream().anyMatch(LoadedShader::isSubgroupSize);
    }

    private static boolean isSubgroupSize(String value) {
        return value.matches("(?i)(gl_)?subgroup([-_]?size)?");
    }

    /** Returns a warning for each id that the module lacks. Vulkan ignores those, and programs share one list among shaders. */
    public List<Finding> unknownConstants() {
        return options.specialization.keySet().stream()
                .filter(this::isUnknownId)
                .map(id -> Finding.of(
                        Kind.INPUT,
                        Severity.WARNING,
                        Location.of("--spec " + id),
                        "the shader has no specialization constant " + id + ", so it is ignored"))
                .toList();
    }

    private boolean isUnknownId(String key) {
        return key.matches("\\d{1,10}")
                && module().globals().stream()
                        .map(global -> module().decoration(global.resultId(), SpvDecorationSpecId))
                        .noneMatch(id -> id != null && Integer.toUnsignedLong(id.value()) == Long.parseLong(key));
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
