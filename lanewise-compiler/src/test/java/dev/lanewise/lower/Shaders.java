package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.compiler.TargetEnv;
import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.compiler.Validator;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.spirv.SpirvModule;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** Compiles, lowers and runs the shaders of these tests. */
final class Shaders {
    private static final ShaderOptions OPTIONS =
            ShaderOptions.DEFAULT.withStage(Stage.parse("comp").orElseThrow()).withTarget(TargetEnv.VULKAN_1_3);

    private Shaders() {}

    /** Compiles GLSL, whose first line is line 2: a version comes before it. */
    static SpirvModule glsl(String text) {
        return ShaderLoader.load(Language.GLSL, new SourceText("test.comp", 1, "#version 460\n" + text), OPTIONS);
    }

    static SpirvModule assembly(String text) {
        return ShaderLoader.load(Language.ASSEMBLY, new SourceText("test.spvasm", 1, text), OPTIONS);
    }

    /** Compiles or assembles a file that lies beside the tests. */
    static SpirvModule resource(String name) {
        Language language = Language.of(Path.of(name)).orElseThrow();
        return ShaderLoader.load(language, source(name), OPTIONS.withVirtualFile("check.glsl", source("check.glsl")));
    }

    /** Lowers a file that lies beside the tests, once the validator has accepted it. */
    static Lowered valid(String name) {
        SpirvModule module = resource(name);
        assertEquals(List.of(), Validator.validate(module, ValidationOptions.DEFAULT));
        return lower(module);
    }

    static Lowered lower(SpirvModule module) {
        return lower(module, Specialization.NONE);
    }

    static Lowered lower(SpirvModule module, Specialization specialization) {
        return Lowering.lower(module, module.entryPoints().getFirst(), specialization);
    }

    /** Runs workgroups along X, with buffers at bindings 0, 1 and so on. */
    static void run(Lowered shader, int groups, Settings settings, Storage... buffers) {
        Bindings bindings = new Bindings();
        for (int n = 0; n < buffers.length; n++) {
            bindings.bind(0, n, buffers[n]);
        }
        run(shader, groups, settings, bindings);
    }

    static void run(Lowered shader, int groups, Settings settings, Bindings bindings) {
        new ComputePipeline(shader, SubgroupControl.NONE)
                .dispatch(bindings, new Dim3(groups, 1, 1), Dim3.ZERO, settings);
    }

    /** Runs one workgroup on one buffer, and returns the buffer's words. */
    static int[] results(Lowered shader, int... words) {
        Storage buffer = Storage.of(words);
        run(shader, 1, Settings.DEFAULT, buffer);
        return buffer.toInts();
    }

    private static SourceText source(String name) {
        try (InputStream in = Shaders.class.getResourceAsStream(name)) {
            return new SourceText(name, 1, new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
