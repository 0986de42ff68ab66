package dev.lanewise.cli.mesh;

import dev.lanewise.cli.Call;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Finds and writes the shaders of these tests, and reads reports. */
final class Samples {
    private Samples() {}

    /** Returns a file of the project. Tests run in its folder or in a module's. */
    static Path inProject(String path) {
        return Files.exists(Path.of(path)) ? Path.of(path) : Path.of("..", path);
    }

    static Path resource(String name) {
        return inProject("lanewise-cli/src/test/resources/mesh").resolve(name);
    }

    /** Writes a shader, after two lines that turn on the extension of a vendor, EXT or NV. */
    static Path write(Path file, String vendor, String source) {
        try {
            return Files.writeString(
                    file, "#version 450\n#extension GL_" + vendor + "_mesh_shader : require\n" + source);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns a member of each object of a JSON array. */
    static List<String> column(Object array, String... members) {
        return ((List<?>) array)
                .stream()
                        .map(row -> String.join(
                                " ",
                                Arrays.stream(members)
                                        .map(member -> String.valueOf(((Map<?, ?>) row).get(member)))
                                        .toList()))
                        .toList();
    }

    static List<String> findings(Call call, String... members) {
        return column(call.json("results", 0, "findings"), members);
    }
}
