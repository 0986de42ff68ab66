package dev.lanewise.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationIndex;

import dev.lanewise.device.Device;
import dev.lanewise.device.Fill;
import dev.lanewise.device.Layout;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Subgroup operations match a plain model of the specification's words, at every size and under partial masks. */
class SubgroupsTest {
    private static final List<Accelerator> TIERS = Programs.tiers();
    private static final int INVOCATIONS = 200;

    /** Gives one invocation's result from its own place in the list of its subgroup's active lanes. */
    private interface Model {
        int result(int lane, int[] activeLanes, IntUnaryOperator valueOf);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 8, 16, 32, 64, 128})
    void operationsMatchTheModel(int size) {
        for (Op op : List.of(Op.IADD, Op.IMUL, Op.IMIN_U, Op.IXOR)) {
            Constant identity = Constant.i32(op == Op.IMUL ? 1 : op == Op.IMIN_U ? -1 : 0);
            for (Subgroup.Span span : Subgroup.Span.values()) {
                int cluster = span == Subgroup.Span.ALL && op == Op.IXOR ? Math.min(4, size) : size;
                check(
                        size,
                        (out, value) -> out.value(
                                new Subgroup.Combine("", op, identity, span, cluster, false), Type.I32, value),
                        (lane, active, valueOf) -> Arrays.stream(active)
                                .filter(other -> other / cluster == lane / cluster)
                                .filter(other -> span == Subgroup.Span.ALL
                                        || other < lane
                                        || (span == Subgroup.Span.INCLUSIVE && other == lane))
                                .map(valueOf)
                                .reduce(identity.asInt(), (a, b) -> (int) op.apply(a, b, 0)));
            }
        }
        check(
                size,
                (out, _) -> out.select(out.value(new Subgroup.Elect(""), Type.BOOL), Constant.i32(1), Constant.i32(2)),
                (lane, active, _) -> lane == active[0] ? 1 : 2);
        check(
                size,
                (out, value) -> out.value(new Subgroup.First(""), Type.I32, value),
                (_, active, valueOf) -> valueOf.applyAsInt(active[0]));
        check(
                size,
                (out, value) -> out.value(
                        new Subgroup.Shuffle("", false),
                        Type.I32,
                        value,
                        out.op(Op.IREM_U, value, Constant.i32(size + 1))),
                (lane, active, valueOf) -> Arrays.stream(active)
                        .filter(other -> other == Integer.remainderUnsigned(valueOf.applyAsInt(lane), size + 1))
                        .map(valueOf)
                        .sum());
        for (int part = 0; part < 4; part++) {
            int word = part;
            check(
                    size,
                    (out, value) -> out.values(
                                    new Subgroup.Ballot(""),
                                    Collections.nCopies(4, Type.I32),
                                    List.of(out.op(Op.ILT_S, value, Constant.ZERO)))
                            .get(word),
                    (_, active, valueOf) -> Arrays.stream(active)
                            .filter(other -> other / 32 == word && valueOf.applyAsInt(other) < 0)
                            .map(other -> 1 << other)
                            .sum());
        }
    }

    private static void check(int size, BiFunction<Builder, Value, Value> operation, Model model) {
        Random random = new Random(size);
        // Invocations with a zero stay out; the first half has none, so that some subgroups are full.
        int[] input = IntStream.range(0, INVOCATIONS)
                .map(n -> n > 128 && random.nextBoolean() ? 0 : random.nextInt() | 1)
                .toArray();
        Program program = Programs.of(new Dim3(INVOCATIONS, 1, 1), out -> {
            Value index = Programs.builtIn(out, SpvBuiltInLocalInvocationIndex, 0);
            Value value = out.value(Programs.LOAD, Type.I32, Programs.INPUT, index);
            out.branch(
                    out.op(Op.INE, value, Constant.ZERO),
                    () -> out.effect(Programs.STORE, Programs.OUTPUT, index, operation.apply(out, value)),
                    () -> {});
        });
        for (Layout layout : List.of(Layout.LINEAR, Layout.SHUFFLED)) {
            Device device = Device.DEFAULT
                    .withSubgroupSize(size)
                    .withLayout(layout)
                    .withFill(layout == Layout.SHUFFLED && size > 1 ? Fill.HALF : Fill.FULL);
            LaneMap map = new LaneMap(program.workgroup(), device);
            int[] wanted = new int[INVOCATIONS];
            for (int subgroup = 0; subgroup < map.subgroups(); subgroup++) {
                int id = subgroup;
                IntUnaryOperator valueOf =
                        lane -> map.invocation(id, lane) == LaneMap.EMPTY ? 0 : input[map.invocation(id, lane)];
                int[] active = IntStream.range(0, size)
                        .filter(lane -> valueOf.applyAsInt(lane) != 0)
                        .toArray();
                for (int lane : active) {
                    wanted[map.invocation(id, lane)] = model.result(lane, active, valueOf);
                }
            }
            assertArrayEquals(
                    wanted,
                    Programs.run(
                            program, Dim3.ONE, device, TIERS.get(random.nextInt(TIERS.size())), input, INVOCATIONS),
                    device.flags());
        }
    }
}
