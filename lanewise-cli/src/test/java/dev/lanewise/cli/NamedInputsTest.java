package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs by name, shared buffers, device addresses, and tables with headers. */
class NamedInputsTest {
    private static final String BODIES = """
            struct Body { vec3 pos; uint id; };
            layout(binding = 0) buffer Bodies { %s Body b[]; };
            void main() { b[0].id += 0; }""";

    private Workspace files;

    @BeforeEach
    void open(@TempDir Path folder) {
        files = new Workspace(folder);
    }

    @Test
    void membersTakeValuesByName() {
        files.compute(1, """
                struct Light { vec3 colour; float power; };
                layout(push_constant) uniform P { uint n; vec3 shift; } p;
                layout(binding = 1) uniform U { Light lights[2]; bool lit; };
                layout(binding = 0) buffer Out { float o[]; };
                void main() { o[0] = p.n; o[1] = p.shift.z; o[2] = lit ? lights[1].colour.g : -1; }""");
        String run = "run a.comp --groups 1 --buffer 0=zeros:3 --print 0 ";
        assertEquals(
                "o = [4.0, 3.0, 0.5]",
                files.printed(run + "--push shift=1,2,3,n=4 --uniform lit=true,lights[1].colour.g=0.5"));
        assertEquals("o = [7.0, 9.0, -1.0]", files.printed(run + "--push p.n=7 --push shift.z=9 --uniform lit=0"));
        assertTrue(files.call(run + "--push n=1 --uniform lit=0").err().contains("`shift` is not given"));
        files.assertRefused(run + "--push m=1 --uniform lit=0", "it has n, shift");
        files.assertRefused(run + "--push shift=1,2 --uniform lit=0", "takes 3 numbers");
        files.assertRefused(run + "--uniform n=1", "is given with --push");
    }

    @Test
    void aNamedViewHasItsOwnType() {
        files.compute(1, """
                layout(binding = 0) readonly buffer Floats { float f[]; };
                layout(binding = 0) readonly buffer Words { uint w[]; };
                layout(binding = 1) buffer Out { uint o[]; };
                void main() { o[0] = f[1] > 0 ? w[0] : 0; }""");
        String run = "run a.comp --groups 1 --buffer 1=zeros:1 --print 1 --buffer ";
        assertEquals("o = [1065353216]", files.printed(run + "Floats=1,1"));
        assertEquals("o = [1]", files.printed(run + "Words=1,1065353216"));
        assertTrue(files.call(run + "0=1,1").err().contains("shares this binding"));
    }

    @Test
    void twoBindingsMayBeOneBuffer() {
        files.compute(2, """
                layout(binding = 0) readonly buffer A { float a[]; };
                layout(binding = 1) writeonly buffer B { float b[]; };
                void main() { b[gl_LocalInvocationIndex] = a[1]; }""");
        assertEquals(
                "a = [2.0, 2.0]", files.printed("run a.comp --groups 1 --buffer B=same:A --buffer A=1,2 --print A"));
        assertEquals(
                List.of("error data-race 6"),
                files.findings("check a.comp --groups 1 --buffer 0=1,2 --buffer 1=same:0"));
        assertEquals(
                List.of("error out-of-bounds 6"),
                files.findings("check a.comp --groups 1 --buffer 0=1 --buffer 1=0,0"));
        assertEquals(List.of(), files.findings("check a.comp --groups 1 --buffer 0=1 --buffer 1=0,0 --robust"));
    }

    @Test
    void addressesLeadToBuffersOfThePointersType() {
        files.write("a.comp", """
                #version 450
                #extension GL_EXT_buffer_reference : require
                layout(buffer_reference, buffer_reference_align = 4) buffer Ints { int at[]; };
                layout(buffer_reference) buffer Pair { Ints from, to; };
                layout(push_constant) uniform P { Pair pair; };
                void main() { pair.to.at[0] = -pair.from.at[0]; }""");
        String run =
                "run a.comp --groups 1 --push pair=address:p --buffer x=5,6 --buffer y=0 --buffer p=from=address:x+4,to=address:";
        assertEquals("at = [-6]", files.printed(run + "y --print y"));
        files.assertRefused(run + "z", "there is no buffer 'z'");
        files.assertRefused(run + "x", "no binding named 'y'");
    }

    @Test
    void aBindingThatIsNeverReachedNeedsNoData() {
        files.compute(1, """
                layout(push_constant) uniform P { bool biased; };
                layout(binding = 0) buffer Out { float o; };
                layout(binding = 1) readonly buffer Bias { float bias; };
                void main() { o = 1; if (biased) o += bias; }""");
        assertEquals("o = 1.0", files.printed("run a.comp --groups 1 --buffer 0=0 --push biased=false --print 0"));
        files.assertRefused("run a.comp --groups 1 --buffer 0=0 --push biased=true", "(Bias) is used but not bound");
        assertEquals(
                List.of("warning input null"),
                files.findings("run a.comp --groups 1 --buffer 0=0 --push 0 --spec 9=1"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"id,pos.z,pos.y,pos.x", "ID,Pos Z (m),pos_y,pos[0]", "id,z,y,x"})
    void aHeaderNamesTheComponentsOfVectors(String header) {
        files.compute(1, BODIES.formatted("")).write("a.csv", header + "\n7,3,2,1\n");
        assertEquals(
                "b[0] = {pos: (1.0, 2.0, 3.0), id: 7}",
                files.printed("run a.comp --groups 1 --buffer 0=a.csv --print 0"));
    }

    @Test
    void aTableOfElementsLeavesTheMembersBeforeThem() {
        files.compute(1, BODIES.formatted("uint count;")).write("a.csv", "id,x,y,z\n7,1,2,3\n");
        Call call = Call.of(
                "run",
                files.folder().resolve("a.comp"),
                "--groups=1",
                "--print=0",
                "--buffer",
                "0=" + files.folder().resolve("a.csv") + ",count=1");
        assertEquals(
                List.of("binding 0 (Bodies):", "  count = 1", "  b[0] = {pos: (1.0, 2.0, 3.0), id: 7}"),
                call.out().lines().toList());
    }

    @Test
    void noColumnGoesMissingUnnoticed() {
        String run = "run a.comp --groups 1 --buffer 0=a.csv";
        files.compute(1, BODIES.formatted(""));
        files.write("a.csv", "pos.x,pos.y,pos.z\n1,2,3\n4,5,6\n").assertRefused(run, "no column for 'id'");
        files.write("a.csv", "1,2,3\n4,5,6\n").assertRefused(run, "has 3 columns, but an element has 4");
        files.write("a.csv", "id,u,v,w\n1,2,3,4\n").assertRefused(run, "no column for 'pos.x'");
        files.write("a.csv", "id,x,y,z,x\n1,2,3,4,5\n").assertRefused(run, "two columns for 'pos.x'");
    }
}
