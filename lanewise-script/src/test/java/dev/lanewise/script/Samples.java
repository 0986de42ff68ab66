package dev.lanewise.script;

import dev.lanewise.script.model.Script;
import dev.lanewise.script.parse.ScriptParser;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;

/** The scripts among the test resources, which between them use nearly every command. */
public final class Samples {
    public static final List<String> NAMES =
            List.of("compute.amber", "graphics.amber", "draw-state.amber", "compute.vkscript", "graphics.vkscript");

    private Samples() {}

    public static Path path(String name) {
        try {
            return Path.of(Samples.class.getResource(name).toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Parses AmberScript whose first line, after the {@code #!amber}, is line 2 of a.amber. */
    public static Script amber(String text) {
        return ScriptParser.parse(Path.of("a.amber"), "#!amber\n" + text);
    }
}
