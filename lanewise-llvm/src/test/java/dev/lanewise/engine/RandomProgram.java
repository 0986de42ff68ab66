package dev.lanewise.engine;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInGlobalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumWorkgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInWorkgroupId;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Generates programs whose invocations are independent: nested branches, loops and exits over variables and memory. */
final class RandomProgram {
    static final int VARIABLES = 6;
    static final int OUTPUTS = VARIABLES + 2;

    private static final Op[] INTEGER = {
        Op.IADD, Op.IADD, Op.ISUB, Op.IMUL, Op.IAND, Op.IOR, Op.IXOR, Op.ISHL, Op.ISHR_S, Op.ISHR_U, Op.IMIN_S,
        Op.IMAX_U, Op.IDIV_U, Op.IDIV_S, Op.IREM_U, Op.IREM_S
    };
    private static final Op[] FLOAT = {Op.FADD, Op.FSUB, Op.FMUL, Op.FDIV, Op.FMIN, Op.FMAX};
    private static final Op[] COMPARE = {Op.IEQ, Op.INE, Op.ILT_S, Op.ILT_U, Op.ILE_S, Op.ILE_U};

    private final Random random;
    private final Builder out;
    private final List<Label> labels = new ArrayList<>();
    private final List<Integer> counters = new ArrayList<>();
    private final Value own;
    private int nextCounter = VARIABLES;

    private RandomProgram(Random random, Builder out, Dim3 size) {
        this.random = random;
        this.out = out;
        Value width = out.op(Op.IMUL, Programs.builtIn(out, SpvBuiltInNumWorkgroups, 0), Constant.i32(size.x()));
        Value row = out.op(Op.IMUL, Programs.builtIn(out, SpvBuiltInGlobalInvocationId, 1), width);
        this.own = out.op(Op.IADD, row, Programs.builtIn(out, SpvBuiltInGlobalInvocationId, 0));
    }

    static Program generate(Random random, Dim3 size, int invocations) {
        return Programs.of(size, out -> {
            RandomProgram program = new RandomProgram(random, out, size);
            for (int n = 0; n < VARIABLES; n++) {
                program.set(n, program.leaf());
            }
            program.statements(3);
            int stride = 1 + random.nextInt(3);
            for (int n = 0; n < VARIABLES; n++) {
                out.effect(
                        Programs.STORE,
                        Programs.OUTPUT,
                        out.op(
                                Op.IADD,
                                out.op(Op.IMUL, program.own, Constant.i32(stride)),
                                Constant.i32((n / stride * stride + 2) * invocations + n % stride)),
                        program.get(n));
            }
        });
    }

    private void statements(int depth) {
        for (int n = 2 + random.nextInt(3); n > 0; n--) {
            switch (random.nextInt(depth == 0 ? 5 : 11)) {
                case 0, 1 -> set(random.nextInt(VARIABLES), integer(2));
                case 2 -> out.effect(Programs.STORE, Programs.ARRAY, index(Programs.ARRAY_WORDS), integer(1));
                case 3 -> out.effect(Programs.STORE, Programs.OUTPUT, own, integer(1));
                case 4 ->
                    out.branch(
                            condition(),
                            this::leave,
                            () -> set(random.nextInt(VARIABLES), get(random.nextInt(VARIABLES))));
                case 5, 6 -> out.branch(condition(), () -> statements(depth - 1), () -> statements(0));
                case 7 -> out.branch(condition(), () -> set(0, integer(1)), () -> {});
                case 8 -> block(() -> statements(depth - 1));
                default -> loop(depth);
            }
        }
    }

    private void leave() {
        // Enough work on the way out, at times, to be moved behind a loop.
        for (int n = random.nextInt(3) == 0 ? 6 : 0; n > 0; n--) {
            set(random.nextInt(VARIABLES), integer(2));
        }
        if (!labels.isEmpty()) {
            out.jump(labels.get(random.nextInt(labels.size())));
        } else if (random.nextInt(6) == 0) {
            out.exit();
        }
    }

    private void block(Runnable body) {
        labels.add(new Label());
        out.block(labels.getLast(), body);
        labels.removeLast();
    }

    private void loop(int depth) {
        int counter = nextCounter++;
        if (counter >= 64) {
            return;
        }
        boolean simple = random.nextBoolean();
        Value start = random.nextBoolean() ? Constant.ZERO : own;
        Value trips = random.nextBoolean()
                ? Constant.i32(random.nextInt(5))
                : out.op(Op.IAND, integer(1), Constant.i32(simple ? 15 : 3));
        set(counter, start);
        counters.add(counter);
        block(() -> {
            Label end = labels.getLast();
            out.loop(() -> {
                out.branch(
                        out.op(Op.ILT_S, out.op(Op.ISUB, get(counter), start), trips), () -> {}, () -> out.jump(end));
                if (simple) {
                    set(random.nextInt(VARIABLES), integer(1));
                } else {
                    block(() -> statements(depth - 1));
                }
                set(counter, out.op(Op.IADD, get(counter), Constant.i32(1)));
            });
        });
        counters.removeLast();
    }

    private Value integer(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(8)) {
            case 0 -> leaf();
            case 1 -> out.select(condition(), integer(depth - 1), integer(depth - 1));
            case 2 -> out.value(Programs.LOAD, Type.I32, Programs.INPUT, index(512));
            case 3 -> out.value(Programs.LOAD, Type.I32, Programs.ARRAY, index(Programs.ARRAY_WORDS));
            case 4 ->
                out.op(
                        Op.F_TO_I_S,
                        out.op(pick(FLOAT), out.op(Op.I_TO_F_S, integer(depth - 1)), out.op(Op.I_TO_F_S, leaf())));
            default -> out.op(pick(INTEGER), integer(depth - 1), integer(depth - 1));
        };
    }

    /** An index of any rate that is mostly, but not always, in bounds. */
    private Value index(int length) {
        return switch (random.nextInt(4)) {
            case 0 -> Constant.i32(random.nextInt(length));
            case 1 -> out.op(Op.IAND, leaf(), Constant.i32(length - 1));
            default -> out.op(Op.IADD, out.op(Op.IMUL, simple(), Constant.i32(random.nextInt(6) - 1)), simple());
        };
    }

    private Value condition() {
        Value first = out.op(pick(COMPARE), out.op(Op.IAND, leaf(), Constant.i32(7)), Constant.i32(random.nextInt(8)));
        return random.nextInt(4) == 0 ? out.op(pick(new Op[] {Op.BAND, Op.BOR, Op.BXOR}), first, condition()) : first;
    }

    private Value leaf() {
        return random.nextBoolean() ? get(random.nextInt(VARIABLES)) : simple();
    }

    private Value simple() {
        return switch (random.nextInt(7)) {
            case 0 -> own;
            case 1 -> Programs.builtIn(out, SpvBuiltInLocalInvocationId, random.nextInt(2));
            case 2 -> Programs.builtIn(out, SpvBuiltInWorkgroupId, random.nextInt(2));
            case 3 -> Programs.builtIn(out, SpvBuiltInNumWorkgroups, 0);
            case 4, 5 -> counters.isEmpty() ? own : get(counters.getLast());
            default -> Constant.i32(random.nextInt(20) - 4);
        };
    }

    private Op pick(Op[] ops) {
        return ops[random.nextInt(ops.length)];
    }

    private Value get(int variable) {
        return out.value(Programs.LOAD, Type.I32, Programs.VARIABLES, Constant.i32(variable));
    }

    private void set(int variable, Value value) {
        out.effect(Programs.STORE, Programs.VARIABLES, Constant.i32(variable), value);
    }
}
