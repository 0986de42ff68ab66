package dev.lanewise.compiler;

import java.util.Locale;
import java.util.Optional;

/** The stage that a GLSL or HLSL source is compiled for. */
public enum Stage {
    VERTEX("vert", 0),
    FRAGMENT("frag", 1),
    COMPUTE("comp", 2),
    GEOMETRY("geom", 3),
    TESSELLATION_CONTROL("tesc", 4),
    TESSELLATION_EVALUATION("tese", 5),
    RAY_GENERATION("rgen", 14),
    ANY_HIT("rahit", 15),
    CLOSEST_HIT("rchit", 16),
    MISS("rmiss", 17),
    INTERSECTION("rint", 18),
    CALLABLE("rcall", 19),
    TASK("task", 26),
    MESH("mesh", 27);

    private final String extension;
    private final int shadercKind;

    Stage(String extension, int shadercKind) {
        this.extension = extension;
        this.shadercKind = shadercKind;
    }

    /** Finds a stage by its name ({@code compute}) or its file extension ({@code comp}), in either case. */
    public static Optional<Stage> parse(String name) {
        for (Stage stage : values()) {
            if (stage.extension.equalsIgnoreCase(name) || stage.name().equalsIgnoreCase(name.replace('-', '_'))) {
                return Optional.of(stage);
            }
        }
        return Optional.empty();
    }

    /** Finds the stage that a file's name gives, as in {@code a.comp}, {@code a.comp.glsl} or {@code a.comp.hlsl}. */
    static Optional<Stage> ofFile(String file) {
        String name = file.toLowerCase(Locale.ROOT);
        if (name.endsWith(".glsl") || name.endsWith(".hlsl")) {
            name = name.substring(0, name.lastIndexOf('.'));
        }
        int dot = name.lastIndexOf('.');
        return dot < 0 ? Optional.empty() : parse(name.substring(dot + 1));
    }

    /** Returns the usual file extension, without the dot. */
    public String extension() {
        return extension;
    }

    int shadercKind() {
        return shadercKind;
    }
}
