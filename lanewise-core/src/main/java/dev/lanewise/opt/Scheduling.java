package dev.lanewise.opt;

import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Moves instructions, without renaming them: what is the same in every batch to a prologue, what is the same in every
 * iteration out of its loop, and uniform work ahead of per-lane work, so that the latter forms long runs.
 */
final class Scheduling {
    /** The longest run that is computed early, for lanes about to leave, to join it to the run before their branch. */
    private static final int SPECULATION = 24;

    private final Rates rates;
    private final List<Node> prologue = new ArrayList<>();

    /** For each enclosing loop, outermost first, the body that it will be added to. */
    private final List<List<Node>> preheaders = new ArrayList<>();

    private final Map<Temp, Integer> loopDepths = new HashMap<>();

    private Scheduling(Rates rates) {
        this.rates = rates;
    }

    static Prepared apply(Program program, Rates rates) {
        Scheduling pass = new Scheduling(rates);
        List<Node> body = pass.body(program.body());
        return new Prepared(pass.prologue, program.withBody(body), rates);
    }

    private List<Node> body(List<Node> nodes) {
        List<Node> moved = new ArrayList<>();
        for (Node node : nodes) {
            switch (node) {
                case Instruction instruction -> place(instruction, moved);
                case Node.If branch ->
                    moved.add(new Node.If(
                            branch.condition(), body(branch.then()), body(branch.otherwise()), branch.origin()));
                case Node.Block block -> {
                    moved.add(new Node.Block(block.label(), body(block.body())));
                    defined(block.label().parameters(), preheaders.size());
                }
                case Node.Loop loop -> {
                    preheaders.add(moved);
                    defined(loop.parameters(), preheaders.size());
                    List<Node> inner = body(loop.body());
                    preheaders.removeLast();
                    moved.add(new Node.Loop(loop.parameters(), loop.initial(), inner, loop.next(), loop.origin()));
                }
                case Node.Jump _, Node.Exit _ -> moved.add(node);
            }
        }
        speculate(moved);
        return uniformsFirst(moved);
    }

    private void place(Instruction instruction, List<Node> here) {
        if (instruction.results().size() == 1 && rates.of(instruction.result()).perDispatch()) {
            prologue.add(instruction);
            return;
        }
        int depth = preheaders.size();
        if (instruction.operation() instanceof Op || instruction.operation() instanceof Input) {
            depth = 0;
            for (Value operand : instruction.operands()) {
                depth = Math.max(depth, operand instanceof Temp temp ? loopDepths.getOrDefault(temp, 0) : 0);
            }
        }
        (depth < preheaders.size() ? preheaders.get(depth) : here).add(instruction);
        defined(instruction.results(), depth);
    }

    private void defined(List<Temp> temps, int depth) {
        for (Temp temp : temps) {
            loopDepths.put(temp, depth);
        }
    }

    private void speculate(List<Node> nodes) {
        for (int at = nodes.size() - 2; at >= 0; at--) {
            if (nodes.get(at) instanceof Node.If branch
                    && branch.otherwise().isEmpty()
                    && !Nodes.continues(branch.then())
                    && !preheaders.isEmpty()
                    && rates.of(branch.condition()).perLane()) {
                int end = at + 1;
                while (end < nodes.size()
                        && nodes.get(end) instanceof Instruction next
                        && next.operation() instanceof Op) {
                    end++;
                }
                boolean wholeRun = end == nodes.size() || !(nodes.get(end) instanceof Instruction);
                if (wholeRun && end - at <= SPECULATION) {
                    Collections.rotate(nodes.subList(at, end), -1);
                }
            }
        }
    }

    /** Uniform instructions need no per-lane result, so they can pass anything but a write that they might read. */
    private List<Node> uniformsFirst(List<Node> nodes) {
        List<Node> sorted = new ArrayList<>(nodes.size());
        List<Node> perLane = new ArrayList<>();
        boolean written = false;
        for (Node node : nodes) {
            boolean uniform = node instanceof Instruction instruction
                    && instruction.results().size() == 1
                    && !rates.of(instruction.result()).perLane();
            if (!(node instanceof Instruction instruction)
                    || (uniform && written && instruction.operation() instanceof Operation.Load)
                    || instruction.operation() instanceof Operation.Barrier) {
                sorted.addAll(perLane);
                perLane.clear();
                written = false;
                sorted.add(node);
            } else {
                (uniform ? sorted : perLane).add(node);
                written |= instruction.operation().effect() == Effect.WRITES;
            }
        }
        sorted.addAll(perLane);
        return sorted;
    }
}
