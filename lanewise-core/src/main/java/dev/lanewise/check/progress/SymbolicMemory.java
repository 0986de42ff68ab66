package dev.lanewise.check.progress;

import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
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

/** Memory, in {@link SymbolicValues}, as one invocation sees it while no other runs. */
final class SymbolicMemory {
    private record Place(List<Value> address, Type type) {}

    /** What a place holds, and the atomic operation and operand that left it so. */
    private record Contents(Value value, List<Object> update) {}

    private final SymbolicValues symbols = new SymbolicValues();
    private final MemoryAccesses accesses;
    private final Set<Integer> busy;
    private final boolean blank;
    private final Map<Integer, Map<Place, Contents>> variables = new HashMap<>();
    private final Set<Value> successes = new HashSet<>();
    private boolean progressed;

    /**
     * Starts from unknown contents or, if {@code blank}, from zeros wherever others could write.
     *
     * @param busy the variables that others write in every round, since they go round with this invocation
     */
    SymbolicMemory(MemoryAccesses accesses, Set<Integer> busy, boolean blank) {
        this.blank = blank;
        this.accesses = accesses;
        this.busy = new HashSet<>(busy);
    }

    SymbolicValues symbols() {
        return symbols;
    }

    MemoryAccesses accesses() {
        return accesses;
    }

    /** Returns whether a compare-exchange has succeeded, or must. */
    boolean progressed() {
        for (Value success : successes) {
            progressed |= Objects.equals(symbols.truth(success), true);
        }
        return progressed;
    }

    /** Forgets what a variable holds. */
    void clobber(int variable) {
        variables.remove(variable);
    }

    /** Carries out an access with these operands, and returns the value that it finds. */
    Value apply(MemoryAccess access, List<Value> operands) {
        int size = access.address().size();
        Instruction instruction = access.instruction();
        Type type = instruction.results().isEmpty()
                ? access.operand().type()
                : instruction.result().type();
        Place place = new Place(operands.subList(0, size), type);
        Map<Place, Contents> variable = variables.computeIfAbsent(access.variable(), _ -> new HashMap<>());
        Value fresh = blank && accesses.isContended(access) ? new Constant(type, 0) : new Temp(type);
        if (!access.atomic() && !access.writes() && busy.contains(access.variable())) {
            return fresh;
        }
        Contents old = variable.computeIfAbsent(place, _ -> new Contents(fresh, List.of()));
        if (accesses.isContended(access) && access.op() != AtomicOp.STORE) {
            symbols.readBy(old.value(), instruction);
        }
        Contents changed = access.writes() ? updated(access, old, operands.get(size), operands.getLast()) : old;
        if (!changed.value().equals(old.value())) {
            busy.remove(access.variable());
            variable.clear();
            variable.put(place, changed);
        }
        return old.value();
    }

    private Contents updated(MemoryAccess access, Contents old, Value operand, Value comparator) {
        List<Object> update = List.of(access.op(), operand);
        Contents unknown = new Contents(new Temp(operand.type()), update);
        return switch (access.op()) {
            case STORE, EXCHANGE -> new Contents(operand, update);
            case COMPARE_EXCHANGE -> {
                // A comparator that was just read from memory matches.
                progressed |= !symbols.reads(comparator).isEmpty();
                successes.add(
                        symbols.op(operand.type() == Type.I64 ? Op.LEQ : Op.IEQ, List.of(old.value(), comparator)));
                yield old;
            }
            case AND, OR -> old.update().equals(update) ? old : unknown;
            case SMIN, UMIN, SMAX, UMAX -> old.update().equals(update) && operand instanceof Constant ? old : unknown;
            default -> unknown;
        };
    }
}
