package dev.lanewise.engine;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationIndex;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumWorkgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInWorkgroupId;

import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Generates programs without races whose invocations work together, through workgroup memory, subgroup operations,
 * atomics and external operations. They use every type and width, and indices that may be anything.
 */
final class CooperativeProgram {
    /** The words of the output that each invocation owns. The first hold its variables at the end. */
    static final int OWN_WORDS = 8;

    /** Gives three times its operand plus one. */
    record Triple() implements Operation.External {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }

    /** Adds its operand to a total. */
    record Tally() implements Operation.External {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }

        @Override
        public boolean rare() {
            return true;
        }
    }

    private static final int VARIABLES = 3;
    private static final Op[] INDEXING = {
        Op.IADD, Op.IADD, Op.IADD, Op.ISUB, Op.IMUL, Op.IMUL, Op.IAND, Op.IOR, Op.IXOR, Op.ISHL, Op.ISHR_U, Op.ISHR_S,
        Op.IMIN_S, Op.IMAX_S, Op.IMIN_U, Op.IDIV_U, Op.IREM_U, Op.IDIV_S, Op.IREM_S
    };
    private static final int[] CONSTANTS = {
        0,
        1,
        1,
        2,
        2,
        3,
        3,
        4,
        4,
        5,
        7,
        8,
        12,
        15,
        16,
        31,
        32,
        63,
        250,
        500,
        511,
        1020,
        -1,
        -2,
        -16,
        1 << 30,
        Integer.MAX_VALUE - 7,
        Integer.MIN_VALUE
    };

    private final Random random;
    private final Builder out;
    private final Value local;
    private final Value own;
    private final Value invocations;
    private final List<Label> labels = new ArrayList<>();
    private final List<Value> counters = new ArrayList<>();
    private int nextCounter = VARIABLES;

    private boolean stored;

    private CooperativeProgram(Random random, Builder out, int size) {
        this.random = random;
        this.out = out;
        this.local = builtIn(SpvBuiltInLocalInvocationIndex, 0);
        Value columns = builtIn(SpvBuiltInNumWorkgroups, 0);
        Value group =
                add(out.op(Op.IMUL, builtIn(SpvBuiltInWorkgroupId, 1), columns), builtIn(SpvBuiltInWorkgroupId, 0));
        this.own = add(times(group, size), local);
        this.invocations = times(out.op(Op.IMUL, columns, builtIn(SpvBuiltInNumWorkgroups, 1)), size);
    }

    static Program generate(Random random, Dim3 size) {
        return Programs.of(size, out -> {
            CooperativeProgram program = new CooperativeProgram(random, out, (int) size.volume());
            for (int n = 0; n < VARIABLES; n++) {
                program.set(n, program.leaf());
            }
            program.phases(1);
            for (int n = 0; n < VARIABLES; n++) {
                Value index = program.add(program.own, program.times(program.invocations, n));
                out.effect(Programs.STORE, Programs.OUTPUT, index, program.get(n));
            }
        });
    }

    /** Statements that all invocations reach together. */
    private void phases(int depth) {
        for (int n = 1 + random.nextInt(2); n > 0; n--) {
            switch (random.nextInt(depth == 0 ? 2 : 4)) {
                case 0 -> statement(2);
                case 1 -> {
                    out.effect(Programs.BARRIER);
                    exchange();
                    out.effect(Programs.BARRIER);
                    change(load(Programs.SHARED));
                }
                case 2 -> loop(out.op(Op.IAND, uniform(), Constant.i32(3)), false, () -> phases(depth - 1));
                default -> out.branch(compare(uniform()), () -> phases(depth - 1), () -> statement(0));
            }
        }
    }

    private void exchange() {
        if (random.nextInt(3) == 0) {
            AtomicOp op = AtomicOp.values()[random.nextInt(AtomicOp.XOR.ordinal() + 1)];
            int width = random.nextInt(4) == 0 ? 8 : 4;
            Type type = width == 8 ? Type.I64 : Type.I32;
            Value index = out.op(Op.IAND, index(2), Constant.i32(-width / 4));
            Value[] operands = op == AtomicOp.COMPARE_EXCHANGE
                    ? new Value[] {Programs.SHARED, index, value(type, 1), value(type, 0)}
                    : new Value[] {Programs.SHARED, index, value(type, 1)};
            sometimes(() -> change(out.value(new Operation.Atomic(op, width, 2, 0), type, operands)));
        } else {
            // One instruction may write a place in several lanes, as the highest is known to win.
            boolean spread = random.nextBoolean();
            int count = spread ? 1 + random.nextInt(4) : 1;
            Value first = spread ? add(times(local, count + random.nextInt(2)), uniform()) : index(2);
            sometimes(() -> store(Programs.SHARED, first, count, 1 << random.nextInt(3)));
        }
    }

    private void sometimes(Runnable body) {
        out.branch(random.nextBoolean() ? Constant.TRUE : compare(leaf()), body, () -> {});
    }

    private void statement(int depth) {
        switch (random.nextInt(depth == 0 ? 7 : 11)) {
            case 0, 1 -> change(value(Type.values()[random.nextInt(Type.values().length)], 2));
            case 2 -> change(load(random.nextInt(4) == 0 ? handle() : Programs.INPUT));
            case 3 -> change(subgroup());
            case 4 -> {
                int width = 1 << random.nextInt(3);
                int count = 1 + random.nextInt(4);
                Value words = times(invocations, VARIABLES);
                Value first = add(times(words, 4 / width), times(own, count));
                // A second would have another stride, and so race with the first.
                if (!stored) {
                    stored = true;
                    store(Programs.OUTPUT, add(first, uniformOffset()), count, width);
                }
            }
            case 5 -> {
                Value index = out.op(Op.IAND, index(1), Constant.i32(random.nextBoolean() ? 7 : -1));
                Value array = random.nextBoolean() ? Programs.ARRAY : Programs.LONG_ARRAY;
                out.effect(Programs.STORE, array, index, leaf());
                change(out.value(Programs.LOAD, Type.I32, array, index(1)));
            }
            case 6 -> {
                if (random.nextBoolean()) {
                    change(out.value(new Triple(), Type.I32, leaf()));
                } else {
                    out.branch(compare(leaf()), () -> out.effect(new Tally(), leaf()), () -> {});
                }
            }
            case 7, 8 -> out.branch(compare(leaf()), () -> statement(depth - 1), () -> statement(0));
            default ->
                loop(out.op(Op.IAND, leaf(), Constant.i32(3)), true, () -> {
                    statement(depth - 1);
                    out.branch(compare(leaf()), () -> out.jump(labels.get(random.nextInt(labels.size()))), () -> {});
                });
        }
    }

    /** Pushes the stores of the last invocations past the buffer's end, or far from it. */
    private Value uniformOffset() {
        return random.nextInt(3) > 0 ? Constant.ZERO : random.nextBoolean() ? invocations : Constant.i32(1 << 29);
    }

    private void loop(Value trips, boolean mayLeave, Runnable body) {
        int counter = nextCounter++;
        Label end = new Label();
        set(counter, Constant.ZERO);
        out.block(
                end,
                () -> out.loop(() -> {
                    Value count = get(counter);
                    out.branch(out.op(Op.ILT_S, count, trips), () -> {}, () -> out.jump(end));
                    counters.add(count);
                    if (mayLeave) {
                        labels.add(end);
                    }
                    body.run();
                    labels.remove(end);
                    counters.removeLast();
                    set(counter, add(count, Constant.i32(1)));
                }));
    }

    private void store(Value memory, Value first, int count, int width) {
        List<Value> values = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            values.add(leaf());
        }
        for (int n = 0; n < count; n++) {
            out.effect(new Operation.Store(width, Coherence.PLAIN), memory, add(first, Constant.i32(n)), values.get(n));
        }
    }

    private Value load(Value memory) {
        int width = 1 << random.nextInt(3);
        Value first = index(1 + random.nextInt(3));
        Value sum = Constant.ZERO;
        for (int n = random.nextBoolean() ? 0 : random.nextInt(4); n >= 0; n--) {
            Value word = out.value(
                    new Operation.Load(width, Coherence.PLAIN), Type.I32, memory, add(first, Constant.i32(n)));
            sum = add(times(sum, 31), word);
        }
        return sum;
    }

    /** Names the input, workgroup memory, or nothing. */
    private Value handle() {
        Value other = random.nextBoolean()
                ? Programs.SHARED
                : Constant.i32(random.nextBoolean() ? Memory.NULL : 1 << Memory.ELEMENT_SHIFT);
        return out.select(compare(leaf()), Programs.INPUT, other);
    }

    private Value subgroup() {
        Type type = Type.values()[random.nextInt(Type.values().length)];
        return switch (random.nextInt(6)) {
            case 0 -> out.value(new Subgroup.Elect(""), Type.BOOL);
            case 1 ->
                out.values(
                                new Subgroup.Ballot(""),
                                List.of(Type.I32, Type.I32, Type.I32, Type.I32),
                                List.of(compare(leaf())))
                        .get(random.nextInt(4) / (1 + random.nextInt(4)));
            case 2 -> out.value(new Subgroup.First(""), type, value(type, 1));
            case 3 -> out.value(new Subgroup.Shuffle("", false), type, value(type, 1), index(1));
            default -> {
                Subgroup.Span span = Subgroup.Span.values()[random.nextInt(3)];
                int cluster = span == Subgroup.Span.ALL ? random.nextInt(2) << random.nextInt(7) : 0;
                List<Op> ops = List.of(Op.IADD, Op.IMAX_U, Op.BXOR, Op.LADD, Op.FADD, Op.DADD, Op.FMAX);
                Op op = ops.get(random.nextInt(ops.size()));
                Constant identity =
                        op == Op.FMAX ? Constant.f32(Float.NEGATIVE_INFINITY) : new Constant(op.result(), 0);
                yield out.value(
                        new Subgroup.Combine("", op, identity, span, cluster, false),
                        op.result(),
                        value(op.result(), 1));
            }
        };
    }

    /** Folds a value into a variable, without the payload of a NaN. */
    private void change(Value value) {
        Value word = switch (value.type()) {
            case BOOL -> out.select(value, Constant.i32(5), leaf());
            case I32 -> value;
            case I64 -> add(out.op(Op.LLOW, value), out.op(Op.LHIGH, value));
            case F32 -> out.select(out.op(Op.FEQ, value, value), out.op(Op.F_TO_BITS, value), Constant.ZERO);
            case F64 ->
                out.select(out.op(Op.DEQ, value, value), out.op(Op.LHIGH, out.op(Op.D_TO_BITS, value)), Constant.ZERO);
        };
        int variable = random.nextInt(VARIABLES);
        set(variable, out.op(Op.IXOR, times(get(variable), 3), word));
    }

    private Value value(Type type, int depth) {
        if (depth == 0) {
            return switch (type) {
                case BOOL -> compare(leaf());
                case I32 -> leaf();
                case I64 -> out.op(Op.LPACK, leaf(), leaf());
                case F32 -> out.op(Op.FMUL, out.op(Op.I_TO_F_S, leaf()), Constant.f32(0.3f));
                case F64 -> out.op(Op.L_TO_D_S, out.op(Op.I_TO_L_S, leaf()));
            };
        }
        Op op;
        do {
            op = Op.values()[random.nextInt(Op.values().length)];
        } while (op.result() != type || showsPayload(op));
        return out.op(
                op,
                op.operands().stream().map(operand -> value(operand, depth - 1)).toArray(Value[]::new));
    }

    private static boolean showsPayload(Op op) {
        return op == Op.F_TO_BITS || op == Op.D_TO_BITS || op == Op.F_TO_HALF || op == Op.D_TO_HALF || op == Op.FATAN2;
    }

    private Value index(int depth) {
        if (depth == 0) {
            return random.nextInt(5) == 0 ? leaf() : id();
        }
        Value other = switch (random.nextInt(5)) {
            case 0 -> uniform();
            case 1 -> index(depth - 1);
            default -> constant();
        };
        return out.op(INDEXING[random.nextInt(INDEXING.length)], index(depth - 1), other);
    }

    private Value compare(Value value) {
        Op op = random.nextBoolean() ? Op.ILT_U : Op.INE;
        return out.op(
                op,
                out.op(Op.IAND, value, Constant.i32((2 << random.nextInt(6)) - 1)),
                Constant.i32(random.nextInt(6)));
    }

    private Value leaf() {
        return switch (random.nextInt(6)) {
            case 0, 1, 2 -> get(random.nextInt(VARIABLES));
            case 3 -> uniform();
            case 4 -> counters.isEmpty() ? own : counters.getLast();
            default -> id();
        };
    }

    private Value id() {
        return switch (random.nextInt(6)) {
            case 0 -> own;
            case 1 -> builtIn(SpvBuiltInSubgroupLocalInvocationId, 0);
            case 2 -> builtIn(SpvBuiltInLocalInvocationId, random.nextInt(2));
            case 3 -> counters.isEmpty() ? own : add(local, counters.getLast());
            default -> local;
        };
    }

    private Value uniform() {
        return switch (random.nextInt(4)) {
            case 0 -> builtIn(SpvBuiltInNumWorkgroups, 0);
            case 1 -> builtIn(SpvBuiltInWorkgroupId, random.nextInt(2));
            default -> constant();
        };
    }

    private Value constant() {
        return Constant.i32(CONSTANTS[random.nextInt(CONSTANTS.length)]);
    }

    private Value builtIn(int builtIn, int axis) {
        return Programs.builtIn(out, builtIn, axis);
    }

    private Value add(Value a, Value b) {
        return out.op(Op.IADD, a, b);
    }

    private Value times(Value a, int factor) {
        return out.op(Op.IMUL, a, Constant.i32(factor));
    }

    private Value get(int variable) {
        return out.value(Programs.LOAD, Type.I32, Programs.VARIABLES, Constant.i32(variable));
    }

    private void set(int variable, Value value) {
        out.effect(Programs.STORE, Programs.VARIABLES, Constant.i32(variable), value);
    }
}
