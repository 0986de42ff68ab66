package dev.lanewise.sweep;

import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Temp;
import dev.lanewise.report.Location;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;

/** All that some places of a program depend on, through data and control. */
final class Slice {
    final Dependences graph;
    /** Its instructions, the nearest to those places first. */
    final List<Instruction> instructions = new ArrayList<>();
    /** For each vertex, the one that needs it. */
    private final IdentityHashMap<Object, Object> neededBy = new IdentityHashMap<>();

    Slice(Dependences graph, List<Object> seeds) {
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
