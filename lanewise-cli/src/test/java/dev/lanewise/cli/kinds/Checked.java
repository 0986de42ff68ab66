package dev.lanewise.cli.kinds;

import dev.lanewise.cli.Call;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a command said of one script. A line that ends in {@code // here} is where findings are expected. */
record Checked(Call call, List<String> lines) {
    private static final String EXTENSIONS = Stream.of(
                    "KHR_shader_subgroup_arithmetic",
                    "KHR_shader_subgroup_ballot",
                    "KHR_shader_subgroup_quad",
                    "KHR_shader_subgroup_shuffle",
                    "KHR_shader_subgroup_rotate",
                    "EXT_shader_explicit_arithmetic_types",
                    "EXT_nonuniform_qualifier",
                    "EXT_maximal_reconvergence",
                    "EXT_subgroup_uniform_control_flow")
            .map(name -> "#extension GL_" + name + " : require\n")
            .collect(Collectors.joining());

    static Checked of(Path folder, String command, String script) {
        try {
            Path file = Files.writeString(folder.resolve("case.amber"), "#!amber\n" + script);
            Object[] words = Stream.concat(Stream.of(command.split(" ", -1)), Stream.of("--format", "json", file))
                    .toArray();
            return new Checked(Call.of(words), Files.readAllLines(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Returns a script that runs one workgroup of 32, with {@code zero} read from memory and {@code results} to write to.
     *
     * @param more further lines for the script, and after a {@code |} for its pipeline
     */
    static String compute(String declarations, String body, String more) {
        String[] parts = (more + "|").split("\\|", -1);
        return """
                SHADER compute shader GLSL TARGET_ENV spv1.5
                #version 450
                %s%s
                layout(binding = 0) buffer Data { int zero; float results[]; };
                %s
                void main() {
                  uint me = gl_LocalInvocationIndex;
                  int i = zero; uint u = uint(i); float f = float(i);
                %s
                }
                END
                BUFFER data DATA_TYPE float SIZE 257 FILL 0
                %s
                PIPELINE compute pipe
                  ATTACH shader
                  BIND BUFFER data AS storage DESCRIPTOR_SET 0 BINDING 0
                %s
                END
                RUN pipe 1 1 1
                """.formatted(
                        EXTENSIONS,
                        declarations.contains("local_size") ? "" : "layout(local_size_x = 32) in;",
                        declarations,
                        body,
                        parts[0],
                        parts[1]);
    }

    /** Returns each finding's severity and kind, and its line unless that is marked. */
    List<String> findings() {
        return all().stream()
                .map(finding -> {
                    Object line = finding.get("line");
                    boolean marked = line != null
                            && lines.get(Integer.parseInt(line.toString()) - 1).endsWith("// here");
                    return finding.get("severity") + " " + finding.get("kind")
                            + (marked ? "" : " at " + line + ": " + finding.get("message"));
                })
                .toList();
    }

    /** Returns a member of the first finding. */
    String first(String member) {
        return String.valueOf(all().getFirst().get(member));
    }

    private List<Map<?, ?>> all() {
        return ((List<?>) call.json("results", 0, "findings"))
                .stream().<Map<?, ?>>map(finding -> (Map<?, ?>) finding).toList();
    }
}
