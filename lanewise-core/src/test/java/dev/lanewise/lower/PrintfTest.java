package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.ir.Shape;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected texts are those that the C standard prescribes for printf. */
class PrintfTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "%d%% | SIGNED | 32 | -7 | -7%",
                "%u | SIGNED | 32 | -1 | 4294967295",
                "%i | SIGNED | 8 | -128 | -128",
                "%#06x | UNSIGNED | 32 | 255 | 0x00ff",
                "%X | UNSIGNED | 16 | 43981 | ABCD",
                "%o | UNSIGNED | 32 | 8 | 10",
                "[%-4d] | SIGNED | 32 | 5 | [5   ]",
                "[%+5.3d] | SIGNED | 32 | 5 | [ +005]",
                "%ul | UNSIGNED | 64 | 18446744073709551615 | 18446744073709551615",
                "%lx | UNSIGNED | 64 | 4294967296 | 100000000",
                "%dl | SIGNED | 32 | 3 | 3l",
                "%f | FLOAT | 32 | 0.1 | 0.100000",
                "%.0f | FLOAT | 16 | 2.5 | 2",
                "%08.2f | FLOAT | 64 | -3.14159 | -0003.14",
                "%e | FLOAT | 32 | 1234.5 | 1.234500e+03",
                "%.1E | FLOAT | 64 | 0.00999 | 1.0E-02",
                "%g | FLOAT | 32 | 100000 | 100000",
                "%g | FLOAT | 32 | 1e6 | 1e+06",
                "%g | FLOAT | 64 | 0.0001 | 0.0001",
                "%g | FLOAT | 32 | 0 | 0",
                "%a | FLOAT | 32 | 3 | 0x1.8p+1",
                "%F | FLOAT | 32 | -inf | -INF",
                "%d %d %s | BOOL | 32 | true | 1 %d %s",
            })
    void formatsAsCDoes(String format, Shape.Numeric numeric, int bits, String value, String wanted) {
        Shape.Scalar type = new Shape.Scalar(numeric, bits);
        Printf call = new Printf(format, List.of(new Printf.Argument(type, 1)));
        assertEquals(wanted, call.text(new long[] {ScalarText.parse(type, value)}));
    }
}
