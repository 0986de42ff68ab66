package dev.lanewise.sweep.suspects;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.report.Location;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What each part of a program depends on: its operands, the branches that decide whether it runs, and the stores that it
 * may read. A vertex of the graph is a node, a value, a memory, or a plain object that joins several conditions.
 */
public final class DependenceGraph {
    /** {@code target} is null for an exit. */
    private record Escape(@Nullable Label target, Object guard) {}

    final Program program;
    private final IdentityHashMap<Object, List<Object>> edges = new IdentityHashMap<>();
    private final Map<Temp, List<Value>> arguments = new HashMap<>();
    private final Map<Location, List<Object>> byLine = new HashMap<>();
    /** Stands for every memory whose handle is only known at run time, and for images. */
    private final Object anyMemory = new Object();

    private final List<Object> barriers = new ArrayList<>();

    public DependenceGraph(Lowered shader) {
        this.program = BuiltInRead.mark(shader);
        walk(program.body(), new Object());
    }

    /** Returns what acts or decides on a line. */
    public List<Object> at(Location line) {
        return byLine.getOrDefault(line, List.of());
    }

    /** Returns all that acts or decides. */
    public List<Object> everything() {
        return List.copyOf(Nodes.instructions(program.body()).stream()
                .filter(DependenceGraph::acts)
                .toList());
    }

    List<Object> of(Object vertex) {
        if (vertex instanceof Temp temp && temp.definition() != null) {
            return List.of(temp.definition());
        }
        List<Object> all = new ArrayList<>(edges.getOrDefault(vertex, List.of()));
        if (vertex instanceof Memory memory && !memory.perInvocation()) {
            all.addAll(barriers);
        }
        return all;
    }

    /** Returns the inputs, loads and subgroup operations from which a value is worked out by arithmetic alone. */
    List<Instruction> sources(Value value, int steps) {
        List<Instruction> sources = new ArrayList<>();
        Set<Value> seen = new HashSet<>();
        Deque<Value> pending = new ArrayDeque<>(List.of(value));
        while (!pending.isEmpty() && seen.size() < steps) {
            if (pending.removeFirst() instanceof Temp temp && seen.add(temp)) {
                Instruction definition = temp.definition();
                if (definition == null) {
                    pending.addAll(arguments.getOrDefault(temp, List.of()));
                } else if (definition.operation() instanceof Op) {
                    pending.addAll(definition.operands());
                } else {
                    sources.add(definition);
                }
            }
        }
        return sources;
    }

    /** Adds a body that runs under a guard, and returns the jumps and exits that leave it. */
    private List<Escape> walk(List<Node> body, Object outer) {
        List<Escape> escapes = new ArrayList<>();
        Object guard = outer;
        for (Node node : body) {
            List<Escape> leaving = walk(node, guard);
            if (!leaving.isEmpty()) {
                Object rest = new Object();
                add(rest, guard);
                leaving.forEach(escape -> add(rest, escape.guard()));
                guard = rest;
                escapes.addAll(leaving);
            }
        }
        return escapes;
    }

    private List<Escape> walk(Node node, Object guard) {
        List<Escape> escapes = new ArrayList<>();
        switch (node) {
            case Instruction instruction -> instruction(instruction, guard);
            case Node.If branch -> {
                add(branch, branch.condition());
                add(branch, guard);
                index(branch.origin(), branch);
                escapes.addAll(walk(branch.then(), branch));
                escapes.addAll(walk(branch.otherwise(), branch));
            }
            case Node.Block block -> {
                escapes.addAll(walk(block.body(), guard));
                escapes.removeIf(escape -> escape.target() == block.label());
            }
            case Node.Loop loop -> {
                add(loop, guard);
                index(loop.origin(), loop);
                feed(loop.parameters(), loop.initial(), loop);
                feed(loop.parameters(), loop.next(), loop);
                escapes.addAll(walk(loop.body(), loop));
                escapes.forEach(escape -> add(loop, escape.guard()));
            }
            case Node.Jump jump -> {
                feed(jump.target().parameters(), jump.arguments(), guard);
                escapes.add(new Escape(jump.target(), guard));
            }
            case Node.Exit _ -> escapes.add(new Escape(null, guard));
        }
        return escapes;
    }

    private void instruction(Instruction instruction, Object guard) {
        Operation operation = instruction.operation();
        instruction.operands().forEach(operand -> add(instruction, operand));
        if (operation.effect() != Effect.PURE) {
            add(instruction, guard);
        }
        if (acts(instruction)) {
            index(instruction.origin(), instruction);
        }
        if (operation instanceof Operation.Barrier) {
            barriers.add(instruction);
        } else if (operation instanceof Operation.Access || operation instanceof ImageOperation.Access) {
            Memory known = operation instanceof Operation.Access ? program.memoryOf(instruction.operand(0)) : null;
            Object memory = known != null ? known : anyMemory;
            if (operation.effect() == Effect.WRITES) {
                add(memory, instruction);
            }
            instruction.results().forEach(_ -> add(instruction, memory));
        }
    }

    private static boolean acts(Instruction instruction) {
        Operation operation = instruction.operation();
        return operation.effect() != Effect.PURE
                && !(operation instanceof Operation.Assigned || operation instanceof BuiltInRead);
    }

    private void feed(List<Temp> parameters, List<Value> values, Object guard) {
        for (int n = 0; n < parameters.size(); n++) {
            arguments.computeIfAbsent(parameters.get(n), _ -> new ArrayList<>()).add(values.get(n));
            add(parameters.get(n), values.get(n));
            add(parameters.get(n), guard);
        }
    }

    private void index(Origin origin, Object vertex) {
        byLine.computeIfAbsent(origin.location(), _ -> new ArrayList<>()).add(vertex);
    }

    private void add(Object vertex, Object dependence) {
        if (!(dependence instanceof Constant)) {
            edges.computeIfAbsent(vertex, _ -> new ArrayList<>()).add(dependence);
        }
    }
}
