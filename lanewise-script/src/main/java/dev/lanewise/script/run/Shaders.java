package dev.lanewise.script.run;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.check.arithmetic.ArithmeticCheck;
import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.Optimizer;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.compiler.Validator;
import dev.lanewise.device.Device;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Lowering;
import dev.lanewise.lower.Specialization;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.script.model.Attached;
import dev.lanewise.script.model.Script;
import dev.lanewise.script.model.ShaderCode;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.sweep.grid.SweptShader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Compiles, validates and lowers a script's shaders, each only once. Used by one thread, before any run. */
final class Shaders {
    /** The device's {@code minSubgroupSize}: the least that has quads. */
    private static final int MIN_SUBGROUP_SIZE = 4;

    private final Script script;
    private final @Nullable ValidationOptions rules;
    private final boolean maintenance8;
    private final Map<String, SpirvModule> modules = new HashMap<>();
    private final Map<String, Lowered> lowered = new LinkedHashMap<>();
    private final Map<String, SweptShader> stages = new LinkedHashMap<>();
    private final List<Finding> warnings = new ArrayList<>();
    private ShaderOptions options = ShaderOptions.DEFAULT;

    /** Compiles every shader, used or not. {@code features} are those that the script requires. */
    Shaders(Script script, ValidationOptions features, boolean validate) {
        this.script = script;
        this.rules = validate ? features : null;
        this.maintenance8 = features.features().contains(ValidationOptions.Feature.MAINTENANCE8);
        script.virtualFiles().forEach((path, text) -> options = options.withVirtualFile(path, text));
        for (ShaderCode shader : script.shaders()) {
            if (!isHlsl(shader)) {
                module(shader, "main");
            }
        }
    }

    /** Returns what a pipeline asks of a stage's subgroups. */
    static SubgroupControl control(Attached attached) {
        Attached.Subgroups subgroups = attached.subgroups();
        int size = switch (subgroups.requiredSize()) {
            case Attached.Subgroups.MIN -> MIN_SUBGROUP_SIZE;
            case Attached.Subgroups.MAX -> Device.MAX_SUBGROUP_SIZE;
            default -> subgroups.requiredSize();
        };
        return new SubgroupControl(size, subgroups.full(), subgroups.varying());
    }

    /** Returns the same object for every use of a shader with the same entry point and constants. */
    Lowered lower(Attached attached) {
        List<String> passes = new ArrayList<>(attached.passes());
        passes.removeIf(flag -> !Optimizer.changesResults(flag));
        String key = attached.shader().name() + " " + attached.stage() + " " + attached.entryPoint() + " "
                + new TreeMap<>(attached.specialization()) + passes;
        Lowered shader = lowered.get(key);
        if (shader == null) {
            SpirvModule module = module(attached.shader(), attached.entryPoint());
            if (!passes.isEmpty()) {
                module = Optimizer.run(
                        module, passes, script.at(attached.shader().line()));
            }
            Specialization constants = new Specialization(Map.of(), attached.specialization());
            shader = Lowering.lower(module, entryPoint(module, attached), constants);
            shader = maintenance8 ? ArithmeticCheck.withMaintenance8(shader) : shader;
            lowered.put(key, shader);
        }
        stages.putIfAbsent(key + control(attached), new SweptShader(shader, control(attached)));
        return shader;
    }

    /** Returns each shader once for each thing that a pipeline asks of its subgroups. */
    List<SweptShader> stages() {
        return List.copyOf(stages.values());
    }

    /** Returns what validation found short of errors. */
    List<Finding> warnings() {
        return List.copyOf(warnings);
    }

    /** HLSL is compiled for one entry point, which is known only where the shader is attached. */
    private SpirvModule module(ShaderCode shader, String entryPoint) {
        String key = isHlsl(shader) ? shader.name() + " " + entryPoint : shader.name();
        SpirvModule module = modules.get(key);
        if (module == null) {
            ShaderOptions own = options.withStage(shader.stage())
                    .withTarget(shader.target())
                    .withEntry(isHlsl(shader) ? entryPoint : null);
            module = switch (shader.body()) {
                case ShaderCode.Text(Language language, SourceText source) -> ShaderLoader.load(language, source, own);
                case ShaderCode.Binary(String file, byte[] bytes) -> binary(shader, file, bytes);
                case ShaderCode.Packed(byte[] bytes) ->
                    SpirvModule.read(bytes, script.file())
                            .relocated((_, known) -> known.line() > 0 ? known : script.at(shader.line()));
            };
            validate(module);
            modules.put(key, module);
        }
        return module;
    }

    private SpirvModule binary(ShaderCode shader, String file, byte[] bytes) {
        SpirvModule module = SpirvModule.read(bytes, file);
        return file.equals(script.file()) ? module.relocated((_, _) -> script.at(shader.line())) : module;
    }

    private void validate(SpirvModule module) {
        if (rules != null) {
            try {
                warnings.addAll(Validator.requireValid(module, rules));
            } catch (LanewiseException e) {
                throw new LanewiseException(
                        e.findings().stream().map(DeviceSupport::inScriptTerms).toList());
            }
        }
    }

    private EntryPoint entryPoint(SpirvModule module, Attached attached) {
        List<Integer> models = models(attached);
        List<String> others = new ArrayList<>();
        for (EntryPoint entryPoint : module.entryPoints()) {
            if (models.contains(entryPoint.model())) {
                if (entryPoint.name().equals(attached.entryPoint())) {
                    return entryPoint;
                }
                others.add(entryPoint.name());
            }
        }
        throw LanewiseException.input(
                script.at(attached.line()),
                "the shader has no " + attached.stage().name().toLowerCase(Locale.ROOT) + " entry point '"
                        + attached.entryPoint() + "'" + (others.isEmpty() ? "" : "; it has " + others));
    }

    private List<Integer> models(Attached attached) {
        return switch (attached.stage()) {
            case COMPUTE -> List.of(SpvExecutionModelGLCompute);
            case VERTEX -> List.of(SpvExecutionModelVertex);
            case FRAGMENT -> List.of(SpvExecutionModelFragment);
            case TASK -> List.of(SpvExecutionModelTaskEXT, SpvExecutionModelTaskNV);
            case MESH -> List.of(SpvExecutionModelMeshEXT, SpvExecutionModelMeshNV);
            default ->
                throw LanewiseException.unsupported(
                        script.at(attached.line()),
                        attached.stage().name().toLowerCase(Locale.ROOT).replace('_', ' ') + " shaders");
        };
    }

    private static boolean isHlsl(ShaderCode shader) {
        return shader.body() instanceof ShaderCode.Text text && text.language() == Language.HLSL;
    }
}
