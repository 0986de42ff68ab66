package dev.lanewise.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationIndex;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInWorkgroupId;

import dev.lanewise.device.Device;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.memory.Bindings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SchedulerTest {
    private static Value atomic(Builder out, AtomicOp op, Value memory, Value index, int operand) {
        return out.value(new Operation.Atomic(op, 4, 1, 0), Type.I32, memory, index, Constant.i32(operand));
    }

    private static void awaitAtLeast(Builder out, Value memory, int wanted) {
        Label end = new Label();
        out.block(
                end,
                () -> out.loop(() -> out.branch(
                        out.op(Op.ILE_S, Constant.i32(wanted), atomic(out, AtomicOp.LOAD, memory, Constant.ZERO, 0)),
                        () -> out.jump(end),
                        () -> {})));
    }

    @ParameterizedTest
    @MethodSource("dev.lanewise.engine.Programs#tiers")
    void aSubgroupThatSpinsLetsTheOthersRunAndBarriersStillHold(Accelerator tier) {
        Program program = Programs.of(new Dim3(64, 1, 1), out -> {
            Value index = Programs.builtIn(out, SpvBuiltInLocalInvocationIndex, 0);
            out.branch(
                    out.op(Op.ILT_S, index, Constant.i32(32)), () -> awaitAtLeast(out, Programs.SHARED, 32), () -> {});
            atomic(out, AtomicOp.ADD, Programs.SHARED, Constant.ZERO, 1);
            out.effect(Programs.BARRIER);
            out.effect(
                    Programs.STORE,
                    Programs.OUTPUT,
                    index,
                    out.value(Programs.LOAD, Type.I32, Programs.SHARED, Constant.ZERO));
        });
        int[] wanted = new int[64];
        Arrays.fill(wanted, 64);
        assertArrayEquals(wanted, Programs.run(program, Dim3.ONE, Device.DEFAULT, tier, new int[0], 64));
    }

    @ParameterizedTest
    @MethodSource("dev.lanewise.engine.Programs#tiers")
    void workgroupsThatWaitForLaterOnesFinish(Accelerator tier) {
        Program program = Programs.of(Dim3.ONE, out -> {
            atomic(out, AtomicOp.ADD, Programs.OUTPUT, Constant.ZERO, 1);
            awaitAtLeast(out, Programs.OUTPUT, 40);
            atomic(
                    out,
                    AtomicOp.ADD,
                    Programs.OUTPUT,
                    out.op(
                            Op.IADD,
                            out.op(Op.IAND, Programs.builtIn(out, SpvBuiltInWorkgroupId, 0), Constant.i32(1)),
                            Constant.i32(1)),
                    1);
        });
        assertArrayEquals(
                new int[] {40, 20, 20}, Programs.run(program, new Dim3(40, 1, 1), Device.DEFAULT, tier, new int[0], 3));
    }

    @ParameterizedTest
    @MethodSource("dev.lanewise.engine.Programs#tiers")
    void anEndlessLoopTimesOutAtItsLine(Accelerator tier) {
        Location line = new Location("a.comp", 7);
        Program program = Programs.of(Dim3.ONE, out -> {
            out.at(new Origin(line, 0));
            out.loop(() -> {});
        });
        Context context = new Context(Device.DEFAULT, new Bindings(), List.of(), new Watchdog(Duration.ofMillis(700)));
        WorkgroupProgram endless = new WorkgroupProgram(program, tier);
        endless.prepare(Device.DEFAULT);
        Finding finding = assertThrows(
                        LanewiseException.class, () -> endless.dispatch(Grid.of(new Dim3(4, 1, 1)), context, 2))
                .findings()
                .getFirst();
        assertEquals(Kind.TIMEOUT, finding.kind());
        assertEquals(line, finding.location());
    }
}
