package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.ir.Memory;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A constant array that is only read is shared by all invocations, and any other stays each one's own. */
class TablesTest {
    private static final String START = """
            layout(local_size_x = 3) in;
            layout(binding = 0) buffer Data { int words[]; };
            const int PRIMES[3] = int[](2, 3, 5);
            #define ID gl_LocalInvocationIndex
            """;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "void main() { if (words[ID] == 0) words[ID] = PRIMES[ID] * PRIMES[2 - ID]; } | 10 9 10 | 1",
                "void main() { int a[3] = PRIMES; for (int n = 0; n <= ID; n++) words[ID] += a[n]; } | 2 5 10 | 1",
                "void main() { int a[3] = PRIMES; for (int n = 0; n < 4; n++) words[ID] += a[n]; } | 10 10 10 | 1",
                "int g[3] = PRIMES; int at(uint n) { return g[n]; } void main() { words[ID] = at(ID); } | 2 3 5 | 1",
                "struct S { bool b; double d; }; void main() { S s = S[](S(true, 4), S(false, 6))[ID % 2]; words[ID] = s.b ? int(s.d) : -int(s.d); } | 4 -6 4 | 1",
                "void main() { int a[3] = PRIMES; a[ID] = 7; words[ID] = a[1]; } | 3 7 3 | 0",
                "void main() { int a[3] = PRIMES; if (ID == 1) a = int[](7, 8, 9); words[ID] = a[ID]; } | 2 8 5 | 0",
                "void main() { int a[3]; if (ID == 1) a = PRIMES; words[ID] = a[ID]; } | 0 3 0 | 0",
                "void set(out int a[3]) { a = int[](7, 8, 9); } void main() { int a[3] = PRIMES; set(a); words[ID] = a[ID]; } | 7 8 9 | 0",
                "void main() { int a[3] = PRIMES; frexp(8.0, a[1]); words[ID] = a[ID]; } | 2 4 5 | 0",
            })
    void onlyArraysThatNeverChangeBecomeTables(String source, String results, int tables) {
        Lowered shader = Shaders.lower(Shaders.glsl(START + source));
        int[] wanted = Arrays.stream(results.split(" ", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
        assertArrayEquals(wanted, Shaders.results(shader, 0, 0, 0));
        assertEquals(
                tables,
                shader.program().memories().stream()
                        .filter(memory -> memory.space() instanceof Memory.Table)
                        .count());
    }
}
