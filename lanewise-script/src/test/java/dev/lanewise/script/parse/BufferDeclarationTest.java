package dev.lanewise.script.parse;

import static dev.lanewise.script.Samples.amber;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.Png;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Script;
import dev.lanewise.script.run.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Offsets are those of the GLSL specification's std140 and std430 rules. */
class BufferDeclarationTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            float STD140           | 4  | 0
            float[] STD140         | 16 | 0
            vec2<int16>[] STD430   | 4  | 0 2
            vec3<float>            | 16 | 0 4 8
            vec3<double>           | 32 | 0 8 16
            mat2x2<float>          | 16 | 0 4 8 12
            mat2x2<float> STD140   | 32 | 0 4 16 20
            mat2x3<float16>        | 16 | 0 2 4 8 10 12
            R8G8B8_UNORM           | 4  | 0 1 2
            R5G6B5_UNORM_PACK16    | 2  | 0
            inner                  | 16 | 0 8 12
            outer                  | 32 | 0 8 16 20 24
            outer STD140           | 48 | 0 16 24 28 32
            placed                 | 64 | 8 16 28
            """)
    void laysTypesOut(String type, int size, String offsets) {
        DataType laidOut = amber("""
                STRUCT inner
                  float a
                  vec2<float> b
                END
                STRUCT outer
                  int32 a
                  inner b
                  float c
                END
                STRUCT placed STRIDE 64
                  float a OFFSET 8
                  float[2] b OFFSET 16 ARRAY_STRIDE 12
                END
                BUFFER b DATA_TYPE\s""" + type + " SIZE 1 FILL 0").buffer("b").type();
        assertEquals(size, laidOut.size());
        assertEquals(
                offsets,
                laidOut.fields().stream().map(field -> "" + field.offset()).collect(Collectors.joining(" ")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            int8 DATA -1 0x7f 256 END                   | ff7f00
            uint64 DATA 18446744073709551614 END        | feffffffffffffff
            float DATA 0x10 -inf 1e0 END                | 00008041000080ff0000803f
            float16 DATA 1.0009 -0.0 65504 END          | 003c0080ff7b
            uint8 SIZE 3 SERIES_FROM 254 INC_BY 1       | feff00
            float SIZE 2 SERIES_FROM 1 INC_BY -0.5      | 0000803f0000003f
            vec3<uint8> SIZE 2 FILL 7                   | 0707070007070700
            float SIZE 1 FILL 2                         | 00000040
            vec2<uint8> DATA 1 2 3 END                  | 01020300
            """)
    void initializes(String declaration, String bytes) {
        assertEquals(bytes, hex(amber("BUFFER b DATA_TYPE " + declaration)));
    }

    @Test
    void readsFilesBesideTheScript() throws IOException {
        Files.write(folder.resolve("raw data.bin"), new byte[] {1, 2});
        Files.writeString(folder.resolve("text.txt"), "\uFEFF3, 4 # five\r\n6\r\n", StandardCharsets.UTF_16LE);
        assertEquals("010200", hex(beside("BUFFER b DATA_TYPE uint8 SIZE 3 FILE BINARY \"raw data.bin\"")));
        assertEquals("030406", hex(beside("BUFFER b DATA_TYPE uint8 SIZE 3 FILE TEXT text.txt")));
    }

    @Test
    void refusesDecimalCommas() throws IOException {
        Files.writeString(folder.resolve("text.txt"), "1.0\n2,5\n");
        Finding finding = assertThrows(
                        LanewiseException.class, () -> beside("BUFFER b DATA_TYPE float SIZE 2 FILE TEXT text.txt"))
                .findings()
                .getFirst();
        assertEquals(new Location(folder.resolve("text.txt").toString(), 2), finding.location());
    }

    @Test
    void takesAnImageAndItsSizeFromAPng() throws IOException {
        Image picture =
                Image.over(Storage.of(0x04030201, 0xff070605), Format.RGBA8, ImageShape.of(2, 1), Location.of(""));
        Files.write(folder.resolve("p.png"), Png.encode(picture));
        Script script = beside("BUFFER b FORMAT R8G8B8A8_UNORM FILE PNG p.png");
        assertEquals(ImageShape.of(2, 1), script.buffer("b").shape());
        assertEquals("01020304050607ff", hex(script));
        assertEquals("01020304050607ff", hex(beside("BUFFER b FORMAT R8G8B8A8_UNORM FILE p.png")));
    }

    private Script beside(String text) {
        return ScriptParser.parse(folder.resolve("a.amber"), "#!amber\n" + text);
    }

    private static String hex(Script script) {
        return java.util.HexFormat.of()
                .formatHex(new Resources(script).storage("b").toBytes());
    }
}
