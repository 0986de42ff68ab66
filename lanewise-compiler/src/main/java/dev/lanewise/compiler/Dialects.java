package dev.lanewise.compiler;

import dev.lanewise.compiler.dialect.Godot;
import dev.lanewise.compiler.dialect.Hlsl;
import dev.lanewise.compiler.dialect.OpenGl;
import dev.lanewise.compiler.dialect.Shadertoy;
import dev.lanewise.compiler.dialect.SourceScan;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.BoundVariable;
import dev.lanewise.spirv.SpirvModule;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Compiles a whole GLSL or HLSL file as the engine or API that it was written for would. */
final class Dialects {
    private Dialects() {}

    static ShaderFile compile(Language language, SourceText source, ShaderOptions options) {
        return language == Language.HLSL ? hlsl(source, options) : glsl(source, options);
    }

    /** Returns the names that {@code --entry} must choose between; none where the source has only one way in. */
    static List<String> entries(Language language, String text) {
        if (language == Language.HLSL) {
            Hlsl hlsl = new Hlsl(text);
            return hlsl.hasMain() || hlsl.kernels().size() < 2 ? List.of() : hlsl.kernels();
        }
        Godot godot = Godot.of(text);
        return godot == null || godot.versions().size() < 2
                ? List.of()
                : List.copyOf(godot.versions().keySet());
    }

    private static ShaderFile glsl(SourceText source, ShaderOptions options) {
        Godot godot = Godot.of(source.text());
        if (godot != null) {
            return godot(godot, source, options);
        } else if (Shadertoy.matches(source.text())) {
            SourceText whole = source.withText(Shadertoy.complete(source.text()));
            return openGl(whole, options.withStage(Stage.FRAGMENT), ShaderFile.Dialect.SHADERTOY);
        }
        try {
            SpirvModule module = ShaderLoader.load(Language.GLSL, source, options);
            return keepsBindings(module) ? ShaderFile.of(module) : separated(module, ShaderFile.Dialect.VULKAN);
        } catch (LanewiseException refusal) {
            // A shader with sets or push constants is Vulkan's, and the error is real.
            if (refusal.findings().stream().noneMatch(error -> OpenGl.allows(error.message()))
                    || isForVulkan(source.text())) {
                throw refusal;
            }
            return openGl(source, options, ShaderFile.Dialect.OPENGL);
        }
    }

    /** In a shader for Vulkan, descriptors of several types at one binding alias on purpose. */
    private static boolean keepsBindings(SpirvModule module) {
        List<BoundVariable> variables = BoundVariable.in(module);
        boolean distinct =
                variables.stream().map(BoundVariable::binding).distinct().count() == variables.size();
        return distinct || module.sources().values().stream().anyMatch(Dialects::isForVulkan);
    }

    private static boolean isForVulkan(String text) {
        return Pattern.compile("[(,]\\s*(?:set\\s*=|push_constant\\b)")
                .matcher(SourceScan.withoutComments(text))
                .find();
    }

    private static ShaderFile openGl(SourceText source, ShaderOptions options, ShaderFile.Dialect dialect) {
        return separated(ShaderLoader.load(Language.OPENGL_GLSL, source, options), dialect);
    }

    private static ShaderFile separated(SpirvModule module, ShaderFile.Dialect dialect) {
        BindingClasses classes = new BindingClasses(module, Language.GLSL);
        classes.separate();
        List<Finding> notes = new ArrayList<>(classes.notes());
        Map<String, String> initializers = new HashMap<>();
        if (dialect != ShaderFile.Dialect.VULKAN) {
            module.sources().values().forEach(text -> initializers.putAll(OpenGl.initializers(text)));
        }
        return new ShaderFile(classes.module(), dialect, Map.of(), initializers, notes);
    }

    private static ShaderFile godot(Godot godot, SourceText source, ShaderOptions options) {
        List<Stage> stages = godot.stages().stream()
                .flatMap(name -> Stage.parse(name).stream())
                .toList();
        Stage stage = options.stage() != null || stages.isEmpty() ? options.stage() : stages.getLast();
        if (stage == null || !stages.contains(stage)) {
            throw LanewiseException.input(
                    source.location(0), "the file has no section for this stage; it has " + godot.stages());
        }
        ShaderOptions own = options.withStage(stage).withEntry(null);
        Map<String, Map<String, String>> versions = godot.versions();
        if (!versions.isEmpty()) {
            String version = choose(List.copyOf(versions.keySet()), options.entry(), "versions", source);
            own = withDefaults(own, versions.getOrDefault(version, Map.of()));
        }
        Path project = ancestorHolding(source, "project.godot");
        String text = godot.section(stage.name().toLowerCase(Locale.ROOT));
        SourceText section = source.withText(text.replace("\"res://", "\""));
        SpirvModule module =
                ShaderLoader.load(Language.GLSL, section, project == null ? own : own.withIncludeFolder(project));
        return new ShaderFile(module, ShaderFile.Dialect.GODOT, Map.of(), Map.of(), List.of());
    }

    private static ShaderFile hlsl(SourceText source, ShaderOptions options) {
        Hlsl hlsl = new Hlsl(source.text());
        ShaderOptions own = options;
        boolean pixels = options.stage() == Stage.FRAGMENT
                || Stage.ofFile(source.file()).orElse(null) == Stage.FRAGMENT
                || hlsl.kernels().isEmpty();
        List<String> entries = pixels ? hlsl.pixelShaders() : hlsl.kernels();
        if (options.entry() == null && !hlsl.hasMain() && !entries.isEmpty()) {
            own = own.withEntry(choose(entries, null, "entry points", source));
        }
        String entry = Objects.requireNonNullElse(own.entry(), "main");
        if (options.stage() == null && hlsl.pixelShaders().contains(entry)) {
            own = own.withStage(Stage.FRAGMENT);
        }
        if (source.file().toLowerCase(Locale.ROOT).endsWith(".compute")) {
            own = forUnity(source, withDefaults(own, hlsl.macros(entry)));
        }
        SpirvModule module = ShaderLoader.load(Language.HLSL, source, own);
        BindingClasses classes = new BindingClasses(module, Language.HLSL);
        if (module.sources().values().stream().noneMatch(text -> text.contains("vk::binding"))) {
            classes.separate();
        }
        Map<String, String> written = new HashMap<>();
        module.sources().values().forEach(text -> written.putAll(new Hlsl(text).registers()));
        return new ShaderFile(
                classes.module(), ShaderFile.Dialect.VULKAN, classes.registers(written), Map.of(), classes.notes());
    }

    private static ShaderOptions forUnity(SourceText source, ShaderOptions options) {
        SourceText header = new SourceText("HLSLSupport.cginc", 1, Hlsl.UNITY_HEADER);
        ShaderOptions own = withDefaults(options, Map.of("SHADER_API_VULKAN", "1", "SHADER_STAGE_COMPUTE", "1"))
                .withStage(Stage.COMPUTE);
        if (options.includeFolders().stream().noneMatch(folder -> Files.exists(folder.resolve("UnityCG.cginc")))) {
            own = own.withVirtualFile("HLSLSupport.cginc", header).withVirtualFile("UnityCG.cginc", header);
        }
        Path project = ancestorHolding(source, "Assets");
        return project == null ? own : own.withIncludeFolder(project);
    }

    private static String choose(List<String> names, @Nullable String given, String plural, SourceText source) {
        if (given == null ? names.size() > 1 : !names.contains(given)) {
            throw LanewiseException.input(
                    source.location(0),
                    "choose one of the shader's " + plural + " with --entry: " + String.join(", ", names));
        }
        return given == null ? names.getFirst() : given;
    }

    /** Adds the macros that the user has not defined. */
    private static ShaderOptions withDefaults(ShaderOptions options, Map<String, String> macros) {
        ShaderOptions more = options;
        for (Map.Entry<String, String> macro : macros.entrySet()) {
            more = more.defines().containsKey(macro.getKey())
                    ? more
                    : more.withDefine(macro.getKey(), macro.getValue());
        }
        return more;
    }

    private static @Nullable Path ancestorHolding(SourceText source, String name) {
        for (File folder = new File(source.file()).getAbsoluteFile().getParentFile();
                folder != null;
                folder = folder.getParentFile()) {
            if (new File(folder, name).exists()) {
                return folder.toPath();
            }
        }
        return null;
    }
}
