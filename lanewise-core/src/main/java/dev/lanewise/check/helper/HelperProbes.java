package dev.lanewise.check.helper;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInHelperInvocation;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;

import dev.lanewise.check.analysis.DataFlow;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.ir.Derivative;
import dev.lanewise.ir.FragmentOperation;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Rewriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks a fragment shader for writes that an elected helper would lose, and for loops that a helper cannot leave. */
final class HelperProbes extends Rewriter {
    private final MemoryAccesses accesses;
    private final DataFlow flow;
    private final Set<Value> lanes;
    private final Set<Value> gathered;
    private final Set<Value> electing;
    private final Set<Value> aware;

    /** The part of {@link #aware} that knows of every demotion so far. */
    private Set<Value> current;

    private final Map<Value, HelperProbe.Elected> elections = new HashMap<>();
    private final Set<Value> deciding = new HashSet<>();
    private final Set<Value> looped = new HashSet<>();
    private final Map<Instruction, Origin> awaited = new HashMap<>();

    /** The variables from which values are loaded that go to other lanes. */
    private final Set<Integer> sharedOn = new HashSet<>();

    private int loopDepth;

    HelperProbes(Program program) {
        this.accesses = new MemoryAccesses(program, false);
        this.flow = new DataFlow(program.body());
        this.lanes = flow.from(in -> isBuiltIn(in, SpvBuiltInSubgroupLocalInvocationId)
                || (in.operation() instanceof Subgroup.Combine scan && scan.span() != Subgroup.Span.ALL));
        this.gathered = flow.from(in -> in.operation() instanceof Subgroup);
        this.electing = new HashSet<>();
        flow.instructions().forEach(this::findElecting);
        this.aware = flow.from(HelperProbes::asksForHelper);
        this.current = aware;
        for (MemoryAccess access : accesses.all()) {
            if (isDeviceWrite(access)) {
                deciding.addAll(flow.guards(access.instruction()));
            } else if (accesses.isContended(access) && crossesLanes(access.instruction())) {
                sharedOn.add(access.variable());
            }
        }
    }

    private static boolean asksForHelper(Instruction in) {
        return in.operation() == Operation.Helper.IS_HELPER || isBuiltIn(in, SpvBuiltInHelperInvocation);
    }

    private boolean crossesLanes(Instruction load) {
        Set<Value> loaded = flow.from(load.results());
        return flow.instructions().stream()
                .anyMatch(in -> (in.operation() instanceof Subgroup || in.operation() instanceof Derivative)
                        && !Collections.disjoint(loaded, in.operands()));
    }

    private static boolean isBuiltIn(Instruction in, int builtIn) {
        return in.operation() instanceof Input.BuiltIn input && input.builtIn() == builtIn;
    }

    private boolean isDeviceWrite(MemoryAccess access) {
        return access.writes() && accesses.onDevice(access);
    }

    /** A lane is picked by subgroupElect, by its number, or by its rank among the active ones. */
    private void findElecting(Instruction in) {
        Operation operation = in.operation();
        boolean logical = operation == Op.BNOT || operation == Op.BAND || operation == Op.BOR;
        boolean compared = operation == Op.IEQ || operation == Op.INE;
        if (operation instanceof Subgroup.Elect
                || (logical && !Collections.disjoint(electing, in.operands()))
                || (compared && (numbersLanes(in.operand(0)) || numbersLanes(in.operand(1))))) {
            electing.add(in.result());
        }
    }

    private boolean numbersLanes(Value value) {
        Instruction in = value instanceof Temp temp ? temp.definition() : null;
        if (in == null || !lanes.contains(value)) {
            return false;
        }
        return in.operation() instanceof Input
                || in.operation() == Op.IPOPCOUNT
                || (in.operation() == Op.IADD && Nodes.defined(in.operand(1), Op.IPOPCOUNT) != null);
    }

    @Override
    protected void branch(Node.If branch) {
        Value condition = branch.condition();
        if (electing.contains(condition) && deciding.contains(condition)) {
            HelperProbe.Elected elected = new HelperProbe.Elected(elections.size(), branch.origin());
            elections.putIfAbsent(condition, elected);
            if (loopDepth > 0) {
                looped.add(condition);
            }
            out.at(branch.origin());
            out.effect(new HelperProbe.Election(
                    elections.getOrDefault(condition, elected).election()));
        }
        super.branch(branch);
    }

    @Override
    protected void instruction(Instruction instruction) {
        MemoryAccess access = accesses.of(instruction);
        if (instruction.operation() == Operation.Helper.DEMOTE) {
            List<Instruction> all = flow.instructions();
            Set<Instruction> later = new HashSet<>(all.subList(all.indexOf(instruction), all.size()));
            current = flow.from(in -> asksForHelper(in) && (later.contains(in) || in.operation() instanceof Input));
        }
        Origin loop = awaited.get(instruction);
        if (loop != null) {
            out.effect(new HelperProbe.AwaitedAtomic(loop));
        }
        if (access != null && isDeviceWrite(access)) {
            for (Value guard : flow.guards(instruction).reversed()) {
                HelperProbe.Elected elected = elections.get(guard);
                // In a loop lanes may be taking turns, each for itself.
                if (elected != null && (!looped.contains(guard) || gathered.contains(access.operand()))) {
                    out.effect(elected);
                    break;
                }
            }
            if (!access.atomic() && sharedOn.contains(access.variable())) {
                out.effect(new HelperProbe.Droppable(true));
            } else if (gathered.contains(access.operand())
                    && !flow.guards(instruction).isEmpty()) {
                out.effect(new HelperProbe.Droppable(false));
            }
        }
        super.instruction(instruction);
    }

    @Override
    protected void loop(Node.Loop loop) {
        DataFlow own = new DataFlow(loop);
        Set<Value> foreign = own.from(in -> {
            MemoryAccess access = accesses.of(in);
            return in.operation() instanceof Subgroup
                    || (access != null && (access.atomic() || accesses.isContended(access)));
        });
        boolean endless = own.anyExitDependsOn(foreign) && !own.counts(loop);
        if (endless && !own.anyExitDependsOn(current)) {
            findAwaited(loop, own);
        }
        Instruction head = own.anyExitDependsOn(aware) || own.counts(loop) ? null : headOfWalk(own);
        if (head != null) {
            out.at(head.origin());
            out.effect(new HelperProbe.AwaitedAtomic(loop.origin()));
        }
        List<Value> initial = map(loop.initial());
        Runnable enter = () -> {
            if (endless) {
                out.at(loop.origin());
                out.branch(out.value(new HelperProbe.Round(), Type.BOOL), out::exit, () -> {});
            }
        };
        loopDepth++;
        repeat(loop, renew(loop.parameters()), initial, enter, () -> map(loop.next()));
        loopDepth--;
    }

    /** Returns the atomic before a loop whose result leads to the loads that alone end it, as the head of a list does. */
    private @Nullable Instruction headOfWalk(DataFlow own) {
        for (MemoryAccess atomic : accesses.all()) {
            Instruction head = atomic.instruction();
            if (atomic.atomic()
                    && accesses.onDevice(atomic)
                    && !own.instructions().contains(head)) {
                Set<Value> led = flow.from(head.results());
                Set<Value> links =
                        own.from(in -> in.operation() instanceof Operation.Load && led.contains(in.operand(1)));
                if (!own.exits().isEmpty()
                        && own.exits().stream().noneMatch(exit -> Collections.disjoint(links, exit))) {
                    return head;
                }
            }
        }
        return null;
    }

    /** Notes the atomics of a loop if every way out of it depends on them. */
    private void findAwaited(Node.Loop loop, DataFlow own) {
        List<Instruction> atomics = new ArrayList<>();
        for (Instruction instruction : own.instructions()) {
            MemoryAccess access = accesses.of(instruction);
            if (access != null && access.atomic() && own.anyExitDependsOn(own.from(instruction.results()))) {
                atomics.add(instruction);
            }
        }
        Set<Value> results = own.from(atomics::contains);
        Set<Value> idle = own.from(in -> in.operation() instanceof FragmentOperation.QuadIsIdle);
        for (List<Value> exit : own.exits()) {
            if (Collections.disjoint(results, exit) && (exit.isEmpty() || !idle.contains(exit.getLast()))) {
                return;
            }
        }
        atomics.forEach(atomic -> awaited.put(atomic, loop.origin()));
    }
}
