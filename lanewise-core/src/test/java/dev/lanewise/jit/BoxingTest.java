package dev.lanewise.jit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationIndex;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Programs;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every operation and form of access that kernels contain becomes vector instructions on this CPU. */
class BoxingTest {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void kernelsAllocateNothingOnceWarm(boolean direct) {
        assumeTrue(System.getProperty("os.arch").matches("amd64|x86_64"), "other CPUs lack some of the instructions");
        Program program = Programs.of(new Dim3(64, 1, 1), out -> {
            Value index = Programs.builtIn(out, SpvBuiltInLocalInvocationIndex, 0);
            Value sum = load(out, index);
            for (Value place : List.of(
                    out.op(Op.ISHR_U, index, Constant.i32(5)),
                    out.op(Op.IMUL, index, Constant.i32(2)),
                    out.op(Op.IMUL, index, index),
                    out.op(Op.IAND, sum, Constant.i32(63)))) {
                sum = out.op(Op.IADD, sum, load(out, place));
            }
            Value condition = out.op(Op.ILT_S, sum, index);
            Value number = out.op(Op.I_TO_F_S, sum);
            for (Op op : Op.values()) {
                if (VectorOps.has(op)) {
                    Value[] operands = new Value[op.operands().size()];
                    for (int n = 0; n < operands.length; n++) {
                        Type type = op.operands().get(n);
                        operands[n] = type == Type.BOOL
                                ? (n == 1 ? out.op(Op.ILT_U, index, sum) : condition)
                                : type == Type.F32 ? number : n == 0 ? sum : index;
                    }
                    Value result = out.op(op, operands);
                    condition = op.result() == Type.BOOL ? out.op(Op.BXOR, condition, result) : condition;
                    number = op.result() == Type.F32 ? result : number;
                    sum = op.result() == Type.I32 ? result : sum;
                }
            }
            Value total = out.op(Op.IADD, sum, out.op(Op.F_TO_BITS, number));
            out.branch(
                    condition,
                    () -> {
                        out.effect(Programs.STORE, Programs.OUTPUT, index, total);
                        out.effect(Programs.STORE, Programs.SHARED, out.op(Op.IMUL, index, Constant.i32(2)), total);
                    },
                    () -> {});
        });
        Optimised warmAtOnce = new Optimised(direct);
        int[] input = new Random(4).ints(4096).toArray();
        int[] compiled = Programs.run(program, Dim3.ONE, Device.DEFAULT, warmAtOnce, input, 64);
        assertTrue(warmAtOnce.regions() > 0, "regions were offered");
        assertEquals(0, warmAtOnce.boxed(), "kernels that box their vectors");
        assertArrayEquals(Programs.run(program, Dim3.ONE, Device.DEFAULT, Jit.OFF, input, 64), compiled);
    }

    private static Value load(Builder out, Value index) {
        return out.value(Programs.LOAD, Type.I32, Programs.INPUT, index);
    }
}
