package dev.lanewise.check.progress;

import dev.lanewise.check.analysis.DataFlow;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Goes round a loop symbolically, along one path, to see whether its rounds come to repeat. */
final class SymbolicPath {
    /** The first rounds may differ, as values that were read make their way into the loop's variables. */
    private static final int ROUNDS = 4;

    /** How a path turns out. */
    enum Course {
        /** It leaves the loop, or cannot be taken again and again. */
        ENDS,
        MOVES,
        REPEATS
    }

    private final List<Boolean> choices;
    private final SymbolicMemory memory;
    private final SymbolicValues symbols;
    private final Map<Value, Value> values = new HashMap<>();
    private final Set<Instruction> deciding = new HashSet<>();

    /** What the current round has branched on, and what its polls gave. */
    private List<Value> trace = new ArrayList<>();

    /** The way taken at each branch, and at each select on a polled value. */
    private final IdentityHashMap<Node, Boolean> ways = new IdentityHashMap<>();

    /** The subgroup operations that combine what the lanes have polled. */
    private final Set<Instruction> pooling = new HashSet<>();

    /** The branches that a poll has decided, and those that other data has. */
    private final Set<Node> polled = Collections.newSetFromMap(new IdentityHashMap<>());

    private final Set<Node> unpolled = Collections.newSetFromMap(new IdentityHashMap<>());

    /** The variables that the loop writes on any path. */
    private final Set<Integer> written;

    /** The atomics that are progress in themselves. */
    private final Set<Instruction> claims;

    private boolean surveyed;
    private int chosen;
    private int steps;
    private @Nullable Label leaving;
    private boolean impossible;

    /** {@code choices} has the way to take at each branch in turn, and grows where it runs out. */
    SymbolicPath(List<Boolean> choices, SymbolicMemory memory, Set<Integer> written, Set<Instruction> claims) {
        this.claims = claims;
        this.written = written;
        this.choices = choices;
        this.memory = memory;
        this.symbols = memory.symbols();
    }

    /** Takes the same path as another walk has. */
    void decideLike(SymbolicPath other) {
        ways.putAll(other.ways);
        pooling.addAll(other.pooling);
    }

    int steps() {
        return steps;
    }

    /** Returns the reads of contended memory on which the path has depended. */
    Set<Instruction> deciding() {
        return deciding;
    }

    /** Returns whether the path leads through an inner loop that polls. */
    boolean surveyed() {
        return surveyed;
    }

    Set<Node> polled() {
        return polled;
    }

    /** Returns whether one of these branches has only ever been decided by other data than a poll's. */
    boolean substitutes(Set<Node> branches) {
        return unpolled.stream().anyMatch(branch -> branches.contains(branch) && !polled.contains(branch));
    }

    Course follow(Node.Loop loop) {
        List<Value> previous = List.of();
        for (int round = 0; round < ROUNDS; round++) {
            previous = trace;
            trace = new ArrayList<>();

            walk(loop.body());
            if (impossible || leaving != null || memory.progressed()) {
                return Course.ENDS;
            }
            bind(loop.parameters(), map(loop.next()));
        }
        return trace.equals(previous) ? Course.REPEATS : Course.MOVES;
    }

    private void walk(List<Node> body) {
        for (int n = 0; n < body.size() && leaving == null && !impossible; n++) {
            steps++;
            switch (body.get(n)) {
                case Instruction instruction -> instruction(instruction);
                case Node.If branch ->
                    walk(choose(branch, map(branch.condition())) ? branch.then() : branch.otherwise());
                case Node.Block block -> {
                    walk(block.body());
                    leaving = leaving == block.label() ? null : leaving;
                }
                case Node.Loop loop -> skip(loop);
                case Node.Jump jump -> {
                    bind(jump.target().parameters(), map(jump.arguments()));
                    leaving = jump.target();
                }
                case Node.Exit _ -> impossible = true;
            }
        }
    }

    private boolean choose(Node node, Value condition) {
        Boolean way = ways.get(node);
        if (way == null) {
            if (chosen == choices.size()) {
                choices.add(false);
            }
            way = choices.get(chosen++);
            ways.put(node, way);
        }
        impossible |= !symbols.assume(condition, way);
        trace.add(condition);
        deciding.addAll(symbols.reads(condition));
        if (!(condition instanceof Constant)) {
            (symbols.reads(condition).isEmpty() ? unpolled : polled).add(node);
        }
        return way;
    }

    /** An inner loop is taken to leave new values in all that it writes and, unless it only looks, in all that it computes. */
    private void skip(Node.Loop loop) {
        Set<Label> inner = new HashSet<>();
        Set<Label> targets = new LinkedHashSet<>();
        Nodes.forEach(loop.body(), node -> {
            steps++;
            MemoryAccess access =
                    node instanceof Instruction instruction ? memory.accesses().of(instruction) : null;
            if (access != null && access.writes()) {
                memory.clobber(access.variable());
            } else if (node instanceof Node.Block block) {
                inner.add(block.label());
            } else if (node instanceof Node.Jump jump && !inner.contains(jump.target())) {
                targets.add(jump.target());
            }
        });
        impossible = targets.size() != 1;
        boolean looks = !impossible && onlyLooks(loop);
        for (Label target : targets) {
            if (looks) {
                survey(loop, target);
            } else {
                target.parameters().forEach(parameter -> values.put(parameter, new Temp(parameter.type())));
            }
            leaving = target;
        }
    }

    /** Returns whether an inner loop touches nothing but what others write, and so has no fallback of its own. */
    private boolean onlyLooks(Node.Loop loop) {
        MemoryAccesses accesses = memory.accesses();
        return Nodes.instructions(loop.body()).stream().allMatch(instruction -> {
            MemoryAccess access = accesses.of(instruction);
            return access == null
                    ? !(instruction.operation() instanceof Subgroup)
                    : accesses.isContended(access)
                            && !written.contains(access.variable())
                            && !accesses.mayAlias(access);
        });
    }

    /** Makes the results of such a loop functions of its inputs, which stem from the reads in it that lead to them. */
    private void survey(Node.Loop loop, Label end) {
        Set<Value> inputs = new LinkedHashSet<>();
        Set<Value> own = new HashSet<>();
        Nodes.forEach(List.of(loop), node -> {
            inputs.addAll(Nodes.uses(node));
            own.addAll(Nodes.definitions(node));
        });
        inputs.removeAll(own);
        List<Value> given = map(List.copyOf(inputs));
        for (Temp result : end.parameters()) {
            values.put(result, symbols.function(result, result.type(), given));
        }
        DataFlow flow = new DataFlow(List.of(new Node.Block(end, List.of(loop))));
        for (Instruction read : flow.instructions()) {
            MemoryAccess access = memory.accesses().of(read);
            if (access != null) {
                surveyed = true;
                end.parameters().stream()
                        .filter(flow.from(read.results())::contains)
                        .forEach(result -> symbols.readBy(map(result), read));
            }
        }
    }

    private void instruction(Instruction instruction) {
        List<Value> operands = map(instruction.operands());
        MemoryAccess access = memory.accesses().of(instruction);
        if (instruction.operation() instanceof Op op) {
            Value first = operands.getFirst();
            boolean decided = op.isSelect()
                    && (ways.containsKey(instruction) || !symbols.reads(first).isEmpty());
            values.put(
                    instruction.result(),
                    decided ? operands.get(choose(instruction, first) ? 1 : 2) : symbols.op(op, operands));
            return;
        }
        impossible |= claims.contains(instruction);
        Value found = access == null ? null : memory.apply(access, operands);
        // What other lanes bring is unknown, unless they are polling too.
        boolean combines = instruction.operation() instanceof Subgroup
                && !operands.isEmpty()
                && !(instruction.operand(0) instanceof Constant);
        if (combines && !symbols.reads(operands.getFirst()).isEmpty()) {
            pooling.add(instruction);
        }
        boolean foreign = combines && !pooling.contains(instruction);
        for (Temp result : instruction.results()) {
            if (combines && !foreign && operands.getFirst() instanceof Constant everywhere) {
                values.put(result, unanimous(instruction, result, everywhere));
            } else if (found != null) {
                boolean first = result == instruction.result();
                values.put(result, first ? found : symbols.function(result, result.type(), List.of(found)));
            } else {
                values.put(
                        result, foreign ? new Temp(result.type()) : symbols.function(result, result.type(), operands));
            }
        }
        if (found != null && !instruction.results().isEmpty() && deciding.contains(instruction)) {
            trace.add(found);
        }
    }

    /** Returns a result of a subgroup operation to which every lane brings the same constant. */
    private Value unanimous(Instruction instruction, Temp result, Constant given) {
        return switch (instruction.operation()) {
            case Subgroup.Ballot _ -> Constant.i32(given.bits() == 0 ? 0 : -1);
            case Subgroup.Combine combine
            when !symbols.op(combine.op(), List.of(given, given)).equals(given) ->
                symbols.function(result, result.type(), List.of(given));
            default -> given;
        };
    }

    private Value map(Value value) {
        return values.getOrDefault(value, value);
    }

    private List<Value> map(List<Value> originals) {
        List<Value> mapped = new ArrayList<>();
        originals.forEach(value -> mapped.add(map(value)));
        return mapped;
    }

    private void bind(List<Temp> parameters, List<Value> arguments) {
        for (int n = 0; n < parameters.size(); n++) {
            values.put(parameters.get(n), arguments.get(n));
        }
    }
}
