package dev.lanewise.compiler;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;
import java.nio.file.Path;
import java.util.Locale;

/**
 * Loads a shader in any language as a module whose locations are the user's files and lines. The module is not known to
 * be valid: that is {@link Validator}'s job. Failures are {@link LanewiseException}s.
 */
public final class ShaderLoader {
    private ShaderLoader() {}

    /** Loads a file, whose name gives its language. Any other name is taken for GLSL if a stage is given. */
    public static SpirvModule load(Path file, ShaderOptions options) {
        Language language = Language.of(file).orElse(null);
        if (language == Language.BINARY) {
            return SpirvModule.read(TextFiles.readBytes(file, SpirvModule.MAX_BYTES), file.toString());
        }
        byte[] bytes = TextFiles.readBytes(file, TextFiles.MAX_BYTES);
        if (startsWithMagicNumber(bytes)) {
            return SpirvModule.read(bytes, file.toString());
        }
        if (language == null && options.stage() == null) {
            throw LanewiseException.input(
                    Location.of(file.toString()),
                    "not a shader's name: it should end in .comp, .frag, .vert, .task, .mesh, .glsl, .hlsl, .spv or"
                            + " .spvasm; for GLSL under another name, give --stage");
        }
        SourceText source = new SourceText(file.toString(), 1, TextFiles.decode(bytes, file.toString()));
        return load(language == null ? Language.GLSL : language, source, options);
    }

    /** Loads a text, which may be part of a file. */
    public static SpirvModule load(Language language, SourceText source, ShaderOptions options) {
        if (language == Language.BINARY) {
            throw new IllegalArgumentException("a binary is not a text");
        }
        if (source.text().isBlank()) {
            throw LanewiseException.input(source.location(0), "the shader is empty");
        }
        try {
            if (language == Language.ASSEMBLY) {
                return NativeJob.run(source.location(0), calls -> Assembler.assemble(calls, source, options.target()));
            }
            int[] words = compile(new Compilation(language, source, withStage(language, source, options)));
            if (language == Language.HLSL) {
                WavePrefixes.exclude(words);
            }
            return Words.read(words, source.file());
        } catch (Native.Unavailable e) {
            throw LanewiseException.input(source.location(0), e.reason() + "; give the shader as a .spv file");
        }
    }

    /** glslang's HLSL front end crashes on some ordinary shaders, and a source with very large types may run away. */
    private static int[] compile(Compilation compilation) {
        SourceText source = compilation.source();
        boolean mayRunAway = NativeJob.run(source.location(0), _ -> SourceLimits.check(source, compilation.options()));
        int[] words =
                mayRunAway || compilation.language() == Language.HLSL ? CompilerProcess.compile(compilation) : null;
        return words != null ? words : NativeJob.run(source.location(0), compilation::run);
    }

    /** Fills in the stage from the file's name, or from a workgroup size. Leaves it out where a pragma gives it. */
    private static ShaderOptions withStage(Language language, SourceText source, ShaderOptions options) {
        Stage stage = options.stage() != null
                ? options.stage()
                : Stage.ofFile(source.file()).orElse(null);
        String text = source.text();
        if (stage != null || text.contains("shader_stage")) {
            return options.withStage(stage);
        }
        boolean hasWorkgroup = language == Language.HLSL
                ? text.toLowerCase(Locale.ROOT).contains("numthreads")
                : text.contains("local_size_") && !text.contains("_mesh_shader");
        if (!hasWorkgroup) {
            throw LanewiseException.input(
                    source.location(0),
                    "cannot tell the shader's stage: give --stage, or put it in the file's name, as in blur.frag."
                            + language.name().toLowerCase(Locale.ROOT));
        }
        return options.withStage(Stage.COMPUTE);
    }

    private static boolean startsWithMagicNumber(byte[] bytes) {
        return TextFiles.startsWith(bytes, 0x03, 0x02, 0x23, 0x07)
                || TextFiles.startsWith(bytes, 0x07, 0x23, 0x02, 0x03);
    }
}
