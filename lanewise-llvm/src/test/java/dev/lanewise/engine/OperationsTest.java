package dev.lanewise.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationIndex;

import dev.lanewise.device.Device;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.jit.Jit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Both tiers give for every operation what its definition, and so a folded constant, does, and expansions meet Vulkan's precision. */
class OperationsTest {
    private static final int LANES = 512;
    private static final double[] EDGES = {
        0,
        -0.0,
        0.5,
        -0.5,
        1,
        -1,
        1.5,
        2.5,
        -2.5,
        0.49999997,
        31,
        32,
        65504,
        65519.996,
        65520,
        6e-8,
        2.98e-8,
        6.1e-5,
        1e-40,
        8388607.5,
        0x1p31,
        -0x1p31,
        0x1p32,
        3e9,
        Float.MAX_VALUE,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        Double.NaN
    };

    @ParameterizedTest
    @MethodSource("dev.lanewise.engine.Programs#tiers")
    void operationsMatchTheirDefinitions(Accelerator jit) {
        Random random = new Random(1);
        for (Op op : Op.values()) {
            long[][] operands = new long[3][LANES];
            for (int n = 0; n < op.operands().size(); n++) {
                Type type = op.operands().get(n);
                Arrays.setAll(operands[n], _ -> sample(type, random));
            }
            long[] results = run(op, operands, jit);
            for (int lane = 0; lane < LANES; lane++) {
                long wanted = op.apply(operands[0][lane], operands[1][lane], operands[2][lane]);
                assertEquals(
                        canonical(op.result(), wanted),
                        canonical(op.result(), results[lane]),
                        op + " of " + Long.toHexString(operands[0][lane]) + ", " + Long.toHexString(operands[1][lane]));
            }
        }
    }

    @Test
    void transcendentalsAreWithinVulkansPrecision() {
        for (Op op : List.of(Op.FSIN, Op.FCOS)) {
            assertWithin(op, -100, 100, op == Op.FSIN ? Math::sin : Math::cos, _ -> 0x1p-21, 0);
        }
        assertWithin(Op.FEXP, -87, 88, Math::exp, _ -> 0, 3);
        assertWithin(Op.FEXP2, -126, 127, x -> Math.pow(2, x), _ -> 0, 3);
        assertWithin(Op.FTANH, -3, 3, Math::tanh, _ -> 0, 8);
        for (double top : new double[] {1e-20, 1, 80}) {
            assertWithin(Op.FSINH, -top, top, Math::sinh, _ -> 0, 4);
            assertWithin(Op.FCOSH, -top, top, Math::cosh, _ -> 0, 4);
            assertWithin(Op.FATAN, -top, top, Math::atan, _ -> 0, 4);
        }
        for (double top : new double[] {1e-20, 0.999, 80, 3e38}) {
            assertWithin(Op.FASINH, 0, top, x -> Math.log1p(x + x * x / (1 + Math.hypot(1, x))), _ -> 0, 5);
            assertWithin(Op.FACOSH, 1, 1.5 + top, x -> Math.log(x + Math.sqrt(x * x - 1)), _ -> 0, 5);
        }
        assertWithin(Op.FATANH, -0.999, 0.999, x -> (Math.log1p(x) - Math.log1p(-x)) / 2, _ -> 0, 5);
        assertWithin(Op.FASIN, -1, 1, Math::asin, _ -> 0, 6);
        assertWithin(Op.FACOS, -1, 1, Math::acos, _ -> 0, 6);
        for (double top : new double[] {1e-39, 0.5, 4, 1e30}) {
            assertWithin(Op.FLOG, top / 1000, top, Math::log, x -> x >= 0.5 && x <= 2 ? 0x1p-21 : 0, 3);
            assertWithin(
                    Op.FLOG2,
                    top / 1000,
                    top,
                    x -> Math.log(x) / Math.log(2),
                    x -> x >= 0.5 && x <= 2 ? 0x1p-21 : 0,
                    3);
        }
    }

    @Test
    void transcendentalsKeepTheirSpecialValues() {
        float[] inputs = {0, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY, Float.NaN, 200, -200};
        long[][] operands = new long[3][LANES];
        Arrays.setAll(operands[0], n -> Constant.f32(inputs[n % inputs.length]).bits());
        Map<Op, DoubleUnaryOperator> exact = Map.of(
                Op.FEXP, Math::exp,
                Op.FEXP2, x -> Math.pow(2, x),
                Op.FTANH, Math::tanh,
                Op.FLOG, Math::log,
                Op.FSINH, Math::sinh,
                Op.FCOSH, Math::cosh);
        exact.forEach((op, function) -> {
            long[] results = run(op, operands, Jit.OFF);
            for (int n = 0; n < (op == Op.FLOG ? 4 : inputs.length); n++) {
                assertEquals(
                        (float) function.applyAsDouble(inputs[n]),
                        Float.intBitsToFloat((int) results[n]),
                        op + " of " + inputs[n]);
            }
        });
    }

    @Test
    void anglesLieInTheRightQuadrant() {
        float[] sides = {
            0, -0f, 1e-30f, -0.3f, 1, -1, 7, 3e38f, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY, Float.NaN
        };
        long[][] operands = new long[3][LANES];
        Arrays.setAll(operands[0], n -> Constant.f32(sides[n % sides.length]).bits());
        Arrays.setAll(
                operands[1],
                n -> Constant.f32(sides[n / sides.length % sides.length]).bits());
        long[] results = run(Op.FATAN2, operands, Jit.OFF);
        for (int n = 0; n < sides.length * sides.length; n++) {
            float y = sides[n % sides.length];
            float x = sides[n / sides.length];
            float wanted = (float) Math.atan2(y, x);
            float allowed = Float.isNaN(wanted) ? 0 : 4 * Math.ulp(wanted);
            assertEquals(wanted, Float.intBitsToFloat((int) results[n]), allowed, "atan(" + y + ", " + x + ")");
        }
    }

    private static void assertWithin(
            Op op, double low, double high, DoubleUnaryOperator exact, DoubleUnaryOperator absolute, int ulps) {
        Random random = new Random(2);
        long[][] operands = new long[3][LANES];
        Arrays.setAll(
                operands[0],
                _ -> Constant.f32((float) random.nextDouble(low, high)).bits());
        long[] results = run(op, operands, Jit.OFF);
        for (int lane = 0; lane < LANES; lane++) {
            float x = Float.intBitsToFloat((int) operands[0][lane]);
            double wanted = exact.applyAsDouble(x);
            double allowed = Math.max(absolute.applyAsDouble(x), ulps * (double) Math.ulp((float) wanted));
            assertEquals(wanted, Float.intBitsToFloat((int) results[lane]), allowed, op + " of " + x);
        }
    }

    private static long[] run(Op op, long[][] operands, Accelerator jit) {
        int[] input = new int[6 * LANES];
        Arrays.setAll(input, n -> (int) (operands[n / (2 * LANES)][n / 2 % LANES] >> (32 * (n % 2))));
        Program program = Programs.of(new Dim3(LANES, 1, 1), out -> {
            Value at = out.op(Op.IMUL, Programs.builtIn(out, SpvBuiltInLocalInvocationIndex, 0), Constant.i32(2));
            Value[] values = new Value[op.operands().size()];
            Arrays.setAll(values, n -> {
                Type type = op.operands().get(n);
                return out.value(
                        new Operation.Load(type.width(), Coherence.PLAIN),
                        type,
                        Programs.INPUT,
                        out.op(Op.IADD, at, Constant.i32(2 * LANES * n)));
            });
            out.effect(
                    new Operation.Store(op.result().width(), Coherence.PLAIN), Programs.OUTPUT, at, out.op(op, values));
        });
        int[] words = Programs.run(program, Dim3.ONE, Device.DEFAULT, jit, input, 2 * LANES);
        long[] results = new long[LANES];
        Arrays.setAll(
                results,
                n -> op.result().width() == 8 ? Op.LPACK.apply(words[2 * n], words[2 * n + 1], 0) : words[2 * n]);
        return results;
    }

    private static long sample(Type type, Random random) {
        double number = random.nextBoolean()
                ? EDGES[random.nextInt(EDGES.length)]
                : Math.scalb(random.nextGaussian(), random.nextInt(50) - 28);
        return switch (type) {
            case BOOL -> random.nextInt(2);
            case I32 ->
                random.nextBoolean()
                        ? (int) number
                        : random.nextInt() >> (random.nextBoolean() ? 0 : random.nextInt(32));
            case I64 -> random.nextBoolean() ? (long) number : random.nextLong();
            case F32 -> Constant.f32((float) number).bits();
            case F64 -> Constant.f64(number).bits();
        };
    }

    /** A NaN's payload is not defined. */
    private static long canonical(Type type, long bits) {
        return switch (type) {
            case F32 -> Float.floatToIntBits(Float.intBitsToFloat((int) bits));
            case F64 -> Double.doubleToLongBits(Double.longBitsToDouble(bits));
            default -> bits;
        };
    }
}
