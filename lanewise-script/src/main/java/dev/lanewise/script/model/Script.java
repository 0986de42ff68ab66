package dev.lanewise.script.model;

import dev.lanewise.compiler.SourceText;
import dev.lanewise.report.Location;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A parsed script.
 *
 * @param file the path as it was given
 * @param buffers by name, in the order of declaration
 * @param virtualFiles what shaders may include, by path
 * @param shaders every shader, attached or not
 */
public record Script(
        String file,
        List<Requirement> requirements,
        Map<String, Buffer> buffers,
        Map<String, SourceText> virtualFiles,
        List<ShaderCode> shaders,
        List<Command> commands) {
    public Script {
        requirements = List.copyOf(requirements);
        buffers = Collections.unmodifiableMap(new LinkedHashMap<>(buffers));
        virtualFiles = Map.copyOf(virtualFiles);
        shaders = List.copyOf(shaders);
        commands = List.copyOf(commands);
    }

    /** Returns the buffer that a command or pipeline of this script names. */
    public Buffer buffer(String name) {
        return Objects.requireNonNull(buffers.get(name), name);
    }

    public Location at(int line) {
        return new Location(file, line);
    }
}
