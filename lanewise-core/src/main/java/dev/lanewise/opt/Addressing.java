package dev.lanewise.opt;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Rate;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Splits each access's index into a uniform part, which becomes a new last operand, and a per-lane part. Where the
 * latter is a {@link Rate#PATTERN} the engine studies it once per dispatch, and from then on moves whole vectors and
 * checks bounds once per access.
 */
final class Addressing extends Rewriter {
    /** A value as the sum of a uniform part and a pattern, both values of the copy. */
    private record Parts(Value uniform, Value pattern) {}

    private record Sum(Value variable, int constant) {}

    /** How many operations deep an index is taken apart. */
    private static final int DEPTH = 6;

    private final Rates rates;
    private final Map<Value, Parts> known = new HashMap<>();

    Addressing(Rates rates) {
        this.rates = rates;
    }

    private @Nullable Parts parts(Value original) {
        return switch (rates.of(original)) {
            case FIXED, UNIFORM -> new Parts(map(original), Constant.ZERO);
            case PATTERN -> known.getOrDefault(original, new Parts(Constant.ZERO, map(original)));
            case VARYING -> known.get(original);
        };
    }

    @Override
    protected void instruction(Instruction instruction) {
        if (instruction.operation() instanceof Operation.Access) {
            access(instruction);
            return;
        }
        if (!(instruction.operation() instanceof Op op)
                || op.result() != Type.I32
                || !rates.of(instruction.result()).perLane()) {
            super.instruction(instruction);
            return;
        }
        Parts split = op.operands().size() == 2 ? split(op, instruction.operand(0), instruction.operand(1)) : null;
        if (split != null) {
            known.put(instruction.result(), split);
            bind(instruction.result(), out.op(Op.IADD, split.pattern(), split.uniform()));
        } else if (Division.applies(op)
                && rates.of(instruction.result()) == Rate.VARYING
                && !rates.of(instruction.operand(1)).perLane()) {
            bind(
                    instruction.result(),
                    Division.byUniform(out, op, map(instruction.operand(0)), map(instruction.operand(1))));
        } else {
            super.instruction(instruction);
        }
    }

    private @Nullable Parts split(Op op, Value left, Value right) {
        Parts a = parts(left);
        Parts b = parts(right);
        if (a == null || b == null) {
            return null;
        }
        return switch (op) {
            case IADD, ISUB -> new Parts(out.op(op, a.uniform(), b.uniform()), out.op(op, a.pattern(), b.pattern()));
            case IMUL -> rates.of(left) == Rate.FIXED ? scaled(op, b, left) : scaled(op, a, right);
            case ISHL -> scaled(op, a, right);
            default -> null;
        };
    }

    private @Nullable Parts scaled(Op op, Parts parts, Value factor) {
        if (rates.of(factor) != Rate.FIXED) {
            return null;
        }
        return new Parts(out.op(op, parts.uniform(), map(factor)), out.op(op, parts.pattern(), map(factor)));
    }

    private void access(Instruction access) {
        Parts parts = terms(access.operand(1), DEPTH);
        Sum uniform = withoutConstant(parts.uniform(), DEPTH);
        List<Value> operands = map(access.operands());
        operands.set(1, parts.pattern());
        operands.add(out.op(Op.IADD, uniform.variable(), Constant.i32(uniform.constant())));
        copy(access, operands);
    }

    /** As {@link #parts}, but takes the uniform terms out of any sum; what is left stands in the pattern's place. */
    private Parts terms(Value original, int depth) {
        Parts parts = parts(original);
        Instruction source = original instanceof Temp temp ? temp.definition() : null;
        if (parts == null && source != null && depth > 0 && source.operation() instanceof Op op) {
            if (op == Op.IADD) {
                Parts a = terms(source.operand(0), depth - 1);
                Parts b = terms(source.operand(1), depth - 1);
                parts = new Parts(out.op(op, a.uniform(), b.uniform()), out.op(op, a.pattern(), b.pattern()));
            } else if (isScaling(source)) {
                parts = scaled(op, terms(source.operand(0), depth - 1), source.operand(1));
            }
        }
        return parts != null ? parts : new Parts(Constant.ZERO, map(original));
    }

    private static boolean isScaling(Instruction instruction) {
        return (instruction.operation() == Op.IMUL || instruction.operation() == Op.ISHL)
                && instruction.operand(1) instanceof Constant;
    }

    /** Takes the constant out of a value of the copy, so that neighbouring accesses share the rest. */
    private Sum withoutConstant(Value value, int depth) {
        if (value instanceof Constant constant) {
            return new Sum(Constant.ZERO, constant.asInt());
        }
        Instruction source = ((Temp) value).definition();
        if (source != null
                && depth > 0
                && source.operation() instanceof Op op
                && (op == Op.IADD || isScaling(source))) {
            Sum a = withoutConstant(source.operand(0), depth - 1);
            Sum b = withoutConstant(source.operand(1), depth - 1);
            if (a.constant() != 0 || (op == Op.IADD && b.constant() != 0)) {
                return new Sum(out.op(op, a.variable(), op == Op.IADD ? b.variable() : source.operand(1)), (int)
                        op.apply(a.constant(), b.constant(), 0));
            }
        }
        return new Sum(value, 0);
    }

    /** A counter that starts as a pattern and takes uniform steps is that pattern plus a uniform counter. */
    @Override
    protected void loop(Node.Loop loop) {
        List<Value> initial = map(loop.initial());
        List<Temp> parameters = renew(loop.parameters());
        List<Temp> counters = new ArrayList<>();
        for (int n = 0; n < parameters.size(); n++) {
            Temp original = loop.parameters().get(n);
            Parts start =
                    rates.of(original) == Rate.VARYING ? parts(loop.initial().get(n)) : null;
            if (start != null && stepsUniformly(original, loop.next().get(n))) {
                initial.set(n, start.uniform());
                known.put(original, new Parts(parameters.get(n), start.pattern()));
                counters.add(original);
            }
        }
        Runnable enter = () -> {
            for (Temp counter : counters) {
                Parts parts = Objects.requireNonNull(known.get(counter));
                bind(counter, out.op(Op.IADD, parts.pattern(), parts.uniform()));
            }
        };
        repeat(loop, parameters, initial, enter, () -> {
            List<Value> next = map(loop.next());
            for (Temp counter : counters) {
                int n = loop.parameters().indexOf(counter);
                next.set(
                        n, Objects.requireNonNull(known.get(loop.next().get(n))).uniform());
            }
            return next;
        });
    }

    private boolean stepsUniformly(Temp counter, Value next) {
        Instruction step = Nodes.defined(next, Op.IADD);
        step = step != null ? step : Nodes.defined(next, Op.ISUB);
        return step != null
                && step.operand(0) == counter
                && !rates.of(step.operand(1)).perLane();
    }
}
