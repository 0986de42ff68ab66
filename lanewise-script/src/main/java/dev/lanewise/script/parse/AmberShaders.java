package dev.lanewise.script.parse;

import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.compiler.TargetEnv;
import dev.lanewise.report.Location;
import dev.lanewise.script.model.ShaderCode;
import dev.lanewise.spirv.SpirvModule;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;

/** AmberScript's {@code SHADER} and {@code VIRTUAL_FILE} commands. */
final class AmberShaders {
    private static final Set<Stage> RAY_TRACING = EnumSet.of(
            Stage.RAY_GENERATION, Stage.ANY_HIT, Stage.CLOSEST_HIT, Stage.MISS, Stage.INTERSECTION, Stage.CALLABLE);

    final Names<ShaderCode> shaders;
    final Names<SourceText> virtualFiles;
    private final Words words;
    private final SideFiles files;

    AmberShaders(Words words, SideFiles files) {
        this.words = words;
        this.files = files;
        this.shaders = new Names<>("shader", words);
        this.virtualFiles = new Names<>("virtual file", words);
    }

    static Stage stage(Words words) {
        Stage stage = words.lowerCase(Stage.values());
        if (RAY_TRACING.contains(stage)) {
            throw words.unsupported("ray tracing");
        }
        return stage;
    }

    void virtualFile() {
        String path = virtualFiles.requireNew(virtualPath());
        virtualFiles.put(path, words.rawBlock("VIRTUAL_FILE"));
    }

    void shader() {
        Location declared = words.location();
        Stage stage = words.accept("multi") ? null : stage(words);
        String name = shaders.takeNew();
        String format = words.oneOf("GLSL", "HLSL", "SPIRV-ASM", "SPIRV-HEX", "SPIRV-BIN", "OPENCL-C", "PASSTHROUGH");
        if (format.equals("OPENCL-C")) {
            throw words.unsupported("OpenCL C");
        }
        if (format.equals("PASSTHROUGH") ? stage != Stage.VERTEX : stage == null && !format.startsWith("SPIRV")) {
            throw words.error(format + (stage == null ? " cannot hold a multi shader" : " is for vertex shaders only"));
        }
        TargetEnv target = words.accept("TARGET_ENV") ? target() : null;
        shaders.put(
                name,
                format.equals("PASSTHROUGH")
                        ? ShaderForms.passthrough(declared, name)
                        : new ShaderCode(declared.line(), name, stage, body(format), target));
    }

    private TargetEnv target() {
        String what = "a target such as spv1.3 or vulkan1.1";
        String word = words.next(what);
        return TargetEnv.parse(word).orElseThrow(() -> words.unexpected(what, word));
    }

    private ShaderCode.Body body(String format) {
        if (format.equals("SPIRV-BIN")) {
            if (words.oneOf("FILE", "ZLIB-BASE64").equals("ZLIB-BASE64")) {
                return new ShaderCode.Packed(PackedBytes.take(words, SpirvModule.MAX_BYTES));
            }
            Path file = files.take();
            return new ShaderCode.Binary(file.toString(), files.bytes(file));
        }
        SourceText source;
        if (!words.moreOnLine()) {
            source = words.rawBlock("SHADER");
        } else if (words.oneOf("FILE", "VIRTUAL_FILE").equals("FILE")) {
            source = files.text(files.take());
        } else {
            source = virtualFiles.get(virtualPath());
        }
        return switch (format) {
            case "GLSL" -> new ShaderCode.Text(Language.GLSL, source);
            case "HLSL" -> new ShaderCode.Text(Language.HLSL, source);
            case "SPIRV-ASM" -> new ShaderCode.Text(Language.ASSEMBLY, source);
            default -> ShaderForms.hex(source);
        };
    }

    private String virtualPath() {
        String path = words.path().replace('\\', '/');
        return path.startsWith("./") ? path.substring(2) : path;
    }
}
