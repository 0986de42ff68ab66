package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lanewise.check.Checker;
import dev.lanewise.device.Arrangement;
import dev.lanewise.device.Device;
import dev.lanewise.ir.Minifloat;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each operation against plain loops over scalars, at every subgroup size and in every arrangement. */
class CooperativeMatricesTest {
    /** A GLSL type of number. */
    record Component(String name) {
        int bytes() {
            return name.contains("32") ? 4 : name.contains("16") ? 2 : 1;
        }

        boolean isFloat() {
            return name.contains("float");
        }

        Shape.Scalar real() {
            return switch (name) {
                case "bfloat16_t" -> Minifloat.BFLOAT16.scalar();
                case "floate4m3_t" -> Minifloat.E4M3.scalar();
                case "floate5m2_t" -> Minifloat.E5M2.scalar();
                default -> new Shape.Scalar(Shape.Numeric.FLOAT, 8 * bytes());
            };
        }

        double number(Storage storage, int index) {
            return ScalarText.real(real(), storage.get(index * bytes(), bytes()));
        }

        long integer(Storage storage, int index) {
            long bits = storage.get(index * bytes(), bytes());
            return name.startsWith("u") ? bits : Ints.signExtend(bits, 8 * bytes());
        }

        void set(Storage storage, int index, double value) {
            storage.set(index * bytes(), bytes(), ScalarText.parse(real(), Double.toString(value)));
        }

        /** Floats lie within [-4, 4). Integers are anything, and often close to a limit. */
        Storage random(int count, SplittableRandom random) {
            Storage storage = new Storage(count * bytes());
            for (int n = 0; n < count; n++) {
                long limit = random.nextLong(2) << (8 * bytes() - 1);
                if (isFloat()) {
                    set(storage, n, random.nextDouble(-4, 4));
                } else {
                    storage.set(
                            n * bytes(),
                            bytes(),
                            random.nextBoolean() ? random.nextLong() : limit + random.nextLong(-9999, 9999));
                }
            }
            return storage;
        }
    }

    private static final int STRIDE = 48;

    @ParameterizedTest
    @CsvSource({
        "16, 16, 16, float16_t, float16_t, float32_t, false",
        "16, 8, 16, float16_t, float16_t, float16_t, false",
        "8, 8, 8, float32_t, float32_t, float32_t, false",
        "8, 16, 16, bfloat16_t, bfloat16_t, float32_t, false",
        "4, 4, 4, bfloat16_t, bfloat16_t, bfloat16_t, false",
        "8, 8, 16, floate4m3_t, floate5m2_t, float32_t, false",
        "3, 6, 5, float32_t, float32_t, float32_t, false",
        "16, 16, 32, int8_t, int8_t, int32_t, false",
        "8, 8, 32, uint8_t, int8_t, int32_t, true",
        "8, 8, 16, uint8_t, uint8_t, uint32_t, true",
        "4, 8, 4, int16_t, int16_t, int16_t, false",
    })
    void multiplyAdd(int m, int n, int k, Component left, Component right, Component sum, boolean saturate) {
        ComputePipeline pipeline = MatrixShaders.pipeline("""
                const int M = %d, N = %d, K = %d, STRIDE = %d;
                #define LEFT %s
                #define RIGHT %s
                #define SUM %s
                layout(binding = 0) readonly buffer Left { LEFT a[]; };
                layout(binding = 1) readonly buffer Right { RIGHT b[]; };
                layout(binding = 2) readonly buffer Addend { SUM c[]; };
                layout(binding = 3) buffer Result { SUM d[]; };
                void main() {
                    if (gl_SubgroupID != gl_NumSubgroups - 1) return;
                    A(LEFT, M, K) x;
                    B(RIGHT, K, N) y;
                    C(SUM, M, N) z;
                    coopMatLoad(x, a, 0, STRIDE, BY_ROW);
                    coopMatLoad(y, b, 0, STRIDE, BY_COLUMN);
                    coopMatLoad(z, c, 0, STRIDE, BY_ROW);
                    coopMatStore(coopMatMulAdd(x, y, z%s), d, 0, STRIDE, BY_COLUMN);
                }""".formatted(
                        m,
                        n,
                        k,
                        STRIDE,
                        left.name,
                        right.name,
                        sum.name,
                        saturate ? ", gl_MatrixOperandsSaturatingAccumulation" : ""));
        SplittableRandom random = new SplittableRandom(m + n + k);
        Storage a = left.random(m * STRIDE, random);
        Storage b = right.random(n * STRIDE, random);
        Storage c = sum.random(m * STRIDE, random);
        Storage d = new Storage(n * STRIDE * sum.bytes());
        for (int row = 0; row < m; row++) {
            for (int column = 0; column < n; column++) {
                if (sum.isFloat()) {
                    double total = sum.number(c, row * STRIDE + column);
                    for (int i = 0; i < k; i++) {
                        double x = left.number(a, row * STRIDE + i);
                        double y = right.number(b, column * STRIDE + i);
                        total = Math.fma((float) x, (float) y, (float) total);
                    }
                    sum.set(d, column * STRIDE + row, total);
                    continue;
                }
                long total = sum.integer(c, row * STRIDE + column);
                for (int i = 0; i < k; i++) {
                    total += left.integer(a, row * STRIDE + i) * right.integer(b, column * STRIDE + i);
                }
                long least = sum.name.startsWith("u") ? 0 : Integer.MIN_VALUE;
                d.set(
                        (column * STRIDE + row) * sum.bytes(),
                        sum.bytes(),
                        saturate ? Math.clamp(total, least, least + 0xFFFF_FFFFL) : total);
            }
        }
        MatrixShaders.assertEverywhere(pipeline, d, a, b, c);
    }

    /** Whatever an array's type, a matrix lies in its bytes. Going in by rows and out by columns transposes it. */
    @ParameterizedTest
    @CsvSource({
        "A, float16_t, float16_t, 2",
        "B, float16_t, f16vec4, 8",
        "C, float16_t, uvec4, 16",
        "A, float32_t, uint8_t, 1",
        "B, uint8_t, uint16_t, 2",
        "C, uint8_t, uint8_t, 1",
        "C, uint32_t, u16vec2, 4"
    })
    void transposesThroughSharedMemoryOfAnotherType(String use, Component element, String pointee, int bytes) {
        int rows = 16;
        int columns = 8;
        int line = 128 / bytes;
        ComputePipeline pipeline = MatrixShaders.pipeline("""
                #define POINTEE %s
                const uint LINE = %d;
                layout(binding = 0) readonly buffer Given { POINTEE given[]; };
                layout(binding = 1) buffer Result { POINTEE result[]; };
                shared POINTEE before[17 * LINE], after[9 * LINE];
                void main() {
                    for (uint n = gl_LocalInvocationIndex; n < 17 * LINE; n += 128) before[n] = given[n];
                    for (uint n = gl_LocalInvocationIndex; n < 9 * LINE; n += 128) after[n] = POINTEE(0);
                    barrier();
                    %s(%s, 16, 8) m;
                    if (gl_SubgroupID == 0) {
                        coopMatLoad(m, before, LINE, LINE, BY_ROW);
                        coopMatStore(m, after, LINE, LINE, BY_COLUMN);
                    }
                    barrier();
                    for (uint n = gl_LocalInvocationIndex; n < 9 * LINE; n += 128) result[n] = after[n];
                }""".formatted(pointee, line, use, element.name));
        int perLine = 128 / element.bytes();
        Storage given = element.random((rows + 1) * perLine, new SplittableRandom(bytes));
        Storage expected = new Storage((columns + 1) * 128);
        for (int n = 0; n < rows * columns; n++) {
            int from = (n / columns + 1) * perLine + n % columns;
            int to = (n % columns + 1) * perLine + n / columns;
            given.copyTo(from * element.bytes(), expected, to * element.bytes(), element.bytes());
        }
        MatrixShaders.assertEverywhere(pipeline, expected, given);
    }

    @Test
    void elementwiseOperationsConversionsAndOwnElements() {
        ComputePipeline pipeline = MatrixShaders.pipeline("""
                #define F A(float, 8, 8)
                #define I A(int, 8, 8)
                layout(binding = 0) readonly buffer Given { float given[]; };
                layout(binding = 1) buffer Result { int result[]; };
                struct Pair { F sides[2]; };
                F doubled(F m) { return m * 2.0; }
                void main() {
                    if (gl_SubgroupID != 0) return;
                    Pair pair;
                    for (int n = 0; n < 2; n++) coopMatLoad(pair.sides[n], given, 64 * n, 8, BY_ROW);
                    F x = pair.sides[0], y = pair.sides[1];
                    F f = (doubled(x) + y) * -y / F(0.25) - F(given[0]);
                    for (int n = 0; n < f.length(); n++) f[n] = max(f[n], x[n]);
                    I i = I(F(A(float16_t, 8, 8)(f)));
                    i = (i * 3 + I(y) * -I(x) - I(1)) / I(2);
                    coopMatStore(I(A(int8_t, 8, 8)(i)) + I(F(A(uint, 8, 8)(i * i))), result, 0, 8, BY_ROW);
                }""");
        Component real = new Component("float32_t");
        Storage given = real.random(128, new SplittableRandom(1));
        int[] expected = new int[64];
        for (int n = 0; n < 64; n++) {
            float x = (float) real.number(given, n);
            float y = (float) real.number(given, 64 + n);
            float f = Math.max((x * 2 + y) * -y / 0.25f - (float) real.number(given, 0), x);
            int half = (int) Float.float16ToFloat(Float.floatToFloat16(f));
            int i = (half * 3 + ((int) y) * -((int) x) - 1) / 2;
            expected[n] = (byte) i + i * i;
        }
        MatrixShaders.assertEverywhere(pipeline, Storage.of(expected), given);
    }

    @Test
    void everySubgroupWorksOnItsOwnTileThroughAnAddressWithAStrideOfZero() {
        ComputePipeline pipeline = MatrixShaders.pipeline("""
                layout(buffer_reference) readonly buffer Given { uint rows[]; };
                layout(push_constant) uniform Push { Given given; };
                layout(binding = 1) buffer Result { uint result[]; };
                void main() {
                    for (uint tile = gl_SubgroupID; tile < 5; tile += gl_NumSubgroups) {
                        C(uint, 4, 8) m, sum;
                        coopMatLoad(m, given.rows, 8 * tile, 0, BY_ROW);
                        coopMatLoad(sum, result, 32 * tile, 8, BY_ROW);
                        coopMatStore(sum + m, result, 32 * tile, 8, BY_ROW);
                    }
                }""");
        Storage expected =
                Storage.of(IntStream.range(0, 160).map(n -> n / 32 * 8 + n % 8).toArray());
        MatrixShaders.assertEverywhere(
                pipeline, expected, Storage.of(IntStream.range(0, 40).toArray()));
    }

    @ParameterizedTest
    @CsvSource({"int, 0, false", "int, 1, true", "float, 0, true"})
    void onlyAnIntegerZeroSettlesAProductWithAnUndefinedElement(String type, int factor, boolean reported) {
        ComputePipeline pipeline = MatrixShaders.pipeline("""
                layout(binding = 0) readonly buffer Given { TYPE given[]; };
                layout(binding = 1) buffer Result { TYPE result[]; };
                void main() {
                    if (gl_SubgroupID != 0) return;
                    A(TYPE, 8, 8) never;
                    B(TYPE, 8, 8) b;
                    coopMatLoad(b, given, 0, 0, BY_ROW);
                    coopMatStore(coopMatMulAdd(never, b, C(TYPE, 8, 8)(1)), result, 0, 8, BY_ROW);
                }""".replace("TYPE", type));
        Checker checker = new Checker();
        MatrixShaders.run(
                pipeline, Settings.DEFAULT.withObserver(checker), 256, Storage.of(0, 0, 0, 0, 0, 0, factor, 0));
        assertEquals(
                reported ? List.of(Kind.UNINITIALIZED) : List.of(),
                checker.findings().stream().map(Finding::kind).toList());
    }

    @Test
    void aWorkgroupThatLeavesLanesEmptyIsRefused() {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                #extension GL_KHR_cooperative_matrix : require
                #extension GL_KHR_memory_scope_semantics : require
                layout(local_size_x = 48) in;
                layout(binding = 0) buffer Result { int length; };
                void main() { length = coopmat<float, gl_ScopeSubgroup, 8, 8, gl_MatrixUseA>(1).length(); }"""));
        LanewiseException refusal = assertThrows(LanewiseException.class, () -> Shaders.results(shader, 0));
        assertEquals(Kind.PARTIAL_SUBGROUP, refusal.findings().getFirst().kind());
    }

    @Test
    void aMatrixIsLoadedAgainOnceItHasBeenStoredTo() {
        ComputePipeline pipeline = MatrixShaders.pipeline("""
                layout(binding = 0) readonly buffer Given { int given[]; };
                layout(binding = 1) buffer Result { int result[]; };
                void main() {
                    if (gl_SubgroupID != 0) return;
                    for (int round = 0; round < 3; round++) {
                        A(int, 4, 4) a;
                        B(int, 4, 4) b;
                        C(int, 4, 4) sum;
                        coopMatLoad(sum, result, 0, 4, BY_ROW);
                        for (int n = 0; n < 4; n++) {
                            coopMatLoad(a, given, 4 * (n / 2), 0, BY_ROW);
                            coopMatLoad(b, given, 4 * (n % 2), 0, BY_COLUMN);
                            sum = coopMatMulAdd(a, b, sum);
                        }
                        coopMatStore(sum, result, 0, 4, BY_ROW);
                    }
                }""");
        // The four products add up to the square of the sum of the two vectors.
        int[] expected = new int[16];
        Arrays.fill(expected, 3 * (6 * 6 + 8 * 8 + 10 * 10 + 12 * 12));
        MatrixShaders.assertEverywhere(pipeline, Storage.of(expected), Storage.of(1, 2, 3, 4, 5, 6, 7, 8));
    }

    @Test
    void elementsOutsideABufferReadZeroAndAreDropped() {
        ComputePipeline pipeline = MatrixShaders.pipeline("""
                layout(binding = 0) readonly buffer Given { int given[]; };
                layout(binding = 1) buffer Result { int result[]; };
                void main() {
                    if (gl_SubgroupID != 0) return;
                    C(int, 16, 16) m;
                    coopMatLoad(m, given, given[0] - 17, 16, BY_ROW);
                    coopMatStore(m + C(int, 16, 16)(1000), result, 0, 16, BY_ROW);
                }""");
        int[] expected = IntStream.range(0, 201)
                .map(n -> 1000 + (n >= 16 && n < 116 ? n - 15 : 0))
                .toArray();
        for (Device device : MatrixShaders.devices()) {
            Storage given = Storage.of(IntStream.rangeClosed(1, 100).toArray());
            assertArrayEquals(
                    expected,
                    MatrixShaders.run(pipeline, Settings.DEFAULT.withDevice(device), 4 * 201, given)
                            .toInts(),
                    device.flags());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "ROWS, C, 8, 5 37 69 101 133 165 197 229",
        "COLUMNS, C, 8, 80 82 84 86 88 90 92 94",
        "BLOCKS, A, 8, 18 19 146 147 26 27 154 155",
        "REPLICATED, A, 16, 80 81 82 83 84 85 86 87",
        "REPLICATED, B, 16, 5 21 37 53 69 85 101 117"
    })
    void theArrangementDecidesWhatLaneFiveHolds(Arrangement arrangement, String use, int length, String first) {
        ComputePipeline pipeline = MatrixShaders.pipeline("""
                layout(binding = 0) readonly buffer Given { int given[]; };
                layout(binding = 1) buffer Result { int result[]; };
                void main() {
                    %s(int, 16, 16) m;
                    coopMatLoad(m, given, 0, 16, BY_ROW);
                    const int LENGTH = m.length();
                    if (gl_LocalInvocationIndex != 5) return;
                    result[0] = LENGTH;
                    for (int n = 0; n < 8; n++) result[1 + n] = m[n];
                }""".formatted(use));
        Settings settings = Settings.DEFAULT.withDevice(Device.DEFAULT.withArrangement(arrangement));
        int[] got = MatrixShaders.run(
                        pipeline,
                        settings,
                        36,
                        Storage.of(IntStream.range(0, 256).toArray()))
                .toInts();
        assertEquals(
                length + " " + first,
                Arrays.stream(got).mapToObj(Integer::toString).collect(Collectors.joining(" ")));
    }
}
