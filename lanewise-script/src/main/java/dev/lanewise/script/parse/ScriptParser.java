package dev.lanewise.script.parse;

import dev.lanewise.compiler.TextFiles;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.script.model.Script;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Parses a script in either language. Errors are {@link LanewiseException}s that name the line. */
public final class ScriptParser {
    private ScriptParser() {}

    /** Returns whether a file's name is that of a script: as Amber names them, or as VkRunner does. */
    public static boolean isScriptName(String name) {
        String extension = name.substring(Math.max(0, name.lastIndexOf('.'))).toLowerCase(Locale.ROOT);
        return List.of(".amber", ".vkscript", ".shader_test", ".vk_shader_test").contains(extension);
    }

    /** Reads a script and the files that it names. */
    public static Script parse(Path file) {
        return parse(file, TextFiles.read(file));
    }

    /** Parses the text of {@code file}, beside which the files that it names are looked for. */
    public static Script parse(Path file, String text) {
        return text.stripLeading().startsWith("#!amber")
                ? new AmberParser(file, text).parse()
                : new VkScriptParser(file.toString(), text).parse();
    }
}
