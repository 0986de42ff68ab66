package dev.lanewise.check.analysis;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.UndefinedIf;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/** Which values of a body depend on which, through data and through the branches that choose between values. */
public final class DataFlow {
    private final Map<Value, List<Value>> dependents = new HashMap<>();
    private final List<Instruction> instructions = new ArrayList<>();
    private final List<List<Value>> exits = new ArrayList<>();
    private final Map<Instruction, List<Value>> guards = new HashMap<>();

    /** The conditions that decide whether lanes get to the node being visited, outermost first. */
    private final List<Value> conditions = new ArrayList<>();

    /** For each open block, how many conditions there were at its start. */
    private final Map<Label, Integer> open = new HashMap<>();

    public DataFlow(List<Node> body) {
        visit(body);
    }

    /** Looks at one loop alone. */
    public DataFlow(Node.Loop loop) {
        this(loop.body());
        feed(loop.next(), loop.parameters());
    }

    public List<Instruction> instructions() {
        return instructions;
    }

    /** Returns, for each way out of the body, the conditions that lead there. */
    public List<List<Value>> exits() {
        return exits;
    }

    /** Returns the conditions that decide whether an instruction with an effect runs, outermost first. */
    public List<Value> guards(Instruction instruction) {
        return guards.getOrDefault(instruction, List.of());
    }

    /** Returns the results of the chosen instructions, and all that depends on them. */
    public Set<Value> from(Predicate<Instruction> chosen) {
        List<Value> results = new ArrayList<>();
        for (Instruction instruction : instructions) {
            if (chosen.test(instruction)) {
                results.addAll(instruction.results());
            }
        }
        return from(results);
    }

    public Set<Value> from(List<? extends Value> sources) {
        Set<Value> reached = new HashSet<>();
        List<Value> pending = new ArrayList<>(sources);
        while (!pending.isEmpty()) {
            Value value = pending.removeLast();
            if (reached.add(value)) {
                pending.addAll(dependents.getOrDefault(value, List.of()));
            }
        }
        return reached;
    }

    public boolean anyExitDependsOn(Set<Value> values) {
        for (List<Value> exit : exits) {
            if (!Collections.disjoint(values, exit)) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether a loop, whose flow this is, has a way out that depends on a value that steps in every round. */
    public boolean counts(Node.Loop loop) {
        return endsBy(loop, this::isSteady);
    }

    /** Returns the same for a step of any size, even one that may be nothing. */
    public boolean strides(Node.Loop loop) {
        return endsBy(loop, _ -> true);
    }

    private boolean endsBy(Node.Loop loop, Predicate<Value> size) {
        List<Value> counters = new ArrayList<>();
        for (int n = 0; n < loop.parameters().size(); n++) {
            Temp parameter = loop.parameters().get(n);
            Instruction step = loop.next().get(n) instanceof Temp next ? next.definition() : null;
            if (step != null && step.operation() instanceof UndefinedIf && step.operand(0) instanceof Temp result) {
                step = result.definition();
            }
            if (step != null && steps(step.operation()) && step.operand(0) == parameter && size.test(step.operand(1))) {
                counters.add(parameter);
            }
        }
        return anyExitDependsOn(from(counters));
    }

    private static boolean steps(Operation operation) {
        return operation instanceof Op op
                && switch (op) {
                    case IADD, ISUB, IMUL, ISHL, ISHR_S, ISHR_U, IDIV_S, IDIV_U, LADD, LSUB, FADD, FSUB -> true;
                    default -> false;
                };
    }

    /** A step that is read from memory, or chosen, in the loop may be nothing. */
    private boolean isSteady(Value step) {
        return step instanceof Constant
                || !from(instruction -> instruction.operation().effect() != Effect.PURE)
                        .contains(step);
    }

    /** Returns the depth, in conditions, of the outermost block that some lanes leave the body for. */
    private int visit(List<Node> body) {
        int left = Integer.MAX_VALUE;
        for (Node node : body) {
            left = Math.min(left, visit(node));
        }
        return left;
    }

    private int visit(Node node) {
        int depth = conditions.size();
        int left = Integer.MAX_VALUE;
        switch (node) {
            case Instruction instruction -> instruction(instruction);
            case Node.If branch -> {
                conditions.add(branch.condition());
                left = Math.min(visit(branch.then()), visit(branch.otherwise()));
                // Where lanes have left, the condition also decides who runs what follows.
                if (left > depth) {
                    conditions.subList(depth, conditions.size()).clear();
                }
            }
            case Node.Block block -> {
                open.put(block.label(), depth);
                left = visit(block.body());
                open.remove(block.label());
                if (left >= depth) {
                    conditions.subList(depth, conditions.size()).clear();
                    left = Integer.MAX_VALUE;
                }
            }
            case Node.Loop loop -> {
                feed(loop.initial(), loop.parameters());
                feed(loop.next(), loop.parameters());
                left = visit(loop.body());
            }
            case Node.Jump jump
            when open.containsKey(jump.target()) -> {
                left = Objects.requireNonNull(open.get(jump.target()));
                feed(jump.arguments(), jump.target().parameters());
                for (Value condition : conditions.subList(left, depth)) {
                    feed(condition, jump.target().parameters());
                }
            }
            case Node.Jump _, Node.Exit _ -> {
                exits.add(List.copyOf(conditions));
                left = -1;
            }
        }
        return left;
    }

    private void instruction(Instruction instruction) {
        instructions.add(instruction);
        for (Value operand : instruction.operands()) {
            feed(operand, instruction.results());
        }
        if (instruction.operation().effect() == Effect.WRITES && !conditions.isEmpty()) {
            guards.put(instruction, List.copyOf(conditions));
        }
    }

    private void feed(List<Value> arguments, List<Temp> parameters) {
        for (int n = 0; n < parameters.size(); n++) {
            feed(arguments.get(n), List.of(parameters.get(n)));
        }
    }

    private void feed(Value source, List<Temp> targets) {
        if (source instanceof Temp) {
            dependents.computeIfAbsent(source, _ -> new ArrayList<>()).addAll(targets);
        }
    }
}
