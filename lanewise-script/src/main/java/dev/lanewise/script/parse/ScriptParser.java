package dev.lanewise.script.parse;

import dev.lanewise.compiler.TextFiles;
import dev.lanewise.script.model.Script;
import java.nio.file.Path;

/** Parses a script in either language. Errors are {@link LanewiseException}s that name the line. */
public final class ScriptParser {
    private ScriptParser() {}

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
