package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunTest {
    private static final String TRIPLE = """
            layout(local_size_x = 4) in;
            layout(binding = 0) buffer Data { int data[]; };
            layout(binding = 5) buffer Spare { float spare[]; };
            void main() { data[gl_GlobalInvocationID.x] *= 3; }""";

    @TempDir
    Path folder;

    /** Runs one workgroup of a shader. In the options, @ stands for the temporary folder. */
    private Call run(String shader, String options) throws IOException {
        Path file = Files.writeString(folder.resolve("a é.comp"), "#version 450\n" + shader);
        Stream<String> words = Stream.of(options.split(" ")).map(word -> word.replace("@", folder + "/"));
        return Call.of(
                Stream.concat(Stream.of("run", file, "--groups", 1), words).toArray());
    }

    @Test
    void printsWithTheShadersNamesAndTypes() throws IOException {
        Call call = run("""
                struct Item { vec3 at; int tag; };
                layout(set = 2, binding = 1) buffer Scene { uint count; layout(row_major) mat2 turn; Item items[]; } scene;
                layout(push_constant) uniform P { int tag; float x; };
                layout(constant_id = 3) const uint COUNT = 1;
                void main() {
                  scene.count = COUNT;
                  scene.turn = mat2(1, 2, 3, 4);
                  scene.items[1] = Item(vec3(x, 1, 2), tag);
                }""", "--buffer scene=zeros:u32:16 --push=-7,0.5 --spec COUNT=9 --print 2:1");
        assertEquals("""
                set 2 binding 1 (scene):
                  count = 9
                  turn = [(1.0, 2.0), (3.0, 4.0)]
                  items[0] = {at: (0.0, 0.0, 0.0), tag: 0}
                  items[1] = {at: (0.5, 1.0, 2.0), tag: -7}
                """, call.out(), call.err());
    }

    @Test
    void repeatsOnTheSameBuffers() throws IOException {
        Call call = run(TRIPLE, "--buffer Data=i32:1,-2 --repeat 3 --print 0 --format json");
        assertEquals(Map.of("data", List.of(27, -54)), call.json("results", 0, "buffers", 0, "value"));
        assertEquals(3, ((List<?>) call.json("results", 0, "times_ms")).size());
    }

    @ParameterizedTest
    @CsvSource({"bin", "npy", "csv", "TXT"})
    void readsBackWhatItSaves(String extension) throws IOException {
        assertEquals(0, run(TRIPLE, "--buffer 0=1,-2 --save 0=@a." + extension).exitCode());
        assertEquals(
                0,
                run(TRIPLE, "--buffer 0=@a." + extension + " --save 0=@b.bin").exitCode());
        assertArrayEquals(new byte[] {9, 0, 0, 0, -18, -1, -1, -1}, Files.readAllBytes(folder.resolve("b.bin")));
    }

    @Test
    void bindsTheElementsOfAnArray() throws IOException {
        Call call = run("""
                layout(binding = 0) buffer B { uint x; } b[2];
                void main() { b[1].x += b[0].x; }""", "--buffer b[0]=3 --buffer 0[1]=4 --print b[1]");
        assertEquals("binding 0[1] (b):\n  x = 7\n", call.out(), call.err());
    }

    @Test
    void aRequiredSizeWinsOverTheDevice() throws IOException {
        Call call = run("""
                #extension GL_KHR_shader_subgroup_basic : require
                layout(binding = 0) buffer B { uvec2 seen; };
                void main() { seen = uvec2(gl_SubgroupSize, gl_WorkGroupID.y); }""", "--buffer 0=0,0 --subgroup-size 8 --require-subgroup-size 64 --base-group 0,5 --print 0");
        assertTrue(call.out().contains("seen = (64, 5)"), call.out() + call.err());
    }

    @Test
    void aTimeoutKeepsTheOldFile() throws IOException {
        Path kept = Files.writeString(folder.resolve("kept.bin"), "kept");
        Call call = run(
                TRIPLE.replace("{ data[gl_GlobalInvocationID.x] *= 3; }", "{ while (data[0] == 0) data[1]++; }"),
                "--buffer 0=0,0 --save 0=@kept.bin --timeout 50ms");
        assertEquals(1, call.exitCode());
        assertTrue(call.err().contains(".comp:5: error[timeout]"), call.err());
        assertEquals("kept", Files.readString(kept));
        try (Stream<Path> files = Files.list(folder)) {
            assertEquals(2, files.count());
        }
    }

    @Test
    void anUnusedBufferIsFineAndAnUndeclaredOneIsOdd() throws IOException {
        assertEquals("", run(TRIPLE, "--buffer 0=1 --buffer Spare=0.5").err());
        Call call = run(TRIPLE, "--buffer 0=1 --buffer 6=0.5");
        assertEquals(0, call.exitCode());
        assertTrue(call.err().contains("warning[input]: the shader does not declare binding 6"), call.err());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --seed 1                                  | binding 0 (Data) is used but not bound
            --buffer Dat=1                            | no binding named 'Dat'; it has Data
            --buffer 0                                | needs a binding, = and a value
            --buffer 0=1 --buffer Data=2              | given twice
            --buffer 0=1.5                            | not a whole number
            --image 0=4x4                             | is a buffer
            --buffer 0=1 --print 3                    | nothing is bound at binding 3
            --buffer 0=1 --save 0=@a.png              | is a buffer, so save it as
            --buffer 0=1 --save 0=@no/a.bin           | its folder does not exist
            --buffer 0=1 --spec NONE=1                | NONE
            --buffer 0=1 --entry other                | no entry point named 'other'
            --buffer 0=1 --subgroup-size 24           | power of two
            --buffer 0=1 --subgroup-size 4,8          | one size
            --buffer 0=1 --layout diagonal            | linear, column
            --buffer 0=1 --timeout soon               | not a time
            --buffer 0=1 --repeat 0                   | from 1
            --buffer 0=1 --base-group 1,2,3,4         | more than three
            --bufer 0=1                               | did you mean --buffer
            """)
    void namesAWrongCall(String options, String cause) throws IOException {
        Call call = run(TRIPLE, options);
        assertEquals(2, call.exitCode(), call.err());
        assertTrue(call.err().contains(cause), call.err());
        assertFalse(call.err().contains("Exception"), call.err());
        assertEquals("error", run(TRIPLE, options + " --format=json").json("results", 0, "status"));
    }

    @Test
    void namesTheDataThatTheHeapCannotHold() throws IOException, InterruptedException {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx64m",
                        "-XX:TieredStopAtLevel=1",
                        "--enable-native-access=ALL-UNNAMED",
                        "--class-path=" + System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "run",
                        Files.writeString(folder.resolve("a.comp"), "#version 450\n" + TRIPLE)
                                .toString(),
                        "--groups=1",
                        "--buffer=0=zeros:u32:100000000")
                .redirectErrorStream(true)
                .start();
        String said = String.join("\n", java.inputReader().lines().toList());
        assertTrue(said.contains("--buffer 0: error[input]: out of memory: 'zeros:u32:100000000'"), said);
        assertEquals(2, java.waitFor());
    }

    @Test
    void inspectShowsTheInterfaceAndGoesOnAfterABadFile() throws IOException {
        Files.writeString(folder.resolve("a.comp"), "#version 450\nvoid main() { broken }");
        Files.writeString(folder.resolve("b.COMP"), "#version 450\n" + TRIPLE);
        Files.writeString(folder.resolve("notes.md"), "not a shader");
        Call call = Call.of("inspect", folder, "--format", "json");
        assertEquals(2, call.exitCode());
        assertEquals(2, ((List<?>) call.json("results")).size());
        assertEquals(2, call.json("results", 0, "findings", 0, "line"));
        assertEquals(List.of(4, 1, 1), call.json("results", 1, "entry_points", 0, "workgroup_size"));
        assertEquals(List.of("GlobalInvocationId"), call.json("results", 1, "entry_points", 0, "built_ins"));
        assertEquals("Data", call.json("results", 1, "entry_points", 0, "bindings", 0, "block"));
    }
}
