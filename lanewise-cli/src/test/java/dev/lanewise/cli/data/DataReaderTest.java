package dev.lanewise.cli.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataReaderTest {
    private static Storage read(String text, long seed) {
        return DataReader.read(text, Blocks.BODIES, seed, Location.of("--buffer"))
                .storage();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            u32:1,0xFFFFFFFF         | 01000000ffffffff
            i8:-128, 127             | 807f
            u64:18446744073709551615 | ffffffffffffffff
            f16:1,-0,65504,inf       | 003c0080ff7b007c
            f16:1.00048828126        | 013c
            bf16:1,-3.14,inf         | 803f49c0807f
            e4m3:448,0.002,nan       | 7e017f
            range:e5m2:3             | 003c40
            u8:1,f32:2               | 0100000000000040
            7,2                      | 0700000000000040
            zeros:i16:2              | 00000000
            range:f32:2              | 000000000000803f
            RANGE:U8:3               | 000102
            """)
    void readsListsAndGenerators(String text, String hex) {
        assertArrayEquals(HexFormat.of().parseHex(hex), read(text, 0).toBytes());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            u8:256                   | range of u8
            u32:-1                   | range of u32
            f16:65520                | range of f16
            e4m3:470                 | range of e4m3
            e4m3:inf                 | range of e4m3
            f32:1f                   | not a number
            u32:                     | not a number
            zeros:u32:99999999999999 | limit
            zeros:u32:-1             | not a count
            zeros:f32                | TYPE:COUNT
            int:1                    | is not data
            absent.npy               | no such file
            """)
    void namesTheMistake(String text, String cause) {
        String message =
                assertThrows(LanewiseException.class, () -> read(text, 0)).getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void randomFloatsAreSeededAndBelowOne() {
        Storage halves = read("random:f16:20000", 1);
        assertArrayEquals(halves.toBytes(), read("random:f16:20000", 1).toBytes());
        assertNotEquals(halves.get(0, 8), read("random:f16:4", 2).get(0, 8));
        for (int at = 0; at < halves.size(); at += 2) {
            assertTrue(halves.get(at, 2) < 0x3C00);
        }
    }

    @Test
    void everyHalfReadsBackFromItsSpelling() {
        for (long bits = 0; bits <= 0x7C00; bits++) {
            assertEquals(bits, NumberType.F16.parse(NumberType.F16.format(bits)));
        }
    }
}
