package dev.lanewise.opt;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Copies a body through a {@link Builder}, which folds and shares its operations, and tidies its control flow on the
 * way. A pass overrides the method for the nodes that it changes.
 */
public class Rewriter {
    /** A block that is being copied. */
    private static final class Open {
        final Label label;
        final int depth;
        int jumps;

        Open(Label label, int depth) {
            this.label = label;
            this.depth = depth;
        }
    }

    protected final Builder out = new Builder();
    private final Map<Temp, Value> values = new HashMap<>();
    private final Map<Label, Open> blocks = new HashMap<>();

    /** Returns the copy. A rewriter is used once. */
    public final Program rewrite(Program program) {
        body(program.body());
        return program.withBody(out.nodes());
    }

    /** Returns what stands in the copy for a value of the original. */
    protected final Value map(Value value) {
        return value instanceof Temp temp
                ? Objects.requireNonNull(values.get(temp), "a value is used before its definition")
                : value;
    }

    protected final List<Value> map(List<Value> originals) {
        List<Value> copies = new ArrayList<>(originals.size());
        for (int n = 0; n < originals.size(); n++) {
            copies.add(map(originals.get(n)));
        }
        return copies;
    }

    protected final void bind(Temp original, Value copy) {
        values.put(original, copy);
    }

    /** Returns new parameters, bound to stand for the original ones. */
    protected final List<Temp> renew(List<Temp> originals) {
        List<Temp> copies = new ArrayList<>(originals.size());
        for (Temp original : originals) {
            copies.add(new Temp(original.type()));
            bind(original, copies.getLast());
        }
        return copies;
    }

    protected final void body(List<Node> nodes) {
        for (int n = 0; n < nodes.size() && !out.closed(); n++) {
            switch (nodes.get(n)) {
                case Instruction instruction -> {
                    out.at(instruction.origin());
                    instruction(instruction);
                }
                case Node.If branch -> branch(branch);
                case Node.Block block -> block(block);
                case Node.Loop loop -> loop(loop);
                case Node.Jump jump -> jump(jump);
                case Node.Exit exit -> exit(exit);
            }
        }
    }

    protected void instruction(Instruction instruction) {
        copy(instruction, map(instruction.operands()));
    }

    /** Copies an instruction with operands that belong to the copy. */
    protected final void copy(Instruction instruction, List<Value> operands) {
        Operation operation = instruction.operation();
        if (operation instanceof Op op) {
            bind(instruction.result(), out.op(op, operands.toArray(new Value[0])));
        } else if (operation.effect() == Effect.PURE && instruction.results().size() == 1) {
            bind(
                    instruction.result(),
                    out.value(operation, instruction.result().type(), operands.toArray(new Value[0])));
        } else {
            out.add(new Instruction(operation, operands, renew(instruction.results()), instruction.origin()));
        }
    }

    /** Copies a branch. Where one arm leaves, the other follows the branch, so that the usual path stays flat. */
    protected void branch(Node.If branch) {
        Value condition = map(branch.condition());
        if (condition instanceof Constant constant) {
            body(constant.bits() != 0 ? branch.then() : branch.otherwise());
            return;
        }
        int thenDepth = depthLeftTo(branch.then());
        int otherDepth = depthLeftTo(branch.otherwise());
        boolean swap = otherDepth < thenDepth
                || (otherDepth == thenDepth
                        && branch.then().size() < branch.otherwise().size());
        out.at(branch.origin());
        Value taken = swap ? out.op(Op.BNOT, condition) : condition;
        List<Node> first = arm(swap ? branch.otherwise() : branch.then());
        List<Node> rest = swap ? branch.then() : branch.otherwise();
        if (!Nodes.continues(first)) {
            out.add(new Node.If(taken, first, List.of(), branch.origin()));
            body(rest);
            return;
        }
        List<Node> second = arm(rest);
        if (!first.isEmpty() || !second.isEmpty()) {
            out.add(new Node.If(taken, first, second, branch.origin()));
        }
    }

    /** Copies one arm of a branch. */
    protected List<Node> arm(List<Node> nodes) {
        return out.nested(() -> body(nodes));
    }

    /** Ranks an arm by how far out its end leads: 0 for an exit, the most for one that does not leave. */
    private int depthLeftTo(List<Node> arm) {
        if (Nodes.continues(arm)) {
            return Integer.MAX_VALUE;
        }
        return switch (arm.getLast()) {
            case Node.Exit _ -> 0;
            case Node.Jump jump -> opened(jump.target()).depth;
            default -> blocks.size();
        };
    }

    protected void block(Node.Block block) {
        open(block.label(), renew(block.label().parameters()));
        close(block.label(), block.label().parameters(), out.nested(() -> body(block.body())));
    }

    /** Starts the copy of a block. The list of parameters may still grow until {@link #close}. */
    protected final void open(Label original, List<Temp> parameters) {
        blocks.put(original, new Open(new Label(parameters), blocks.size() + 1));
    }

    /**
     * Adds the copy of a block, or just its body where no jump needs the label. The first of the new parameters stand
     * for {@code kept}. Returns the value of each new parameter.
     */
    protected final List<? extends Value> close(Label original, List<Temp> kept, List<Node> body) {
        Open open = Objects.requireNonNull(blocks.remove(original));
        Label label = open.label;
        List<? extends Value> results = label.parameters();
        if (label.parameters().isEmpty()) {
            open.jumps -= dropTailJumps(body, label);
        } else if (open.jumps == 1 && body.getLast() instanceof Node.Jump last && last.target() == label) {
            body.removeLast();
            open.jumps = 0;
            results = last.arguments();
            for (int n = 0; n < kept.size(); n++) {
                bind(kept.get(n), results.get(n));
            }
        }
        if (open.jumps > 0) {
            out.add(new Node.Block(label, body));
        } else {
            for (Node node : body) {
                out.add(node);
            }
        }
        return results;
    }

    /** Removes the jumps that lead where running off the end would, and returns how many. */
    private static int dropTailJumps(List<Node> body, Label label) {
        int dropped = 0;
        if (!body.isEmpty() && body.getLast() instanceof Node.Jump jump && jump.target() == label) {
            body.removeLast();
            dropped++;
        }
        if (!body.isEmpty() && body.getLast() instanceof Node.If branch) {
            dropped += dropTailJumps(branch.then(), label) + dropTailJumps(branch.otherwise(), label);
        }
        return dropped;
    }

    protected void loop(Node.Loop loop) {
        List<Value> initial = map(loop.initial());
        repeat(loop, renew(loop.parameters()), initial, () -> map(loop.next()));
    }

    /** Adds a copy of a loop's body with these parameters. {@code next} is asked at the body's end, if lanes get there. */
    protected final void repeat(
            Node.Loop loop, List<Temp> parameters, List<Value> initial, Supplier<List<Value>> next) {
        repeat(loop, parameters, initial, () -> {}, next);
    }

    /** The same, with {@code enter} adding to the start of the body. */
    protected final void repeat(
            Node.Loop loop, List<Temp> parameters, List<Value> initial, Runnable enter, Supplier<List<Value>> next) {
        List<Value> carried = new ArrayList<>();
        List<Node> body = out.nested(() -> {
            enter.run();
            body(loop.body());
            carried.addAll(out.closed() ? parameters : next.get());
        });
        out.add(new Node.Loop(parameters, initial, body, carried, loop.origin()));
    }

    protected void jump(Node.Jump jump) {
        jumpTo(jump.target(), map(jump.arguments()), jump.origin());
    }

    /** Adds a jump to the copy of a block. The list of arguments may still grow until the block is closed. */
    protected final void jumpTo(Label original, List<Value> arguments, Origin origin) {
        Open open = opened(original);
        open.jumps++;
        out.add(new Node.Jump(open.label, arguments, origin));
    }

    /** Returns the label that stands for that of an open block. */
    protected final Label copyOf(Label original) {
        return opened(original).label;
    }

    /** Notes that a pass has removed a jump to the copy of an open block. */
    protected final void forgetJump(Label original) {
        opened(original).jumps--;
    }

    protected void exit(Node.Exit exit) {
        out.add(exit);
    }

    private Open opened(Label original) {
        return Objects.requireNonNull(blocks.get(original), "a jump leaves a block that it is not in");
    }
}
