package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lanewise.lower.number.Ints;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the integer instructions of every width with arithmetic on unbounded integers. */
class IntegerArithmeticTest {
    private record Model(String opcode, boolean signed, BinaryOperator<BigInteger> meaning) {}

    private static final List<Model> ARITHMETIC = List.of(
            new Model("OpIAdd", false, BigInteger::add),
            new Model("OpISub", false, BigInteger::subtract),
            new Model("OpIMul", false, BigInteger::multiply),
            new Model("OpUDiv", false, BigInteger::divide),
            new Model("OpSDiv", true, BigInteger::divide),
            new Model("OpUMod", false, BigInteger::remainder),
            new Model("OpSRem", true, BigInteger::remainder),
            new Model(
                    "OpSMod",
                    true,
                    (a, b) -> b.signum() > 0
                            ? a.mod(b)
                            : a.negate().mod(b.negate()).negate()),
            new Model("OpExtInst SMin", true, BigInteger::min),
            new Model("OpExtInst UMax", false, BigInteger::max));

    @ParameterizedTest
    @ValueSource(ints = {8, 16, 32, 64})
    void arithmeticWrapsAtTheWidth(int bits) {
        String type = "u" + bits;
        Random random = new Random(bits);
        List<long[]> rows = new ArrayList<>();
        while (rows.size() < 200) {
            long divisor = (random.nextLong() >> (64 - bits + random.nextInt(bits))) & Ints.mask(bits);
            if (divisor != 0 && divisor != Ints.mask(bits)) {
                rows.add(new long[] {random.nextLong() & Ints.mask(bits), divisor});
            }
        }
        for (Model model : ARITHMETIC) {
            long[] wanted = rows.stream()
                    .map(row ->
                            model.meaning.apply(number(row[0], bits, model.signed), number(row[1], bits, model.signed)))
                    .mapToLong(number -> number.longValue() & Ints.mask(bits))
                    .toArray();
            assertArrayEquals(wanted, new OneInstruction("", type, model.opcode, type, type).apply(rows), model.opcode);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "u8, OpSNegate, u8, 1, ff",
        "u16, OpNot, u16, f0, ff0f",
        "u8, OpShiftLeftLogical, u8 u64, c1 1, 82",
        "u8, OpShiftRightArithmetic, u8 u8, 80 3, f0",
        "u64, OpShiftRightLogical, u64 u16, 8000000000000000 3f, 1",
        "bool, OpSLessThan, u8 u8, 80 7f, 1",
        "bool, OpULessThan, u8 u8, 80 7f, 0",
        "bool, OpSGreaterThanEqual, u16 u16, 0 ffff, 1",
        "u64, OpSConvert, u8, 80, ffffffffffffff80",
        "u16, OpSConvert, u8, 80, ff80",
        "u16, OpUConvert, u8, 80, 80",
        "u8, OpSConvert, u64, 1234, 34",
        "u16, OpBitReverse, u16, 3, c000",
        "u8, OpBitCount, u64, ffffffffffffff00, 38",
        "u8, OpBitFieldSExtract, u8 u32 u64, 38 3 3, ff",
        "u64, OpBitFieldUExtract, u64 u8 u8, abcd00000000 24 8, bc",
        "u16, OpExtInst FindSMsb, u16, ff00, 7",
        "u64, OpExtInst FindILsb, u64, 0, ffffffffffffffff",
        "u16, OpExtInst SAbs, u16, fffe, 2",
        "f32, OpConvertSToF, u8, ff, bf800000",
        "f64, OpConvertUToF, u32, ffffffff, 41efffffffe00000",
        "u16, OpConvertFToS, f16, c100, fffe",
        "u64, OpConvertFToU, f32, 5f000000, 8000000000000000",
    })
    void narrowAndWideOperandsKeepTheirMeaning(
            String result, String operation, String types, String operands, String wanted) {
        new OneInstruction("", result, operation, types.split(" ", -1)).assertGives(wanted, operands);
    }

    private static BigInteger number(long value, int bits, boolean signed) {
        BigInteger unsigned = new BigInteger(Long.toUnsignedString(value));
        return signed && unsigned.testBit(bits - 1) ? unsigned.subtract(BigInteger.ONE.shiftLeft(bits)) : unsigned;
    }
}
