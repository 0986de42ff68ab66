package dev.lanewise.sweep.suspects;

import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Temp;
import dev.lanewise.report.Location;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;

/** All that some places of a program depend on, through data and control. */
public final class Slice {
    final DependenceGraph graph;
    /** Its instructions, the nearest to those places first. */
    final List<Instruction> instructions = new ArrayList<>();
    /** For each vertex, the one that needs it. */
    private final IdentityHashMap<Object, Object> neededBy = new IdentityHashMap<>();

    public Slice(DependenceGraph graph, List<Object> seeds) {
        this.graph = graph;
        Deque<Object> pending = new ArrayDeque<>();
        for (Object seed : seeds) {
            reach(seed, seed, pending);
        }
        while (!pending.isEmpty()) {
            Object vertex = pending.removeFirst();
            if (vertex instanceof Instruction instruction) {
                instructions.add(instruction);
            }
            for (Object dependence : graph.of(vertex)) {
                reach(dependence, vertex, pending);
            }
        }
    }

    /** Returns whether it uses what an atomic returns, which depends on the order of scheduling. */
    public boolean readsAtomics() {
        return instructions.stream().anyMatch(in -> in.operation() instanceof Operation.Atomic && needs(in.result()));
    }

    boolean needs(Temp value) {
        return neededBy.containsKey(value);
    }

    /** Returns where a value that the slice needs is used. */
    Location useOf(Temp value, Location otherwise) {
        Object user = neededBy.get(value);
        while (user instanceof Temp parameter) {
            user = neededBy.get(parameter);
        }
        return user instanceof Instruction instruction ? instruction.origin().location() : otherwise;
    }

    private void reach(Object vertex, Object from, Deque<Object> pending) {
        if (neededBy.putIfAbsent(vertex, from) == null) {
            pending.addLast(vertex);
        }
    }
}
