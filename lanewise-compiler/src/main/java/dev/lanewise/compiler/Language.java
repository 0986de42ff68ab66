package dev.lanewise.compiler;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** The forms in which a shader comes. */
public enum Language {
    GLSL,
    /** GLSL under OpenGL's looser rules. No file's name gives it. */
    OPENGL_GLSL,
    HLSL,
    WGSL,
    SLANG,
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

    /**
     * Returns whether the name of a file that is met in a folder makes it a shader that needs no other tool. A .glsl that
     * names no stage may be a header.
     */
    public static boolean namesShader(String fileName) {
        String name = fileName.toLowerCase(Locale.ROOT);
        return name.endsWith(".glsl")
                ? Stage.ofFile(name).isPresent()
                : ofName(name).filter(language -> !language.isExternal()).isPresent();
    }

    /** Returns whether another program must compile it. */
    public boolean isExternal() {
        return this == WGSL || this == SLANG;
    }

    private static Optional<Language> ofName(String name) {
        if (name.endsWith(".spv")) {
            return Optional.of(BINARY);
        } else if (name.endsWith(".spvasm")) {
            return Optional.of(ASSEMBLY);
        } else if (name.endsWith(".hlsl") || name.endsWith(".compute")) {
            return Optional.of(HLSL);
        } else if (name.endsWith(".wgsl")) {
            return Optional.of(WGSL);
        } else if (name.endsWith(".slang")) {
            return Optional.of(SLANG);
        }
        return name.endsWith(".glsl") || Stage.ofFile(name).isPresent() ? Optional.of(GLSL) : Optional.empty();
    }
}
