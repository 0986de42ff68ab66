package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.ir.Shape;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rounding, denormals and special values, against exact arithmetic and bit patterns of IEEE 754. */
class FloatControlsTest {
    @ParameterizedTest
    @ValueSource(ints = {16, 32, 64})
    void roundingTowardsZeroGivesTheFloatJustInsideTheExactResult(int bits) {
        String type = "f" + bits;
        String mode = "OpExecutionMode %main RoundingModeRTZ " + bits;
        List<long[]> rows = rows(bits);
        long[] sums = new OneInstruction(mode, type, "OpFAdd", type, type).apply(rows);
        long[] differences = new OneInstruction(mode, type, "OpFSub", type, type).apply(rows);
        long[] products = new OneInstruction(mode, type, "OpFMul", type, type).apply(rows);
        long[] fused = new OneInstruction(mode, type, "OpFmaKHR", type, type, type).apply(rows);
        for (int n = 0; n < rows.size(); n++) {
            BigDecimal a = exact(bits, rows.get(n)[0]);
            BigDecimal b = exact(bits, rows.get(n)[1]);
            assertTruncated(a.add(b), bits, sums[n]);
            assertTruncated(a.subtract(b), bits, differences[n]);
            assertTruncated(a.multiply(b), bits, products[n]);
            assertTruncated(a.multiply(b).add(exact(bits, rows.get(n)[2])), bits, fused[n]);
        }
    }

    @Test
    void ldexpRoundsADenormalTowardsZero() {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                #extension GL_EXT_spirv_intrinsics : require
                spirv_execution_mode(capabilities = [4468], 4463, 32);
                layout(binding = 0) buffer Numbers { vec2 x; ivec2 exponent; };
                void main() { x = ldexp(x, exponent); }"""));
        assertArrayEquals(
                new int[] {0x8000_0001, 0x4060_0000, -149, 1},
                Shaders.results(shader, 0xBFE0_0000, 0x3FE0_0000, -149, 1));
    }

    @ParameterizedTest
    @ValueSource(ints = {16, 32, 64})
    void anAtomicAddRoundsTowardsZeroToo(int bits) {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                #extension GL_EXT_spirv_intrinsics : require
                #extension GL_EXT_shader_atomic_float : require
                #extension GL_EXT_shader_atomic_float2 : require
                #extension GL_EXT_shader_explicit_arithmetic_types : require
                spirv_execution_mode(capabilities = [4468], 4463, BITS);
                layout(binding = 0) buffer Pairs { floatBITS_t pairs[][2]; };
                void main() { atomicAdd(pairs[gl_WorkGroupID.x][0], pairs[gl_WorkGroupID.x][1]); }""".replace("BITS", "" + bits)));
        List<long[]> rows = rows(bits);
        int bytes = bits / 8;
        long largest = bits == 16 ? 0x7BFF : bits == 32 ? 0x7F7F_FFFF : 0x7FEF_FFFF_FFFF_FFFFL;
        rows.add(new long[] {largest, 1L << (bits - 1) | 1});
        rows.add(new long[] {largest, largest});
        Storage pairs = new Storage(2 * bytes * rows.size());
        for (int n = 0; n < 2 * rows.size(); n++) {
            pairs.set(n * bytes, bytes, rows.get(n / 2)[n % 2]);
        }
        Shaders.run(shader, rows.size(), Settings.DEFAULT, pairs);
        for (int n = 0; n < rows.size() - 1; n++) {
            assertTruncated(
                    exact(bits, rows.get(n)[0]).add(exact(bits, rows.get(n)[1])),
                    bits,
                    pairs.get(2 * n * bytes, bytes));
        }
        assertEquals(largest, pairs.get(pairs.size() - 2 * bytes, bytes));
    }

    @ParameterizedTest
    @CsvSource({
        "RoundingModeRTZ 32, f32, OpFMul, f32 f32, 7f7fffff 40000000, 7f7fffff",
        "RoundingModeRTZ 64, f64, OpFAdd, f64 f64, 7fefffffffffffff 7fefffffffffffff, 7fefffffffffffff",
        "RoundingModeRTZ 64, f64, OpFMul, f64 f64, 7fefffffffffffff 4000000000000000, 7fefffffffffffff",
        "RoundingModeRTZ 64, f64, OpFMul, f64 f64, 3 3fe0000000000000, 1",
        "RoundingModeRTZ 64, f64, OpFAdd, f64 f64, 7ff0000000000000 0, 7ff0000000000000",
        "RoundingModeRTZ 32, f32, OpConvertUToF, u32, ffffffff, 4f7fffff",
        "RoundingModeRTZ 32, f32, OpConvertSToF, u64, 8000000000000001, deffffff",
        "RoundingModeRTZ 16, f16, OpConvertUToF, u32, 20000, 7bff",
        "RoundingModeRTZ 16, f16, OpFConvert, f32, 3f803fff, 3c01",
        "RoundingModeRTZ 32, f32, OpFConvert, f64, 3fefffffffffffff, 3f7fffff",
        "RoundingModeRTE 16, f16, OpFConvert, f64, 3ff0020000000001, 3c01",
        "RoundingModeRTE 16, f16, OpFAdd, f16 f16, 3c01 1000, 3c02",
        "RoundingModeRTE 16, f16, OpFmaKHR, f16 f16 f16, 6001 4200 8001, 6601",
        "DenormFlushToZero 32, f32, OpFAdd, f32 f32, 400000 400000, 0",
        "DenormFlushToZero 32, f32, OpFMul, f32 f32, 80800000 3f000000, 80000000",
        "DenormFlushToZero 16, f16, OpFConvert, f32, 38000000, 0",
        "DenormFlushToZero 16, f32, OpFConvert, f16, 1, 0",
        "DenormFlushToZero 64, bool, OpFOrdEqual, f64 f64, 1 0, 1",
        "DenormPreserve 32, f32, OpFAdd, f32 f32, 400000 1, 400001",
        "DenormPreserve 16, f16, OpFMul, f16 f16, 2 3800, 1",
        "DenormPreserve 32, f32, OpExtInst Ldexp, f32 u64, 7f000000 fffffffffffffeec, 1",
        "DenormPreserve 16, f16, OpExtInst Ldexp, f16 u16, 1 27, 7800",
        "DenormPreserve 64, f64, OpExtInst Ldexp, f64 u64, 3ff0000000000000 8000000000000000, 0",
        "DenormPreserve 32, f32, OpQuantizeToF16, f32, b8000000, 80000000",
        "DenormPreserve 32, f32, OpQuantizeToF16, f32, 47800000, 7f800000",
        "SignedZeroInfNanPreserve 32, bool, OpFOrdNotEqual, f32 f32, 7fc00000 0, 0",
        "SignedZeroInfNanPreserve 32, bool, OpFUnordEqual, f32 f32, 7fc00000 0, 1",
        "SignedZeroInfNanPreserve 16, bool, OpFUnordLessThan, f16 f16, 7e00 0, 1",
        "SignedZeroInfNanPreserve 64, bool, OpFUnordGreaterThanEqual, f64 f64, 0 1, 0",
        "SignedZeroInfNanPreserve 32, f32, OpExtInst NMin, f32 f32, 7fc00000 40000000, 40000000",
        "SignedZeroInfNanPreserve 32, f32, OpFRem, f32 f32, c0b00000 40000000, bfc00000",
    })
    void executionModesDecideTheResult(
            String mode, String result, String operation, String types, String operands, String wanted) {
        new OneInstruction("OpExecutionMode %main " + mode, result, operation, types.split(" ", -1))
                .assertGives(wanted, operands);
    }

    @ParameterizedTest
    @CsvSource({
        "RTE, 3f801000, 3c00",
        "RTZ, bf801fff, bc00",
        "RTP, 3f800001, 3c01",
        "RTP, bf801fff, bc00",
        "RTN, bf800001, bc01",
        "RTN, 7f7fffff, 7bff",
        "RTP, 477fe001, 7c00",
        "RTP, 1, 1",
        "RTZ, 7f800000, 7c00"
    })
    void aDecorationDirectsAConversion(String mode, String operand, String wanted) {
        new OneInstruction("OpDecorate %result FPRoundingMode " + mode, "f16", "OpFConvert", "f32")
                .assertGives(wanted, operand);
    }

    /** Returns floats between 1/16 and 16, of either sign. */
    private static List<long[]> rows(int bits) {
        Random random = new Random(bits);
        Shape.Scalar type = new Shape.Scalar(Shape.Numeric.FLOAT, bits);
        List<long[]> rows = new ArrayList<>();
        for (int n = 0; n < 300; n++) {
            rows.add(random.doubles(3, -4, 4)
                    .map(power -> Math.pow(2, power) * (random.nextBoolean() ? 1 : -1))
                    .mapToLong(value -> ScalarText.parse(type, Double.toString(value)) & Ints.mask(bits))
                    .toArray());
        }
        return rows;
    }

    private static void assertTruncated(BigDecimal wanted, int bits, long got) {
        String message = Long.toHexString(got) + " for " + wanted;
        assertEquals(wanted.signum(), exact(bits, got).signum(), message);
        assertTrue(exact(bits, got).abs().compareTo(wanted.abs()) <= 0, message);
        assertTrue(exact(bits, got + 1).abs().compareTo(wanted.abs()) > 0, message);
    }

    private static BigDecimal exact(int bits, long value) {
        return new BigDecimal(ScalarText.real(bits, value));
    }
}
