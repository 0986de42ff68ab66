package dev.lanewise.pipeline;

import dev.lanewise.engine.Extension;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import java.util.ArrayList;
import java.util.List;

/** The extensions that every stage has. */
final class StandardExtensions {
    private StandardExtensions() {}

    static List<Extension> of(Lowered shader, Bindings bindings, Settings settings) {
        List<Extension> extensions = new ArrayList<>();
        return extensions;
    }
}
