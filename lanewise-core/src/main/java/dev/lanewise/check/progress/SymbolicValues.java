package dev.lanewise.check.progress;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Values as expressions, in which equal ones are the same object, with what is assumed of them and which reads they stem from. */
final class SymbolicValues {
    private final Builder builder = new Builder();
    private final Map<Value, Boolean> assumed = new HashMap<>();
    private final Map<Value, Set<Instruction>> reads = new HashMap<>();
    private final Map<List<Object>, Value> opaque = new HashMap<>();
    private final Map<Value, Integer> ranks = new HashMap<>();

    Value op(Op op, List<Value> operands) {
        Value a = operands.getFirst();
        Value b = operands.getLast();
        if (op == Op.INE || op == Op.LNE) {
            return op(Op.BNOT, List.of(op(op == Op.INE ? Op.IEQ : Op.LEQ, operands)));
        }
        if (op == Op.IEQ || op == Op.LEQ) {
            return a.equals(b) ? Constant.TRUE : stemming(equality(op, a, b), operands);
        }
        return stemming(builder.op(op, operands.toArray(new Value[0])), operands);
    }

    private Value equality(Op op, Value a, Value b) {
        ranks.putIfAbsent(a, ranks.size());
        ranks.putIfAbsent(b, ranks.size());
        return ranks.getOrDefault(a, 0) < ranks.getOrDefault(b, 0) ? builder.op(op, a, b) : builder.op(op, b, a);
    }

    /** Returns a value of which only this is known: that it is a function of {@code what} and the operands. */
    Value function(Object what, Type type, List<Value> operands) {
        return stemming(opaque.computeIfAbsent(List.of(what, type, operands), _ -> new Temp(type)), operands);
    }

    /** Notes that a value is what a read of contended memory gave. */
    void readBy(Value value, Instruction read) {
        if (value instanceof Temp) {
            reads.computeIfAbsent(value, _ -> new HashSet<>()).add(read);
        }
    }

    /** Returns the reads of contended memory that a value depends on. */
    Set<Instruction> reads(Value value) {
        return reads.getOrDefault(value, Set.of());
    }

    private Value stemming(Value result, List<Value> operands) {
        for (Value operand : operands) {
            if (!operand.equals(result)) {
                reads(operand).forEach(read -> readBy(result, read));
            }
        }
        return result;
    }

    /** Returns whether something that was read has been assumed to equal something else. */
    boolean assumesMatch() {
        return assumed.entrySet().stream()
                .anyMatch(entry -> entry.getValue()
                        && Nodes.defined(entry.getKey(), Op.IEQ) != null
                        && !reads(entry.getKey()).isEmpty());
    }

    /** Returns what a condition must be, or null if it may be either. */
    @Nullable
    Boolean truth(Value condition) {
        if (condition instanceof Constant constant) {
            return constant.bits() != 0;
        }
        Boolean known = assumed.get(condition);
        Instruction negation = Nodes.defined(condition, Op.BNOT);
        if (negation != null) {
            Boolean inner = truth(negation.operand(0));
            return inner == null ? null : Boolean.valueOf(!inner);
        }
        return known;
    }

    /** Assumes a condition's value, and returns false if that contradicts what was assumed before. */
    boolean assume(Value condition, boolean holds) {
        Boolean known = truth(condition);
        if (known != null) {
            return known == holds;
        }
        Instruction negation = Nodes.defined(condition, Op.BNOT);
        if (negation != null) {
            return assume(negation.operand(0), !holds);
        }
        assumed.put(condition, holds);
        Instruction both = Nodes.defined(condition, holds ? Op.BAND : Op.BOR);
        if (both != null) {
            return assume(both.operand(0), holds) && assume(both.operand(1), holds);
        }
        Instruction either = Nodes.defined(condition, holds ? Op.BOR : Op.BAND);
        for (int n = 0; either != null && n < 2; n++) {
            if (Objects.equals(truth(either.operand(n)), !holds)) {
                return assume(either.operand(1 - n), holds);
            }
        }
        return true;
    }
}
