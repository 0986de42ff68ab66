package dev.lanewise.inputs;

import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.opt.Optimizer;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Carries sets of sources through a program's values, memories and branches, until none grows. */
final class Propagation {
    private record LineRole(Location line, InputFlow.Role role) {}

    /** An enclosing node, with the sources that decide which of its lanes are still running. */
    private record Scope(@Nullable Node node, BitSet deciding) {}

    private static final BitSet NONE = new BitSet();

    final Sources sources;
    final BitSet laneChoices = new BitSet();

    /** The sources that choose between a variable's being set and not. */
    final BitSet initializations = new BitSet();

    final Set<Location> contendedOnDevice = new HashSet<>();
    final Set<Location> fixedIndices = new HashSet<>();

    private final Program program;
    private final MemoryAccesses accesses;
    private final Map<Value, BitSet> values = new HashMap<>();
    private final Map<Value, Source> direct = new HashMap<>();
    private final Map<Integer, BitSet> memories = new HashMap<>();
    private final IdentityHashMap<Node, BitSet> tripCounts = new IdentityHashMap<>();
    private final Map<LineRole, BitSet> lines = new HashMap<>();
    private final List<Scope> scopes = new ArrayList<>();

    /** By shared or private memory, the sources that decide what of it is read and written. */
    private final Map<Integer, BitSet> localAccesses = new HashMap<>();

    private final Set<Integer> storedTo = new HashSet<>();

    /** The values that may be, or be computed from, a variable that was never set. */
    private final Set<Value> undefined = new HashSet<>();

    /** The parameters that some path gives a value that is surely set, with what chooses the path. */
    private final Map<Temp, BitSet> setOnSomePath = new HashMap<>();

    private boolean grown;

    Propagation(Lowered shader) {
        this.sources = new Sources(shader);
        this.program = Optimizer.simplify(shader.program());
        this.accesses = new MemoryAccesses(program, false);
        do {
            grown = false;
            setOnSomePath.clear();
            within(new Scope(null, new BitSet()), program.body());
        } while (grown);
        storedTo.forEach(variable -> initializations.or(localAccesses.getOrDefault(variable, NONE)));
        setOnSomePath.forEach(
                (parameter, choosing) -> initializations.or(undefined.contains(parameter) ? choosing : NONE));
    }

    BitSet line(Location line, InputFlow.Role role) {
        return lines.computeIfAbsent(new LineRole(line, role), _ -> new BitSet());
    }

    private void within(Scope scope, List<Node> body) {
        scopes.add(scope);
        body.forEach(this::visit);
        scopes.removeLast();
    }

    private void visit(Node node) {
        switch (node) {
            case Instruction instruction -> instruction(instruction);
            case Node.If branch -> {
                BitSet condition = of(branch.condition());
                use(condition, Source.Use.BRANCH);
                noteLine(branch.origin().location(), condition);
                within(new Scope(branch, condition), branch.then());
                within(new Scope(branch, condition), branch.otherwise());
            }
            case Node.Block block -> within(new Scope(block, new BitSet()), block.body());
            case Node.Loop loop -> {
                BitSet trips = tripCounts.computeIfAbsent(loop, _ -> new BitSet());
                pass(loop.initial(), loop.parameters(), trips);
                within(new Scope(loop, trips), loop.body());
                pass(loop.next(), loop.parameters(), trips);
                use(trips, Source.Use.LOOP_BOUND);
            }
            case Node.Jump jump -> {
                int target = scopes.size() - 1;
                while (!(scopes.get(target).node instanceof Node.Block block && block.label() == jump.target())) {
                    target--;
                }
                pass(jump.arguments(), jump.target().parameters(), leave(target));
            }
            case Node.Exit _ -> leave(0);
        }
    }

    /** Notes that some lanes leave for the end of a scope, and returns what decides which have so far. */
    private BitSet leave(int target) {
        BitSet deciding = new BitSet();
        for (int n = scopes.size() - 1; n > target; n--) {
            if (scopes.get(n).node instanceof Node.Loop) {
                grow(scopes.get(n).deciding, deciding);
            }
            deciding.or(scopes.get(n).deciding);
        }
        scopes.get(target).deciding.or(deciding);
        return scopes.get(target).deciding;
    }

    private void pass(List<Value> arguments, List<Temp> parameters, BitSet choosing) {
        for (int n = 0; n < parameters.size(); n++) {
            BitSet parameter = values.computeIfAbsent(parameters.get(n), _ -> new BitSet());
            grow(parameter, of(arguments.get(n)));
            grow(parameter, choosing);
            if (undefined.contains(arguments.get(n))) {
                grown |= undefined.add(parameters.get(n));
            } else if (scopes.stream()
                    .noneMatch(
                            scope -> scope.node instanceof Node.If branch && undefined.contains(branch.condition()))) {
                setOnSomePath.put(parameters.get(n), choosing);
            }
        }
    }

    private void instruction(Instruction in) {
        Location line = in.origin().location();
        if (in.operation() instanceof Operation.Note) {
            if (in.operation() instanceof Operation.Index && in.operand(1) instanceof Constant) {
                fixedIndices.add(line);
            }
            return;
        }
        if (in.operation() instanceof Operation.Undefined || !Collections.disjoint(undefined, in.operands())) {
            grown |= undefined.addAll(in.results());
        }
        BitSet result = of(in.operands());
        noteLine(line, result);
        MemoryAccess access = accesses.of(in);
        if (access != null) {
            access(in, access, result);
        } else if (in.operation() instanceof Op op) {
            arithmetic(op, in);
        } else if (in.operation() instanceof Input input) {
            start(in, sources.of(input), result);
        } else if (in.operation() instanceof Operation.Size || in.operation() instanceof ImageOperation) {
            int variable = accesses.variable(in);
            boolean size = in.operation() instanceof Operation.Size || in.operation() instanceof ImageOperation.Query;
            sources.note(variable, size ? InputFlow.Access.QUERY : InputFlow.Access.READ);
            start(in, sources.of(size ? Source.Kind.SIZE : Source.Kind.CONTENTS, variable, 0), result);
        } else if (in.operation() instanceof Subgroup.Shuffle) {
            laneChoices.or(of(in.operand(1)));
            line(line, InputFlow.Role.ADDRESS).or(of(in.operand(1)));
        } else if (in.operation() instanceof Subgroup.First && of(in.operand(0)).intersects(sources.varying)) {
            laneChoices.or(result);
        } else if (in.operation() instanceof Operation.External) {
            use(result, Source.Use.RESULT);
        }
        in.results().forEach(temp -> grow(values.computeIfAbsent(temp, _ -> new BitSet()), result));
    }

    private void start(Instruction in, Source source, BitSet result) {
        result.set(source.number);
        in.results().forEach(temp -> direct.put(temp, source));
    }

    private void access(Instruction in, MemoryAccess access, BitSet result) {
        BitSet address = of(access.address());
        line(in.origin().location(), InputFlow.Role.ADDRESS).or(address);
        use(address, Source.Use.INDEX);
        if (accesses.isContended(access)) {
            if (accesses.onDevice(access)) {
                contendedOnDevice.add(in.origin().location());
            }
            line(in.origin().location(), InputFlow.Role.CONTENDED_ADDRESS).or(address);
            scopes.stream()
                    .filter(scope -> scope.deciding.intersects(sources.ids))
                    .forEach(scope -> line(in.origin().location(), InputFlow.Role.CONTENDERS)
                            .or(scope.deciding));
        }
        BitSet contents = memories.computeIfAbsent(access.variable(), _ -> new BitSet());
        if (access.writes()) {
            use(result, Source.Use.RESULT);
            grow(contents, result);
            scopes.forEach(scope -> grow(contents, scope.deciding));
            if (!access.atomic() && accesses.onDevice(access)) {
                use(address, Source.Use.STORE_INDEX);
            }
        }
        result.or(contents);
        Memory memory = accesses.memory(access);
        if (!accesses.onDevice(access) && memory != null && memory.space() != Memory.Simple.PUSH_CONSTANT) {
            BitSet deciding = localAccesses.computeIfAbsent(access.variable(), _ -> new BitSet());
            deciding.or(address);
            if (access.op() == AtomicOp.STORE || access.op() == AtomicOp.EXCHANGE) {
                storedTo.add(access.variable());
                scopes.forEach(scope -> deciding.or(scope.deciding));
            }
            return;
        }
        if (access.writes()) {
            sources.note(access.variable(), InputFlow.Access.WRITE);
        }
        if (access.atomic()
                || access.coherence().scope() != Coherence.NO_SCOPE
                || access.coherence().isVolatile()) {
            sources.note(access.variable(), InputFlow.Access.SYNCHRONIZE);
        }
        if (!in.results().isEmpty()) {
            sources.note(access.variable(), InputFlow.Access.READ);
            long offset = in.operation() instanceof Operation.Access plain && in.operand(1) instanceof Constant index
                    ? Integer.toUnsignedLong(index.asInt()) * plain.unit()
                    : Long.MAX_VALUE;
            boolean scalar = memory != null && offset < memory.size();
            start(
                    in,
                    sources.of(
                            scalar ? Source.Kind.SCALAR : Source.Kind.CONTENTS,
                            access.variable(),
                            scalar ? (int) offset : 0),
                    result);
        }
    }

    private void arithmetic(Op op, Instruction in) {
        switch (op) {
            case IDIV_S, IDIV_U, IREM_S, IREM_U, LDIV_S, LDIV_U, LREM_S, LREM_U ->
                use(of(in.operand(1)), Source.Use.DIVISOR);
            case ISHL, ISHR_S, ISHR_U, LSHL, LSHR_S, LSHR_U -> use(of(in.operand(1)), Source.Use.SHIFT);
            case IEQ, INE, ILT_S, ILT_U, ILE_S, ILE_U, FLT, FLE -> {
                compare(op, in.operand(0), in.operand(1));
                compare(op, in.operand(1), in.operand(0));
            }
            default -> {}
        }
    }

    private void compare(Op op, Value one, Value other) {
        boolean equality = op == Op.IEQ || op == Op.INE;
        Source source = direct.get(one);
        if (other instanceof Constant constant && source != null && one.type() == Type.I32) {
            (equality ? source.cases : source.bounds).add((long) constant.asInt());
        } else if (!equality && !of(one).intersects(sources.varying)) {
            List<Source> ids = sources.in(of(other)).stream()
                    .filter(id -> id.resource() == null && id.kind() != Source.Kind.CONTENTS)
                    .toList();
            sources.in(of(one)).forEach(limit -> limit.limits.addAll(ids));
        }
    }

    private void noteLine(Location line, BitSet operands) {
        line(line, InputFlow.Role.OPERAND).or(operands);
        BitSet condition = line(line, InputFlow.Role.CONDITION);
        for (Scope scope : scopes) {
            condition.or(scope.deciding);
            if (scope.node instanceof Node.Loop) {
                line(line, InputFlow.Role.TRIP_COUNT).or(scope.deciding);
            }
        }
    }

    private void use(BitSet numbers, Source.Use use) {
        sources.in(numbers).forEach(source -> source.uses.add(use));
    }

    private BitSet of(Value value) {
        return values.getOrDefault(value, NONE);
    }

    private BitSet of(List<Value> several) {
        BitSet union = new BitSet();
        several.forEach(value -> union.or(of(value)));
        return union;
    }

    private void grow(BitSet set, BitSet more) {
        int before = set.cardinality();
        set.or(more);
        grown |= set.cardinality() > before;
    }
}
