package dev.lanewise.cli.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Task, mesh and cluster culling shaders on their own. */
class MeshRunTest {
    private static final Path TASK = Samples.inProject("examples/tiles.task");
    private static final Path MESH = Samples.inProject("examples/tiles.mesh");
    private static final Path CLUSTERS = Samples.resource("clusters.spvasm");

    @TempDir
    Path folder;

    @Test
    void listsWhatTasksLaunch() {
        Call call = Call.of("run", TASK, "--groups=2,2", "--order=reverse", "--format=json");
        assertEquals(
                List.of("[0, 0, 0] [1, 1, 1]", "[1, 0, 0] [2, 1, 1]", "[0, 1, 0] [1, 1, 1]", "[1, 1, 0] [2, 1, 1]"),
                Samples.column(call.json("results", 0, "tasks"), "workgroup", "launches"));
    }

    @Test
    void listsPrimitivesInDrawingOrder() {
        Call call = Call.of("run", MESH, "--task", TASK, "--groups=2", "--order=reverse", "--format=json");
        assertEquals(
                List.of("[0, 0, 0] [0, 0, 0]", "[1, 0, 0] [0, 0, 0]", "[1, 0, 0] [1, 0, 0]"),
                Samples.column(call.json("results", 0, "mesh", "meshlets"), "task", "workgroup"));
        assertEquals(
                Map.of("Position", List.of(1.0, 0.0, 0.0, 1.0)),
                call.json("results", 0, "mesh", "meshlets", 2, "vertices", 1));
        assertEquals(
                Map.of("indices", List.of(1, 2, 3), "culled", false, "outputs", Map.of("column", 1)),
                call.json("results", 0, "mesh", "meshlets", 2, "primitives", 1));
    }

    @Test
    void printsAndSavesLinesWithoutTheCulledOnes() throws IOException {
        Path mesh = Samples.write(folder.resolve("a.mesh"), "EXT", """
                layout(local_size_x = 2) in;
                layout(lines, max_vertices = 2, max_primitives = 2) out;
                layout(location = 0) out ivec2 pair[];
                void main() {
                  uint me = gl_LocalInvocationIndex;
                  SetMeshOutputsEXT(2, 2);
                  gl_MeshVerticesEXT[me].gl_Position = vec4(me, gl_WorkGroupID.x, 1, 2);
                  pair[me] = ivec2(me, -1);
                  gl_PrimitiveLineIndicesEXT[me] = uvec2(me, 1 - me);
                  gl_MeshPrimitivesEXT[me].gl_CullPrimitiveEXT = me == 0;
                }""");
        Path obj = folder.resolve("a.obj");
        Call call = Call.of("run", mesh, "--groups=2", "--save", "mesh=" + obj);
        assertTrue(call.out().endsWith("""
                workgroup (1,0,0):
                  vertex 0 = {Position: (0.0, 1.0, 1.0, 2.0), pair: (0, -1)}
                  vertex 1 = {Position: (1.0, 1.0, 1.0, 2.0), pair: (1, -1)}
                  line 0 = [0, 1] culled
                  line 1 = [1, 0]
                4 lines (2 culled) and 4 vertices from 2 workgroups
                """), call.out());
        assertEquals("""
                g workgroup_0_0_0
                v 0.0 0.0 0.5
                v 0.5 0.0 0.5
                l 2 1
                g workgroup_1_0_0
                v 0.0 0.5 0.5
                v 0.5 0.5 0.5
                l 4 3
                """, Files.readString(obj));
    }

    @Test
    void givesTheTaskShaderItsBuffersAndConstants() {
        String constant = "layout(constant_id = 3) const uint N = 1;\n";
        Path task = Samples.write(
                folder.resolve("a.task"),
                "EXT",
                constant + "layout(binding = 2) buffer In { uint y; }; void main() { EmitMeshTasksEXT(N, y, 1); }");
        Path mesh = Samples.write(
                folder.resolve("a.mesh"),
                "EXT",
                constant
                        + "layout(points, max_vertices = 8, max_primitives = 1) out; void main() { SetMeshOutputsEXT(N, 0); }");
        Call call = Call.of("run", mesh, "--task", task, "--spec=N=3", "--buffer=In=u32:2");
        assertEquals("0 points and 18 vertices from 6 workgroups\n", call.out(), call.err());
    }

    @Test
    void countsWhatItCannotKeepAndRefusesToSaveIt() {
        Path mesh = Samples.write(
                folder.resolve("a.mesh"),
                "EXT",
                "layout(points, max_vertices = 256, max_primitives = 1) out; layout(location = 0) out mat4 wide[];"
                        + " void main() { SetMeshOutputsEXT(256, 1); wide[0] = mat4(1); }");
        Call call = Call.of("run", mesh, "--groups=5000");
        assertTrue(
                call.out().endsWith("are kept\n5000 points and 1280000 vertices from 5000 workgroups\n"), call.err());
        Path obj = folder.resolve("a.obj");
        assertEquals(
                2,
                Call.of("run", mesh, "--groups=5000", "--save", "mesh=" + obj).exitCode());
        assertFalse(Files.exists(obj));
    }

    @ParameterizedTest
    @CsvSource({"subgroupAdd(1u), subgroup-size", "8u, ''"})
    void aSweepComparesWhatIsEmitted(String count, String kind) {
        String start = "#extension GL_KHR_shader_subgroup_arithmetic : require\nlayout(local_size_x = 8) in;\n";
        Path task = Samples.write(
                folder.resolve("a.task"), "EXT", start + "void main() { EmitMeshTasksEXT(" + count + ", 1, 1); }");
        Path mesh = Samples.write(folder.resolve("a.mesh"), "EXT", start + """
                layout(points, max_vertices = 8, max_primitives = 8) out;
                void main() {
                  uint me = gl_LocalInvocationIndex;
                  uint count = %s;
                  SetMeshOutputsEXT(8, count);
                  gl_MeshVerticesEXT[me].gl_Position = vec4(me);
                  if (me < count) gl_PrimitivePointIndicesEXT[me] = me;
                }""".formatted(count));
        for (Path shader : List.of(task, mesh)) {
            Call call = Call.of("check", shader, "--subgroup-size=4,32", "--format=json");
            assertEquals(kind.isEmpty() ? List.of() : List.of(kind), Samples.findings(call, "kind"), call.out());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--layout=linear", "--layout=column", "--order=reverse"})
    void listsClustersByWorkgroupThenCallThenInvocation(String device) {
        Call call = Call.of("run", CLUSTERS, "--groups=2", "--subgroup-size=2", device, "--check", "--format=json");
        List<String> expected = new ArrayList<>();
        for (int group = 0; group < 2; group++) {
            for (String draw : List.of("0 [0, 0", "0 [1, 0", "0 [0, 1", "0 [1, 1", "1 [0, 1", "1 [1, 1")) {
                expected.add(group + " " + draw + ", 0]");
            }
        }
        assertEquals(expected, Samples.column(call.json("results", 0, "draws"), "cluster_id", "call", "invocation"));
        assertEquals(
                List.of("true 6 1 1 -2 1 null null", "false null 1 null null 1 1 0"),
                Samples.column(
                                call.json("results", 0, "draws"),
                                "indexed",
                                "index_count",
                                "instance_count",
                                "first_index",
                                "vertex_offset",
                                "first_instance",
                                "vertex_count",
                                "first_vertex")
                        .subList(3, 5));
        assertEquals(
                List.of(
                        "warning VUID-LocalInvocationId-LocalInvocationId-04281",
                        "warning VUID-WorkgroupId-WorkgroupId-04422",
                        "note null"),
                Samples.findings(call, "severity", "rule"));
    }

    @Test
    void findsAClusterOutputThatWasNeverWritten() {
        Call call = Call.of("run", CLUSTERS, "--spec=WRITES=false", "--check", "--format=json");
        assertTrue(Samples.findings(call, "kind").contains("uninitialized"), call.out());
        assertTrue(call.out().contains("InstanceCountHUAWEI"), call.out());
    }

    @Test
    void stopsAClusterShaderThatEmitsForEver() {
        Call call = Call.of("run", CLUSTERS, "--spec=LOOPS=true");
        assertEquals(2, call.exitCode());
        assertTrue(call.err().contains("limit of 524288 draws"), call.err());
    }
}
