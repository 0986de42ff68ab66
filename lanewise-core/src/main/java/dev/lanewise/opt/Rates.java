package dev.lanewise.opt;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Rate;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds how often each value changes, and at which labels lanes may arrive at different times. */
public final class Rates {
    /** An enclosing node: a block, or with no label a branch that lanes may take differently, or a loop. */
    private record Scope(@Nullable Label label, boolean loop) {}

    private final Program program;
    private final boolean singleWorkgroup;
    private final Map<Temp, Rate> rates = new HashMap<>();
    private final Set<Label> divergent = new HashSet<>();
    private final Map<Label, Node.Jump> firstJump = new HashMap<>();
    private final Set<Label> reachedOften = new HashSet<>();
    private final List<Scope> scopes = new ArrayList<>();
    private boolean stale;

    Rates(Program program, Target target) {
        this.program = program;
        this.singleWorkgroup = target.singleWorkgroup();
        do {
            stale = false;
            visit(program.body());
        } while (stale);
    }

    public Rate of(Value value) {
        return value instanceof Temp temp ? rates.getOrDefault(temp, Rate.FIXED) : Rate.FIXED;
    }

    /** Returns whether some lanes may jump to a label while others are still in its block. */
    public boolean divergent(Label label) {
        return divergent.contains(label);
    }

    private void visit(List<Node> body) {
        for (Node node : body) {
            switch (node) {
                case Instruction instruction -> {
                    Rate rate = rate(instruction);
                    for (int n = 0; n < instruction.results().size(); n++) {
                        rates.put(instruction.results().get(n), rate);
                    }
                }
                case Node.If branch -> {
                    Scope scope = of(branch.condition()).perLane() ? new Scope(null, false) : null;
                    within(scope, branch.then());
                    within(scope, branch.otherwise());
                }
                case Node.Block block -> {
                    within(new Scope(block.label(), false), block.body());
                    if (divergent(block.label()) && reachedOften.contains(block.label())) {
                        for (Temp parameter : block.label().parameters()) {
                            rates.put(parameter, Rate.VARYING);
                        }
                    }
                }
                case Node.Loop loop -> {
                    pass(loop.parameters(), loop.initial());
                    within(new Scope(null, true), loop.body());
                    stale |= pass(loop.parameters(), loop.next());
                }
                case Node.Jump jump -> jump(jump);
                case Node.Exit _ -> {}
            }
        }
    }

    private void within(@Nullable Scope scope, List<Node> body) {
        if (scope == null) {
            visit(body);
            return;
        }
        scopes.add(scope);
        visit(body);
        scopes.removeLast();
    }

    @SuppressWarnings("ReferenceEquality") // Equal jumps at two places are two jumps.
    private void jump(Node.Jump jump) {
        Label target = jump.target();
        pass(target.parameters(), jump.arguments());
        if (firstJump.computeIfAbsent(target, _ -> jump) != jump) {
            reachedOften.add(target);
        }
        for (int n = scopes.size() - 1; scopes.get(n).label() != target; n--) {
            Scope scope = scopes.get(n);
            if (scope.loop()) {
                reachedOften.add(target);
            } else if (scope.label() == null || divergent(scope.label())) {
                stale |= divergent.add(target);
            }
        }
    }

    /** Returns whether a parameter changed its rate. */
    private boolean pass(List<Temp> parameters, List<Value> arguments) {
        boolean changed = false;
        for (int n = 0; n < parameters.size(); n++) {
            Rate before = of(parameters.get(n));
            Rate after = before.join(Rate.UNIFORM).join(of(arguments.get(n)));
            rates.put(parameters.get(n), after);
            changed |= after != before;
        }
        return changed;
    }

    private Rate rate(Instruction instruction) {
        Rate operands = Rate.FIXED;
        for (int n = 0; n < instruction.operands().size(); n++) {
            operands = operands.join(of(instruction.operand(n)));
        }
        Operation operation = instruction.operation();
        if (operation instanceof Op || operation instanceof Operation.Size) {
            return operands;
        }
        if (operation instanceof Input.Parameter parameter) {
            return parameter.rate();
        }
        Memory memory = operation instanceof Operation.Load ? program.memoryOf(instruction.operand(0)) : null;
        if (!(operation instanceof Operation.Load load) || operands.perLane()) {
            return Rate.VARYING;
        }
        if (memory == null) {
            return singleWorkgroup || !mayNameWorkgroupMemory(instruction.operand(0)) ? Rate.UNIFORM : Rate.VARYING;
        }
        if (memory.perInvocation() || (memory.perWorkgroup() && !singleWorkgroup)) {
            return Rate.VARYING;
        }
        return isConstant(memory, load) ? operands : Rate.UNIFORM;
    }

    /** A handle with an element added to it names a buffer; any other may be a variable pointer. */
    private boolean mayNameWorkgroupMemory(Value handle) {
        Instruction sum = Nodes.defined(handle, Op.IADD);
        Instruction joined = sum != null ? sum : Nodes.defined(handle, Op.IOR);
        Memory base = joined == null ? null : program.memoryOf(joined.operand(1));
        if (base != null && !base.perWorkgroup()) {
            return false;
        }
        for (Memory memory : program.memories()) {
            if (memory.perWorkgroup()) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether nothing changes what a load reads during a dispatch. */
    private static boolean isConstant(Memory memory, Operation.Load load) {
        boolean readOnly = memory.space() == Memory.Simple.PUSH_CONSTANT
                || memory.space() instanceof Memory.Table
                || (memory.space() instanceof Memory.Buffer buffer && (buffer.uniform() || buffer.readOnly()));
        return readOnly
                && load.coherence().scope() == Coherence.NO_SCOPE
                && !load.coherence().isVolatile();
    }
}
