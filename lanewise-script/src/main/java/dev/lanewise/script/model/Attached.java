package dev.lanewise.script.model;

import dev.lanewise.compiler.Stage;
import java.util.List;
import java.util.Map;

/**
 * A shader in a pipeline.
 *
 * @param specialization the bits of constants, by their ids
 * @param passes the flags for spirv-opt
 */
public record Attached(
        int line,
        Stage stage,
        ShaderCode shader,
        String entryPoint,
        Map<Integer, Long> specialization,
        Subgroups subgroups,
        List<String> passes) {
    /**
     * A {@code SUBGROUP} block.
     *
     * @param requiredSize a power of two, or {@link #ANY}, {@link #MIN} or {@link #MAX}
     */
    public record Subgroups(int requiredSize, boolean full, boolean varying) {
        public static final int ANY = 0;
        public static final int MIN = -1;
        public static final int MAX = -2;
        public static final Subgroups DEFAULT = new Subgroups(ANY, false, false);
    }

    public Attached {
        specialization = Map.copyOf(specialization);
        passes = List.copyOf(passes);
    }

    /** Returns the shader with the entry point {@code main} and nothing else set. */
    public static Attached of(int line, Stage stage, ShaderCode shader) {
        return new Attached(line, stage, shader, "main", Map.of(), Subgroups.DEFAULT, List.of());
    }

    public Attached withEntryPoint(String name) {
        return new Attached(line, stage, shader, name, specialization, subgroups, passes);
    }

    public Attached withSubgroups(Subgroups control) {
        return new Attached(line, stage, shader, entryPoint, specialization, control, passes);
    }

    public Attached withPasses(List<String> flags) {
        return new Attached(line, stage, shader, entryPoint, specialization, subgroups, flags);
    }
}
