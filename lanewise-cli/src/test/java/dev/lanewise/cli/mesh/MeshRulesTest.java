package dev.lanewise.cli.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.cli.Call;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each rule that only a run can break, in a shader that breaks it where FAULTY is true and keeps it otherwise. */
class MeshRulesTest {
    private static final String RUNTIME = "invalid VUID-RuntimeSpirv-";

    /** The line of the first statement of every body. */
    private static final int BODY = 9;

    private static final String MESH = """
            layout(local_size_x = 4) in;
            layout(%s, max_vertices = 4, max_primitives = 2) out;
            layout(location = 0) out float shade[];
            layout(location = 1) perprimitiveEXT out uint face[];
            taskPayloadSharedEXT uint payload[4];
            void main() { uint me = gl_LocalInvocationIndex;
            %s
            }""";

    private static final String TASK = """
            layout(local_size_x = 4) in;
            taskPayloadSharedEXT uint payload[4];
            layout(binding = 0) buffer Data { uint data[]; };


            void main() { uint me = gl_LocalInvocationIndex;
            %s
            }""";

    private static final String NV = """
            layout(local_size_x = 1) in;
            layout(points, max_vertices = 2, max_primitives = 1) out;



            void main() { gl_MeshVerticesNV[1].gl_Position = vec4(1);
            %s
            }""";

    private static final String VERTICES = "gl_MeshVerticesEXT[me].gl_Position = vec4(me);\n";
    private static final String ONE_TRIANGLE = "if (me == 0) gl_PrimitiveTriangleIndicesEXT[0] = uvec3(0, 1, 2);\n";
    private static final String START = "SetMeshOutputsEXT(4, 1);\n";
    private static final String SOUND = START + VERTICES + ONE_TRIANGLE;

    @TempDir
    Path folder;

    /**
     * @param line of the fault, counted from the body's first
     * @param stops whether a run without checks reports it too
     */
    record Case(String name, String file, String source, String finding, int line, boolean stops) {
        @Override
        public String toString() {
            return name;
        }
    }

    private static Case mesh(String name, String topology, String body, String finding, int line, boolean stops) {
        return new Case(name, "a.mesh", MESH.formatted(topology, body), finding, line, stops);
    }

    private static Case triangles(String name, String body, String finding, int line) {
        return mesh(name, "triangles", body, finding, line, false);
    }

    private static Case task(String name, String body, String finding, int line, boolean stops) {
        return new Case(name, "a.task", TASK.formatted(body), finding, line, stops);
    }

    private static Case emit(String counts, String limit, String rule) {
        String body =
                "uvec3 n = FAULTY ? uvec3(" + counts + ") : uvec3(" + limit + ");\nEmitMeshTasksEXT(n.x, n.y, n.z);";
        return task("launches " + counts, body, RUNTIME + "TaskEXT-" + rule, 1, true);
    }

    private static Stream<Case> indices(String shape, String type, String placeRule, String valueRule) {
        String builtIn = "Primitive" + shape + "IndicesEXT";
        String rule = "invalid VUID-" + builtIn + "-" + builtIn + "-";
        String topology = shape.toLowerCase(Locale.ROOT) + "s";
        String start = START + VERTICES;
        return Stream.of(
                mesh(
                        topology + " past the count",
                        topology,
                        start + "if (me < (FAULTY ? 2 : 1)) gl_" + builtIn + "[me] = " + type + "(3);",
                        rule + placeRule,
                        2,
                        false),
                mesh(
                        topology + " of a vertex past the count",
                        topology,
                        start + "if (me == 0) gl_" + builtIn + "[0] = " + type + "(FAULTY ? 4 : 3);",
                        rule + valueRule,
                        2,
                        true));
    }

    static Stream<Case> cases() {
        Stream<Case> single = Stream.of(
                mesh(
                        "too many vertices",
                        "points",
                        "SetMeshOutputsEXT(FAULTY ? 5 - me : 4, 0);",
                        RUNTIME + "MeshEXT-07332",
                        0,
                        true),
                mesh(
                        "too many primitives",
                        "points",
                        "SetMeshOutputsEXT(0, FAULTY ? ~me : 0);",
                        RUNTIME + "MeshEXT-07333",
                        0,
                        true),
                triangles("counts set by one", "if (!FAULTY || me == 0) " + SOUND, RUNTIME + "MeshEXT-07118", 0),
                triangles("counts set twice", SOUND + "if (FAULTY) " + START, RUNTIME + "MeshEXT-07118", 3),
                triangles(
                        "counts set in different rounds",
                        "for (uint n = 0; n <= me; n++) if (n == (FAULTY ? me : 0)) SetMeshOutputsEXT(0, 0);",
                        RUNTIME + "MeshEXT-07118",
                        0),
                triangles("a write before the counts", "if (FAULTY) " + VERTICES + SOUND, "invalid null", 0),
                triangles(
                        "a vertex past the count",
                        "SetMeshOutputsEXT(FAULTY ? 3 : 4, 1);\n" + VERTICES + ONE_TRIANGLE,
                        "out-of-bounds null",
                        1),
                triangles(
                        "a primitive's output past the count",
                        SOUND + "if (me < (FAULTY ? 2 : 1)) face[me] = 1;",
                        RUNTIME + "MeshEXT-12333",
                        3),
                triangles(
                        "a position never written",
                        START + "if (me != (FAULTY ? 2 : 3)) " + VERTICES + ONE_TRIANGLE,
                        "uninitialized null",
                        0),
                triangles(
                        "indices never written",
                        START + VERTICES + "if (!FAULTY) " + ONE_TRIANGLE,
                        "uninitialized null",
                        0),
                triangles(
                        "an output written for some vertices",
                        SOUND + "if (me < (FAULTY ? 2 : 3)) shade[me] = 1;",
                        "uninitialized null",
                        0),
                triangles(
                        "a primitive that is neither written nor culled",
                        START + "if (me == 0) gl_MeshPrimitivesEXT[0].gl_CullPrimitiveEXT = !FAULTY;",
                        "uninitialized null",
                        0),
                triangles("a race on an output", SOUND + "if (FAULTY || me == 1) face[0] = me;", "data-race null", 3),
                mesh(
                        "a payload without a task",
                        "points",
                        "SetMeshOutputsEXT(FAULTY ? payload[0] : 0, 0);",
                        RUNTIME + "MeshEXT-12380",
                        0,
                        true),
                emit("65536, 1, 1", "65535, 1, 1", "07299"),
                emit("1, ~0u, 0", "1, 65535, 0", "07300"),
                emit("1, 1, 65536", "1, 1, 65535", "07301"),
                emit("65535, 65535, 65535", "2048, 1024, 2", "07302"),
                task(
                        "a launch by some",
                        "if (FAULTY && me == 3) return;\nEmitMeshTasksEXT(1, 1, 1);",
                        RUNTIME + "TaskEXT-07117",
                        1,
                        false),
                task(
                        "two launches",
                        "if (me < (FAULTY ? 2 : 4)) EmitMeshTasksEXT(1, 1, 1); else EmitMeshTasksEXT(1, 1, 1);",
                        RUNTIME + "TaskEXT-07117",
                        0,
                        false),
                task("no launch", "if (!FAULTY) EmitMeshTasksEXT(0, 0, 0);", RUNTIME + "TaskEXT-07117", -1, false),
                task(
                        "a race on the payload",
                        "payload[FAULTY ? 0 : me] = me;\nEmitMeshTasksEXT(1, 1, 1);",
                        "data-race null",
                        0,
                        false),
                task(
                        "a payload read without a barrier",
                        "payload[me] = me; if (!FAULTY) barrier(); data[me] = payload[3 - me];\nEmitMeshTasksEXT(1, 1, 1);",
                        "data-race null",
                        0,
                        false),
                new Case(
                        "too many NV primitives",
                        "nv.mesh",
                        NV.formatted("gl_PrimitiveIndicesNV[0] = 1; gl_PrimitiveCountNV = FAULTY ? 2 : 1;"),
                        "invalid null",
                        0,
                        true),
                new Case(
                        "an NV index past the maximum",
                        "nv.mesh",
                        NV.formatted("gl_PrimitiveIndicesNV[0] = FAULTY ? 2 : 1; gl_PrimitiveCountNV = 1;"),
                        "invalid VUID-PrimitiveIndicesNV-PrimitiveIndicesNV-04341",
                        0,
                        true),
                new Case(
                        "too many NV tasks",
                        "nv.task",
                        "\n".repeat(5) + "void main() {\ngl_TaskCountNV = FAULTY ? 65536 : 65535; }",
                        "invalid null",
                        0,
                        true));
        return Stream.of(
                        single,
                        indices("Point", "uint", "07045", "12335"),
                        indices("Line", "uvec2", "07051", "12336"),
                        indices("Triangle", "uvec3", "07057", "12337"))
                .flatMap(cases -> cases);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void findsTheFaultAndPassesItsTwin(Case fault) {
        Path shader =
                Samples.write(folder.resolve(fault.file), fault.file.startsWith("nv") ? "NV" : "EXT", fault.source);
        List<Object> run = new ArrayList<>(List.of("run", shader, "--format=json"));
        if (fault.file.equals("a.task")) {
            run.add("--buffer=0=zeros:u32:4");
        }
        assertEquals(fault.stops ? List.of(fault.finding) : List.of(), findings(run, "-DFAULTY=true", "kind", "rule"));
        run.add("--check");
        assertEquals(
                List.of(fault.finding + " " + (BODY + fault.line)),
                findings(run, "-DFAULTY=true", "kind", "rule", "line"));
        assertEquals(List.of(), findings(run, "-DFAULTY=false", "kind", "message"));
    }

    @ParameterizedTest
    @CsvSource({"3, uninitialized", "2, ''"})
    void findsTheUseOfAPayloadThatTheTaskNeverWrote(int read, String kind) {
        Path task = Samples.write(
                folder.resolve("a.task"),
                "EXT",
                TASK.formatted("if (me < 3) payload[me] = me; EmitMeshTasksEXT(2, 1, 1);"));
        // Copying the whole payload is no use of it.
        String body = "uint copy[4] = payload;\n" + SOUND + "shade[me] = copy[" + read + "];";
        Path mesh = Samples.write(folder.resolve("a.mesh"), "EXT", MESH.formatted("triangles", body));
        Call call = Call.of("run", mesh, "--task", task, "--check", "--format=json");
        assertEquals(kind.isEmpty() ? List.of() : List.of(kind), Samples.findings(call, "kind"), call.out());
    }

    @ParameterizedTest
    @CsvSource({
        "examples/tiles.task, 65536, VUID-vkCmdDrawMeshTasksEXT-TaskEXT-07322",
        "examples/tiles.task, '4096,1024,2', VUID-vkCmdDrawMeshTasksEXT-TaskEXT-07325",
        "examples/tiles.mesh, '1,70000', VUID-vkCmdDrawMeshTasksEXT-TaskEXT-07327"
    })
    void refusesADrawPastTheLimits(String shader, String groups, String rule) {
        Call call = Call.of("run", Samples.inProject(shader), "--groups", groups, "--format=json");
        assertEquals(List.of(rule), Samples.findings(call, "rule"));
    }

    @Test
    void refusesStagesThatDoNotFit() {
        Path mesh = Samples.write(
                folder.resolve("a.mesh"), "EXT", MESH.formatted("triangles", SOUND + "shade[me] = payload[me];"));
        Path nv = Samples.write(folder.resolve("nv.task"), "NV", "void main() { gl_TaskCountNV = 1; }");
        assertEquals(
                List.of("VUID-VkGraphicsPipelineCreateInfo-TaskNV-07063"),
                Samples.findings(Call.of("run", mesh, "--task", nv, "--format=json"), "rule"));
        Path small = Samples.inProject("examples/tiles.task");
        assertEquals(
                List.of("VUID-RuntimeSpirv-MeshEXT-12380"),
                Samples.findings(Call.of("run", mesh, "--task", small, "--format=json"), "rule"));
    }

    private static List<String> findings(List<Object> run, String define, String... members) {
        return Samples.findings(
                Call.of(Stream.concat(run.stream(), Stream.of(define)).toArray()), members);
    }
}
