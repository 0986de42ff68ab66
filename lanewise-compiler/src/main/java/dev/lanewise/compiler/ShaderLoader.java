package dev.lanewise.compiler;

import dev.lanewise.compiler.dialect.SourceScan;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * Loads a shader in any language as a module whose locations are the user's files and lines. The module is not known to
 * be valid: that is {@link Validator}'s job. Failures are {@link LanewiseException}s.
 */
public final class ShaderLoader {
    private ShaderLoader() {}

    /** Returns the module of {@link #open(Path, ShaderOptions)}. */
    public static SpirvModule load(Path file, ShaderOptions options) {
        return open(file, options).module();
    }

    /** Loads a file, whose name gives its language. Any other name is taken for GLSL if a stage is given. */
    public static ShaderFile open(Path file, ShaderOptions options) {
        Language language = Language.of(file).orElse(null);
        if (language == Language.BINARY) {
            return ShaderFile.of(SpirvModule.read(TextFiles.readBytes(file, SpirvModule.MAX_BYTES), file.toString()));
        }
        byte[] bytes = TextFiles.readBytes(file, TextFiles.MAX_BYTES);
        if (startsWithMagicNumber(bytes)) {
            return ShaderFile.of(SpirvModule.read(bytes, file.toString()));
        }
        if (language == null && options.stage() == null) {
            throw LanewiseException.input(
                    Location.of(file.toString()),
                    "not a shader's name: it should end in .comp, .frag, .vert, .task, .mesh, .glsl, .hlsl, .compute,"
                            + " .wgsl, .slang, .spv or .spvasm; for GLSL under another name, give --stage");
        }
        if (language != null && language.isExternal()) {
            String path = Objects.requireNonNullElse(System.getenv("PATH"), "");
            return ShaderFile.of(ExternalCompiler.compile(language, file, options, path));
        }
        SourceText source = new SourceText(file.toString(), 1, TextFiles.decode(bytes, file.toString()));
        return open(language == null ? Language.GLSL : language, source, options);
    }

    /** Loads the whole text of a GLSL, HLSL or assembly file, in whichever dialect it is written. */
    public static ShaderFile open(Language language, SourceText source, ShaderOptions options) {
        return language == Language.ASSEMBLY
                ? ShaderFile.of(load(language, source, options))
                : Dialects.compile(language, source, options);
    }

    /** Returns the names between which a source must choose before it is compiled; none if it has one way in. */
    public static List<String> entries(Path file) {
        Language language = Language.of(file).orElse(Language.BINARY);
        return language == Language.GLSL || language == Language.HLSL
                ? Dialects.entries(language, peek(file))
                : List.of();
    }

    /** Returns whether a file that is met in a folder is a shader with an entry point, and no header. */
    public static boolean isWholeShader(Path file) {
        Language language = Language.of(file).orElse(null);
        if (language == null || language == Language.BINARY || language == Language.ASSEMBLY) {
            return language != null;
        }
        String code = SourceScan.withoutComments(peek(file));
        return Stage.ofFile(file.toString()).isPresent()
                || SourceScan.hasMain(code)
                || Pattern.compile("(?i)mainImage|numthreads|SV_Target|@compute|@fragment|\\[shader\\(")
                        .matcher(code)
                        .find();
    }

    /** Returns false if a file's name gives a stage that needs another one to run with. */
    public static boolean runsAlone(Path file) {
        Stage stage =
                Stage.ofFile(file.toString().replaceFirst("(?i)\\.spv$", "")).orElse(Stage.COMPUTE);
        return stage == Stage.COMPUTE || stage == Stage.FRAGMENT || stage == Stage.TASK || stage == Stage.MESH;
    }

    /** Returns a file's text, or nothing if it is unreadable or a pipe, which can be read only once. */
    private static String peek(Path file) {
        try {
            return Files.isRegularFile(file) ? TextFiles.read(file) : "";
        } catch (LanewiseException _) {
            return "";
        }
    }

    /** Loads a text as it stands, which may be part of a file. */
    public static SpirvModule load(Language language, SourceText source, ShaderOptions options) {
        if (language == Language.BINARY || language.isExternal()) {
            throw new IllegalArgumentException(language + " is loaded from a file");
        }
        if (source.text().isBlank()) {
            throw LanewiseException.input(source.location(0), "the shader is empty");
        }
        try {
            if (language == Language.ASSEMBLY) {
                return NativeJob.run(source.location(0), calls -> Assembler.assemble(calls, source, options.target()));
            }
            ShaderOptions staged = withStage(language, source, options);
            if (language != Language.HLSL) {
                GlslVersion.check(source, staged.stage());
            }
            int[] words = compile(new Compilation(language, source, staged));
            if (language == Language.HLSL) {
                WavePrefixes.exclude(words);
            }
            return Declarations.locate(Words.read(words, source.file()), source);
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
