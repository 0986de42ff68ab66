package dev.lanewise.script.model;

import dev.lanewise.compiler.Stage;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Shaders with what is bound to them.
 *
 * @param pushConstants the name of a buffer, or null
 * @param graphics null in a compute pipeline
 */
public record Pipeline(
        int line,
        String name,
        Map<Stage, Attached> stages,
        List<Binding> bindings,
        @Nullable String pushConstants,
        @Nullable Graphics graphics) {
    public Pipeline {
        Map<Stage, Attached> ordered = new EnumMap<>(Stage.class);
        ordered.putAll(stages);
        stages = Collections.unmodifiableMap(ordered);
        bindings = List.copyOf(bindings);
    }
}
