package dev.lanewise.check.bounds;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationIndex;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.UndefinedIf;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Proves indices in range from upper bounds on unsigned values, so that they need no test as the shader runs. */
final class IndexRanges {
    private static final long ANY = 0xFFFFFFFFL;

    private record Change(Value value, long before) {}

    private final Dim3 workgroup;
    private final Map<Value, Long> bounds = new HashMap<>();
    private final List<Change> journal = new ArrayList<>();
    private final Set<Value> rising = new HashSet<>();
    private final Set<Instruction> proven = new HashSet<>();

    private IndexRanges(Dim3 workgroup) {
        this.workgroup = workgroup;
    }

    /** Returns the {@link Operation.Index} notes that always hold. */
    static Set<Instruction> proven(Program program) {
        IndexRanges ranges = new IndexRanges(program.workgroup().size());
        ranges.visit(program.body(), Constant.TRUE, true);
        return ranges.proven;
    }

    private void visit(List<Node> body, Value condition, boolean holds) {
        int mark = journal.size();
        assume(condition, holds);
        for (Node node : body) {
            switch (node) {
                case Instruction instruction -> instruction(instruction);
                case Node.If branch -> {
                    visit(branch.then(), branch.condition(), true);
                    visit(branch.otherwise(), branch.condition(), false);
                    if (!Nodes.continues(branch.then())) {
                        assume(branch.condition(), false);
                    }
                }
                case Node.Block block -> visit(block.body(), Constant.TRUE, true);
                case Node.Loop loop -> {
                    findRising(loop);
                    visit(loop.body(), Constant.TRUE, true);
                }
                case Node.Jump _, Node.Exit _ -> {}
            }
        }
        while (journal.size() > mark) {
            Change change = journal.removeLast();
            bounds.put(change.value(), change.before());
        }
    }

    /** A counter that goes up by one from a small start is not negative, so a signed test bounds it too. */
    private void findRising(Node.Loop loop) {
        for (int n = 0; n < loop.parameters().size(); n++) {
            Instruction step = Nodes.defined(loop.next().get(n), Op.IADD);
            if (step != null
                    && step.operands().equals(List.of(loop.parameters().get(n), Constant.i32(1)))
                    && bound(loop.initial().get(n)) <= Short.MAX_VALUE) {
                rising.add(loop.parameters().get(n));
            }
        }
    }

    private void assume(Value condition, boolean holds) {
        Instruction test = condition instanceof Temp temp ? temp.definition() : null;
        if (test == null || !(test.operation() instanceof Op op)) {
            return;
        }
        switch (op) {
            case BNOT -> assume(test.operand(0), !holds);
            case BAND, BOR -> {
                for (int n = 0; n < 2 && holds == (op == Op.BAND); n++) {
                    assume(test.operand(n), holds);
                }
            }
            case ILT_U, ILE_U, ILT_S, ILE_S -> {
                Value lower = test.operand(holds ? 0 : 1);
                long upper = bound(test.operand(holds ? 1 : 0));
                boolean strict = holds == (op == Op.ILT_U || op == Op.ILT_S);
                boolean natural = rising.contains(lower) || bound(lower) <= Integer.MAX_VALUE;
                if (op == Op.ILT_U || op == Op.ILE_U || (natural && upper <= Integer.MAX_VALUE)) {
                    limit(lower, Math.max(0, strict ? upper - 1 : upper));
                }
            }
            default -> {}
        }
    }

    private void instruction(Instruction in) {
        switch (in.operation()) {
            case Operation.Index _
            when in.operand(1) instanceof Constant length -> {
                if (bound(in.operand(0)) < length.bits()) {
                    proven.add(in);
                }
            }
            case Input.BuiltIn(int builtIn, int axis)
            when builtIn == SpvBuiltInLocalInvocationId -> limit(in.result(), workgroup.get(axis) - 1L);
            case Input.BuiltIn(int builtIn, int _)
            when builtIn == SpvBuiltInLocalInvocationIndex -> limit(in.result(), workgroup.volume() - 1);
            case UndefinedIf _ when in.result().type() == Type.I32 -> limit(in.result(), bound(in.operand(0)));
            case Op op
            when op.result() == Type.I32 && in.operands().size() == 2 ->
                limit(in.result(), bound(op, bound(in.operand(0)), bound(in.operand(1)), in.operand(1)));
            default -> {}
        }
    }

    private static long bound(Op op, long a, long b, Value second) {
        boolean constant = second instanceof Constant;
        return switch (op) {
            case IADD -> a + b;
            case IMUL -> a <= Integer.MAX_VALUE ? a * b : ANY;
            case IAND, IMIN_U -> Math.min(a, b);
            case ISHL -> b < 31 ? a << b : ANY;
            case ISHR_U -> constant && b < 32 ? a >>> b : a;
            case IDIV_U -> constant && b > 0 ? a / b : ANY;
            case IREM_U -> constant && b > 0 ? b - 1 : ANY;
            default -> ANY;
        };
    }

    private long bound(Value value) {
        return value instanceof Constant constant ? constant.bits() & ANY : bounds.getOrDefault(value, ANY);
    }

    private void limit(Value value, long most) {
        if (value instanceof Temp && most < bound(value)) {
            journal.add(new Change(value, bound(value)));
            bounds.put(value, most);
        }
    }
}
