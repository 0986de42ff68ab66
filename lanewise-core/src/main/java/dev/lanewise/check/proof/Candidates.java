package dev.lanewise.check.proof;

import dev.lanewise.check.analysis.DataFlow;
import dev.lanewise.check.analysis.Fences;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.analysis.ShortCircuits;
import dev.lanewise.check.analysis.Uniformity;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.opt.Optimizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The variables of a shader that a proof could spare some checks, and what it needs to know of its loops. */
final class Candidates {
    /** Larger variables, counted in cells of all lanes, are not worth following. */
    private static final int MOST_CELLS = 1 << 16;

    /**
     * @param addresses whether its parameters decide where a candidate is accessed
     * @param matters whether it accesses a candidate or has a barrier
     */
    record LoopFacts(boolean addresses, boolean matters) {}

    final Program program;
    final MemoryAccesses accesses;
    final Fences fences;
    final Uniformity uniformity;
    final Set<Integer> racing = new HashSet<>();

    /** The variables that may be read before they are written, each with the bytes of its cells. */
    final Map<Integer, Integer> exposed = new HashMap<>();

    private final IdentityHashMap<Node, LoopFacts> loops = new IdentityHashMap<>();

    Candidates(Lowered shader) {
        Program simplified = Optimizer.simplify(shader.program());
        this.program = new ShortCircuits(simplified).rewrite(simplified);
        this.accesses = new MemoryAccesses(program, false);
        this.fences = Fences.of(program, accesses, shader.vulkanMemoryModel());
        this.uniformity = new Uniformity(program, accesses);
        Set<Integer> excluded = new HashSet<>();
        Map<Integer, Value> handles = new HashMap<>();
        for (MemoryAccess access : accesses.all()) {
            int variable = access.variable();
            Value handle = access.instruction().operand(0);
            // The order of atomics on buffers shows in results, and only probes keep it the same on every run.
            if (!(handle instanceof Constant)
                    || !handle.equals(handles.computeIfAbsent(variable, _ -> handle))
                    || (access.atomic() && accesses.onDevice(access))) {
                excluded.add(variable);
            }
            if (accesses.isContended(access)) {
                racing.add(variable);
            }
            Memory memory = accesses.memory(access);
            if (memory != null && (memory.perInvocation() || memory.perWorkgroup())) {
                exposed.merge(variable, Math.min(4, access.width()), Math::min);
            }
        }
        long invocations = program.workgroup().size().volume();
        exposed.entrySet().removeIf(entry -> {
            Memory memory = program.memories().get(entry.getKey());
            return memory.size() / entry.getValue() * (memory.perInvocation() ? invocations : 1) > MOST_CELLS;
        });
        racing.removeAll(excluded);
        if (handles.containsKey(MemoryAccess.UNKNOWN)) {
            racing.clear();
            exposed.clear();
        }
    }

    LoopFacts of(Node.Loop loop) {
        return loops.computeIfAbsent(loop, _ -> {
            List<Value> addresses = new ArrayList<>();
            boolean barrier = false;
            for (Instruction instruction : Nodes.instructions(loop.body())) {
                MemoryAccess access = accesses.of(instruction);
                if (access != null && (racing.contains(access.variable()) || exposed.containsKey(access.variable()))) {
                    addresses.addAll(access.address());
                }
                barrier |= instruction.operation() instanceof Operation.Barrier;
            }
            return new LoopFacts(
                    !addresses.isEmpty()
                            && !Collections.disjoint(new DataFlow(loop).from(loop.parameters()), addresses),
                    barrier || !addresses.isEmpty());
        });
    }
}
