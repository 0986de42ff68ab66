package dev.lanewise.check.race;

import dev.lanewise.check.Probe;
import dev.lanewise.check.analysis.DataFlow;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.check.progress.WaitingLoops;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Rewriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Puts a probe before every access that may race or be waited for. */
final class RaceProbes extends Rewriter {
    private final MemoryAccesses accesses;
    private final Synchronization synchronization;
    private final BarrierIntervals intervals;
    private final Map<Instruction, Origin> polls;
    private final Set<Value> used = new HashSet<>();
    private final Set<Instruction> guesses = new HashSet<>();

    /** Sets of variables: those that are polled, those whose atomics' results are used, and those not only summed up. */
    private final Set<Integer> polled = new HashSet<>();

    private final Set<Integer> observed = new HashSet<>();
    private final Set<Integer> ordered = new HashSet<>();
    private int loopDepth;
    private boolean worked;
    private boolean serial;

    RaceProbes(Program program, MemoryAccesses accesses, Synchronization synchronization) {
        this.accesses = accesses;
        this.synchronization = synchronization;
        this.intervals = new BarrierIntervals(program, accesses);
        this.polls = WaitingLoops.find(program, accesses);
        Nodes.forEach(program.body(), this::noteUses);
        for (MemoryAccess access : accesses.all()) {
            if (polls.containsKey(access.instruction())) {
                polled.add(access.variable());
            }
            if (returns(access) && (access.atomic() || access.coherence().isVolatile())) {
                observed.add(access.variable());
            }
            if (!accumulates(access)) {
                ordered.add(access.variable());
            }
        }
        findGuesses(program);
    }

    /** Returns, after rewriting, whether batches may wait for each other, or would only queue for their turn. */
    boolean serial() {
        return serial;
    }

    private void noteUses(Node node) {
        if (!(node instanceof Instruction instruction && instruction.operation() instanceof Operation.Assigned)) {
            used.addAll(Nodes.uses(node));
        }
    }

    private boolean returns(MemoryAccess access) {
        return !Collections.disjoint(used, access.instruction().results());
    }

    /** Returns whether an access is an atomic that leaves the same memory in any order, and tells nobody anything. */
    private boolean accumulates(MemoryAccess access) {
        return access.atomic()
                && !returns(access)
                && Scope.of(access.coherence().scope()) == Scope.DEVICE
                && switch (access.op()) {
                    case ADD, SMIN, UMIN, SMAX, UMAX, AND, OR, XOR -> true;
                    default -> false;
                };
    }

    /** A plain load that gives a compare-exchange its first guess does no harm by being stale, and counts as atomic. */
    private void findGuesses(Program program) {
        Map<Integer, List<Value>> comparators = new HashMap<>();
        for (MemoryAccess access : accesses.all()) {
            if (access.op() == AtomicOp.COMPARE_EXCHANGE) {
                comparators
                        .computeIfAbsent(access.variable(), _ -> new ArrayList<>())
                        .add(access.comparator());
            }
        }
        if (comparators.isEmpty()) {
            return;
        }
        DataFlow flow = new DataFlow(program.body());
        for (MemoryAccess load : accesses.all()) {
            List<Value> compared = comparators.get(load.variable());
            if (compared != null
                    && !load.atomic()
                    && !load.writes()
                    && !Collections.disjoint(flow.from(load.instruction().results()), compared)) {
                guesses.add(load.instruction());
            }
        }
    }

    @Override
    protected void loop(Node.Loop loop) {
        worked = true;
        loopDepth++;
        super.loop(loop);
        loopDepth--;
    }

    @Override
    protected void instruction(Instruction instruction) {
        MemoryAccess access = accesses.of(instruction);
        if (access != null) {
            probe(access);
        }
        if (instruction.operation() instanceof Operation.Barrier barrier) {
            worked = true;
            out.effect(new RaceProbe.Arrive(barrier));
        }
        if (!(instruction.operation() instanceof Operation.Assigned)) {
            super.instruction(instruction);
        }
        if (Scope.isWorkgroupBarrier(instruction)) {
            out.effect(new RaceProbe.Depart());
        }
    }

    private void probe(MemoryAccess access) {
        Instruction instruction = access.instruction();
        boolean tracked = isTracked(access);
        boolean mayPoll = access.atomic()
                || access.coherence().isVolatile()
                || (accesses.onDevice(access) && access.coherence().scope() != Coherence.NO_SCOPE);
        serial |= (loopDepth > 0 && mayPoll && returns(access))
                || polls.containsKey(instruction)
                || (tracked && !worked && accesses.onDevice(access));
        if (tracked && instruction.operation() instanceof ImageOperation operation) {
            Probe probe = new RaceProbe.TouchTexel(site(access, 0), operation.type());
            out.values(probe, List.of(), map(instruction.operands()));
        } else if (tracked && instruction.operation() instanceof Operation.Access operation) {
            List<Value> operands = instruction.operands().subList(0, operation instanceof Operation.Store ? 3 : 2);
            out.values(new RaceProbe.Touch(site(access, operation.width())), List.of(), map(operands));
        }
    }

    private boolean isTracked(MemoryAccess access) {
        if (!accesses.isContended(access)) {
            return false;
        }
        if (accesses.mayAlias(access) || ordered.contains(MemoryAccess.UNKNOWN) || polled.contains(access.variable())) {
            return true;
        }
        return accesses.isShared(access)
                ? intervals.mayConflict(access) || signals(access)
                : ordered.contains(access.variable());
    }

    private boolean signals(MemoryAccess access) {
        return synchronization.fences()
                && (access.atomic() || access.coherence().isVolatile())
                && (observed.contains(access.variable())
                        || observed.contains(MemoryAccess.UNKNOWN)
                        || accesses.mayAlias(access));
    }

    private AccessSite site(MemoryAccess access, int width) {
        boolean guess = guesses.contains(access.instruction());
        return new AccessSite(
                access.instruction().origin(),
                width,
                access.writes(),
                access.atomic() || guess,
                access.op(),
                guess ? Scope.DEVICE : Scope.of(access.coherence().scope()),
                access.coherence().nonPrivate(),
                access.semantics(),
                !access.writes() || returns(access),
                signals(access),
                polls.get(access.instruction()));
    }
}
