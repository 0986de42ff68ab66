package dev.lanewise.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.ShaderOptions;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.compiler.TargetEnv;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * Starts the GLSL compiler while the command line is being parsed. Most of its first compilation goes into a table of
 * built-in functions, which it keeps for each {@code #version}, so an empty shader of the same version is enough.
 */
final class CompilerWarmUp {
    private static final int HEAD_BYTES = 16 << 10;

    private CompilerWarmUp() {}

    /** Does nothing unless the first file among the arguments has a {@code #version} near its start. */
    static void run(List<String> arguments) {
        for (String argument : arguments) {
            if (new File(argument).isFile()) {
                try (InputStream in = new FileInputStream(argument)) {
                    compileLike(new String(in.readNBytes(HEAD_BYTES), ISO_8859_1));
                } catch (IOException | RuntimeException | OutOfMemoryError _) {
                    // The command meets the same fault, and reports it.
                }
                return;
            }
        }
    }

    private static void compileLike(String head) {
        int start = head.indexOf("#version");
        int end = head.indexOf('\n', start);
        if (start >= 0 && end >= 0 && head.indexOf('\0') < 0) {
            SourceText empty = new SourceText("", 1, head.substring(start, end) + "\nvoid main() {}\n");
            ShaderOptions options =
                    ShaderOptions.DEFAULT.withStage(Stage.COMPUTE).withTarget(TargetEnv.VULKAN_1_4);
            ShaderLoader.load(Language.GLSL, empty, options);
        }
    }
}
