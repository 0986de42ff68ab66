package dev.lanewise.compiler;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** The forms in which a shader comes. */
public enum Language {
    GLSL,
    HLSL,
    /** SPIR-V as text. */
    ASSEMBLY,
    /** SPIR-V as words, in either byte order. */
    BINARY;

    /** Returns the language that a file's name gives, or nothing if it is not a shader's name. */
    public static Optional<Language> of(Path file) {
        return of(file.toString());
    }

    /** Returns the language that a name gives. It need not be a legal path. */
    public static Optional<Language> of(String name) {
        return ofName(name.toLowerCase(Locale.ROOT));
    }

    /** Returns whether a file that is met in a folder is a shader. A .glsl that names no stage is taken for a header. */
    public static boolean namesShader(String fileName) {
        String name = fileName.toLowerCase(Locale.ROOT);
        return name.endsWith(".glsl")
                ? Stage.ofFile(name).isPresent()
                : ofName(name).isPresent();
    }

    private static Optional<Language> ofName(String name) {
        if (name.endsWith(".spv")) {
            return Optional.of(BINARY);
        } else if (name.endsWith(".spvasm")) {
            return Optional.of(ASSEMBLY);
        } else if (name.endsWith(".hlsl")) {
            return Optional.of(HLSL);
        }
        return name.endsWith(".glsl") || Stage.ofFile(name).isPresent() ? Optional.of(GLSL) : Optional.empty();
    }
}
