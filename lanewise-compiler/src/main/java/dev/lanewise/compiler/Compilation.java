package dev.lanewise.compiler;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;

/** A GLSL or HLSL source with its options: work for shaderc, which can be sent to another process. */
record Compilation(Language language, SourceText source, ShaderOptions options) {
    /** Returns the module, at the given version or else the lowest. */
    int[] run(Native calls) {
        TargetEnv target = options.target();
        return target != null
                ? Shaderc.compile(calls, language, source, options, target)
                : LowestVersion.compile(
                        calls, source.text(), 0, version -> Shaderc.compile(calls, language, source, options, version));
    }

    void write(DataOutputStream out) throws IOException {
        Stage stage = options.stage();
        TargetEnv target = options.target();
        String entry = options.entry();
        writeString(out, language.name());
        writeSource(out, source);
        writeString(out, stage == null ? "" : stage.name());
        writeString(out, target == null ? "" : target.id());
        writeString(out, entry == null ? "main" : entry);
        out.writeInt(options.defines().size());
        for (Map.Entry<String, String> macro : options.defines().entrySet()) {
            writeString(out, macro.getKey());
            writeString(out, macro.getValue());
        }
        out.writeInt(options.includeFolders().size());
        for (Path folder : options.includeFolders()) {
            writeString(out, folder.toString());
        }
        out.writeInt(options.virtualFiles().size());
        for (Map.Entry<String, SourceText> file : options.virtualFiles().entrySet()) {
            writeString(out, file.getKey());
            writeSource(out, file.getValue());
        }
    }

    static Compilation read(DataInputStream in) throws IOException {
        Language language = Language.valueOf(readString(in));
        SourceText source = readSource(in);
        ShaderOptions options = ShaderOptions.DEFAULT
                .withStage(Stage.parse(readString(in)).orElse(null))
                .withTarget(TargetEnv.parse(readString(in)).orElse(null))
                .withEntry(readString(in));
        for (int n = in.readInt(); n > 0; n--) {
            options = options.withDefine(readString(in), readString(in));
        }
        for (int n = in.readInt(); n > 0; n--) {
            options = options.withIncludeFolder(Path.of(readString(in)));
        }
        for (int n = in.readInt(); n > 0; n--) {
            options = options.withVirtualFile(readString(in), readSource(in));
        }
        return new Compilation(language, source, options);
    }

    private static void writeSource(DataOutputStream out, SourceText source) throws IOException {
        writeString(out, source.file());
        out.writeInt(source.firstLine());
        writeString(out, source.text());
    }

    private static SourceText readSource(DataInputStream in) throws IOException {
        return new SourceText(readString(in), in.readInt(), readString(in));
    }

    static void writeString(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    static String readString(DataInputStream in) throws IOException {
        return new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
    }
}
