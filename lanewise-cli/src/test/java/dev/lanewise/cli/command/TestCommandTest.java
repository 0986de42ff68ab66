package dev.lanewise.cli.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.cli.Call;
import dev.lanewise.image.Png;
import dev.lanewise.report.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class TestCommandTest {
    private static final String BUFFERS = """
            #!amber
            BUFFER <b&> DATA_TYPE vec3<int16> DATA 1 2 3 4 5 -6 END
            IMAGE picture FORMAT B8G8R8A8_UNORM DIM_2D WIDTH 1 HEIGHT 1 DATA 1 2 3 255 END
            """;

    @TempDir
    Path folder;

    @BeforeEach
    void writeScripts() throws IOException {
        Files.writeString(folder.resolve("a-pass.amber"), BUFFERS + "EXPECT <b&> IDX 0 EQ 1");
        Files.writeString(folder.resolve("b-fail.amber"), BUFFERS + "EXPECT picture IDX 0 0 SIZE 1 1 EQ_RGB 0 0 0");
        Files.writeString(folder.resolve("c-error.AMBER"), BUFFERS + "<oops\u0001>");
        Files.writeString(folder.resolve("d-unsupported.vkscript"), "[require]\nsparseBinding");
        Files.writeString(folder.resolve("notes.txt"), "not a script");
    }

    @Test
    void reportsAFolderInOrder() {
        Call call = Call.of("test", folder, "--threads", 3, "--format", "json");
        assertEquals(List.of("pass", "fail", "error", "unsupported"), statuses(call));
        assertEquals(2, call.exitCode());
    }

    @Test
    void filtersAndShards() {
        assertEquals(
                List.of("fail", "unsupported"), statuses(Call.of("test", folder, "--shard", "2/2", "--format=json")));
        assertEquals(List.of("pass"), statuses(Call.of("test", folder, "--filter", "a-p*.amber", "--format=json")));
        assertEquals(2, Call.of("test", folder, "--filter", "no such script").exitCode());
        assertEquals(2, Call.of("test", folder, "--shard", "3/2").exitCode());
    }

    @Test
    void writesWellFormedJunitXml() throws Exception {
        Path report = folder.resolve("report.xml");
        Call.of("test", folder, "--junit-xml", report);
        Element suite = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(report.toFile())
                .getDocumentElement();
        assertEquals(
                List.of("4", "1", "1", "1"),
                Stream.of("tests", "failures", "errors", "skipped")
                        .map(suite::getAttribute)
                        .toList());
        assertTrue(suite.getElementsByTagName("error").item(0).getTextContent().contains("found '<oops"));
    }

    @Test
    void savesBuffers() throws IOException {
        Path table = folder.resolve("b.csv");
        Path png = folder.resolve("p.png");
        Call call =
                Call.of("test", folder.resolve("a-pass.amber"), "--save", "<b&>=" + table, "--save", "picture=" + png);
        assertEquals(0, call.exitCode(), call.out());
        assertEquals("1,2,3\n4,5,-6\n", Files.readString(table));
        assertArrayEquals(
                new byte[] {3, 2, 1, -1},
                Png.decode(Files.readAllBytes(png), Location.of("")).storage().toBytes());
        assertEquals(
                2,
                Call.of("test", folder.resolve("a-pass.amber"), "--save", "none=" + png)
                        .exitCode());
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aFilesNameCannotStartALineOfItsOwn() throws IOException {
        Files.writeString(folder.resolve("e\npass e.vkscript"), """
                [compute shader]
                #version 450
                #extension GL_EXT_debug_printf : require
                void main() { debugPrintfEXT("hello"); }
                [test]
                compute 1 1 1""");
        for (String command : List.of("test", "check")) {
            String out = Call.of(command, folder).out();
            assertTrue(out.contains("e\\x0apass e.vkscript: invocation (0,0,0): hello"), out);
        }
    }

    @Test
    void writesImagesOfAFailure() throws IOException {
        Path images = folder.resolve("images");
        assertEquals(
                1,
                Call.of("test", folder.resolve("b-fail.amber"), "--failure-images", images)
                        .exitCode());
        try (Stream<Path> files = Files.list(images)) {
            assertEquals(
                    List.of("b-fail.amber-4-actual.png", "b-fail.amber-4-difference.png"),
                    files.map(Path::toString)
                            .map(name -> name.substring(name.indexOf("b-fail")))
                            .sorted()
                            .toList());
        }
    }

    private static List<?> statuses(Call call) {
        return ((List<?>) call.json("results"))
                .stream().map(result -> ((Map<?, ?>) result).get("status")).toList();
    }
}
