package dev.lanewise.cli.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.report.LanewiseException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NpyTest {
    static byte[] npy(int version, String descr, String fortran, String shape, String hex) {
        byte[] text = ("{'descr': " + descr + ", 'fortran_order': " + fortran + ", 'shape': " + shape + ", }\n")
                .getBytes(ISO_8859_1);
        ByteBuffer file = ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);
        file.put("\u0093NUMPY".getBytes(ISO_8859_1))
                .put((byte) version)
                .put((byte) 0)
                .putShort((short) text.length);
        file.put(new byte[version == 1 ? 0 : 2]).put(text).put(HexFormat.of().parseHex(hex.replace(" ", "")));
        return Arrays.copyOf(file.array(), file.position());
    }

    private static String read(byte[] file, Slots slots) {
        return Blocks.values(NpyReader.read(file, "a.npy", slots, null).storage(), slots);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void readsEveryVersionAndByteOrder(int version) {
        assertEquals("1 -2", read(npy(version, "'<i4'", "False", "(2,)", "01000000 FEFFFFFF"), Blocks.INTS));
        assertEquals("1 -2", read(npy(version, "'>i4'", "False", "(2L,)", "00000001 FFFFFFFE"), Blocks.INTS));
    }

    @Test
    void minifloatsComeAsBitsOrValuesAndLeaveAsFloats() throws IOException {
        Slots slots = Slots.arrayOf(NumberType.BF16);
        assertEquals("1.5 -3.14", read(npy(1, "'<V2'", "False", "(2,)", "C03F 49C0"), slots));
        assertEquals("1.5 -3.14", read(npy(1, "'<u2'", "False", "(2,)", "C03F 49C0"), slots));
        assertEquals("0.25", read(npy(1, "'<f1'", "False", "(1,)", "34"), Slots.arrayOf(NumberType.E5M2)));
        Data data = NpyReader.read(npy(1, "'>f4'", "False", "(2,)", "3FC00001 C0490FDB"), "a.npy", slots, null);
        ByteArrayOutputStream saved = new ByteArrayOutputStream();
        DataWriter.write(saved, FileKind.NPY, data.storage(), data, slots);
        assertEquals("1.5 -3.140625", read(saved.toByteArray(), Blocks.FLOATS));
    }

    @Test
    void readsFortranOrderAsRows() {
        byte[] file = npy(1, "'|u1'", "True", "(2, 3)", "01 04 02 05 03 06");
        assertEquals("1.0 2.0 3.0 4.0 5.0 6.0", read(file, Blocks.FLOATS));
    }

    @Test
    void convertsWideNumbersAndSaysSo() {
        byte[] file = npy(1, "'>f8'", "False", "()", "3FF8000000000000");
        assertEquals("1.5", read(file, Blocks.FLOATS));
        assertEquals(
                1, NpyReader.read(file, "a.npy", Blocks.FLOATS, null).notes().size());
        assertRefused(file, "whole number");
        assertRefused(npy(1, "'>i8'", "False", "(1,)", "0000000100000000"), "range of i32");
    }

    @Test
    void keepsNarrowNumbersPackedInWords() {
        assertEquals("513", read(npy(1, "'|u1'", "False", "(4,)", "01020000"), Blocks.INTS));
    }

    @Test
    void readsRecordsFieldByField() {
        byte[] file = npy(1, "[('id', '>i2'), ('mass', '>f4')]", "False", "(1,)", "0007 40000000");
        assertEquals("7 2.0", read(file, Blocks.BODIES));
    }

    @Test
    void padsRowsOfThreeAndSavesThemUnpadded() throws IOException {
        String hex = "0000803F 00000040 00004040";
        Data data = NpyReader.read(npy(1, "'<f4'", "False", "(1, 3)", hex), "a.npy", Blocks.VEC3S, null);
        assertEquals(16, data.storage().size());
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        DataWriter.write(out, FileKind.NPY, data.storage(), data, Blocks.VEC3S);
        String text = out.toString(ISO_8859_1);
        assertTrue(text.startsWith("\u0093NUMPY\1\0v\0{'descr': '<f4', 'fortran_order': False, 'shape': (1, 3), }"));
        assertArrayEquals(
                HexFormat.of().parseHex(hex.replace(" ", "")),
                text.substring(128).getBytes(ISO_8859_1));
    }

    @Test
    void refusesWhatIsNoArrayOfNumbers() {
        assertRefused(npy(1, "'|O'", "False", "(1,)", "00"), "no number");
        assertRefused(npy(1, "'<i4'", "False", "(4294967296, 4294967296)", "00"), "cut short");
        assertRefused("PK\3\4".getBytes(ISO_8859_1), ".npz");
    }

    private static void assertRefused(byte[] file, String cause) {
        String message = assertThrows(LanewiseException.class, () -> read(file, Blocks.INTS))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }
}
