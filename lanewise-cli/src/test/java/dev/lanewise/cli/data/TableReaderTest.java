package dev.lanewise.cli.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
    private static String read(String text, Slots slots) {
        return Blocks.values(TableReader.read(text, "a.csv", slots), slots);
    }

    private static void assertRefused(String text, Slots slots, int line, String cause) {
        Finding finding = assertThrows(LanewiseException.class, () -> read(text, slots))
                .findings()
                .getFirst();
        assertEquals(line, finding.location().line(), finding.message());
        assertTrue(finding.message().contains(cause), finding.message());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5,-2\n1234.25,4\n",
                "1.5, -2, 1234.25, 4,",
                "Results of the first run\n\nx,y\n1.5,-2\n,\n1234.25,4\n\n",
                "# a comment\n1.5 -2\n  1.23425e3\t+4",
                "x;y\n1,5;-2\n1.234,25;4\n;\n",
                "1,5;\u22122\n1\u202F234,25;4",
                "1,5\t-2\n1234,25\t4",
                "1,5 -2\n1234,25 4",
                "\"1,5\",\"-2\"\n\"1234,25\",4",
                "1.5,-2\n\"1,234.25\",4",
                "1.5|-2\n1'234.25|4",
                "sep=;\n1,5\n-2\n1234,25\n4",
                ",x,y\n0,1.5,-2\n1,1234.25,4",
                ",0,1\n0,1.5,-2\n1,1234.25,4",
                ",1.5,-2\n,1234.25,4"
            })
    void readsOneTableInManySpellings(String text) {
        assertEquals("1.5 -2.0 1234.25 4.0", read(text, Blocks.FLOATS));
    }

    @Test
    void typesAndPadsByTheBlock() {
        int one = Float.floatToIntBits(1);
        assertArrayEquals(
                new int[] {one, 0, one, 0, 0, one, one, 0},
                TableReader.read("1,0,1\n0,1,1", "a.csv", Blocks.VEC3S).toInts());
        assertEquals("7 2.0 8 0.5", read("7,2\n8,0.5", Blocks.BODIES));
        assertEquals("7 2.0 8 0.5", read("Mass,id\n2,7\n0.5,8", Blocks.BODIES));
        assertEquals("7 2.0 8 0.5", read("id,name,mass,note\n7,Io,2,old\n8,Pan,0.5,", Blocks.BODIES));
        assertEquals("7 2.0", read("name;id;mass\nThe Moon;7;2", Blocks.BODIES));
        assertEquals("1 5 2 25", read("1,5\n2,25", Blocks.INTS));
        assertEquals("3 1000 255", read("3.0\n1e3\n0xFF", Blocks.INTS));
    }

    @Test
    void namesWhatIsAmbiguous() {
        assertRefused("1,5\n2,25", Blocks.FLOATS, 1, "sep=;");
        assertRefused("1\t2\n3\t\"1,234\"", Blocks.FLOATS, 2, "ambiguous");
        assertRefused("1;2\n3;1.234", Blocks.INTS, 2, "ambiguous");
        assertRefused("1,5;2\n3;4.5", Blocks.FLOATS, 2, "decimal mark");
    }

    @Test
    void namesWhatIsWrong() {
        assertRefused("1,2,3\n4,,6", Blocks.INTS, 2, "column 2 is empty");
        assertRefused("1,2,3\n4,5\n7,8,9", Blocks.INTS, 2, "fewer cells");
        assertRefused("id\n1\n2", Blocks.BODIES, 2, "no column for 'mass'");
        assertRefused("id,mass\n1,\n2,", Blocks.BODIES, 2, "column 2 is empty");
        assertRefused("x,y\n1,\n2,", Blocks.INTS, 2, "fewer cells");
        assertRefused("n/a\n2", Blocks.INTS, 1, "not a number");
        assertRefused("1O\n2", Blocks.INTS, 1, "'1O' is not a number");
        assertRefused("1\n#N/A\n2", Blocks.INTS, 2, "not a number");
        assertRefused("1\n2.5", Blocks.INTS, 2, "whole number");
        assertRefused("1\n2147483648", Blocks.INTS, 2, "range of i32");
        assertRefused("1\n1e999999999", Blocks.INTS, 2, "range of i32");
        assertRefused("1e39", Blocks.FLOATS, 1, "range of f32");
        assertRefused("x,y\n", Blocks.FLOATS, 0, "no numbers");
    }
}
