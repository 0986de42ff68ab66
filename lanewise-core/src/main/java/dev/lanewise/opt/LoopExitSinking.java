package dev.lanewise.opt;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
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
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Moves long work that lanes do on their way out of a loop, as in {@code if (hit) { shade(); break; }}, behind the loop.
 * There it runs once for all of them, and not in each iteration for a few. Only work that cannot tell is moved.
 */
final class LoopExitSinking extends Rewriter {
    /** The fewest nodes that are worth the copies of what they take from the loop. */
    private static final int SHORTEST = 24;

    /** The most exits taken from one loop, as each adds a block around it. */
    private static final int MOST = 8;

    /** Work that was cut out. The label's parameters are the loop's own values, to be bound anew behind it. */
    private record Exit(Label label, List<Node> work) {}

    private final Program program;

    private LoopExitSinking(Program program) {
        this.program = program;
    }

    /** Returns null if no loop has such work. */
    static @Nullable Program apply(Program program) {
        LoopExitSinking pass = new LoopExitSinking(program);
        boolean[] any = {false};
        Nodes.forEach(
                program.body(),
                node -> any[0] = any[0] || (node instanceof Node.Loop loop && !pass.new Cut(loop).exits.isEmpty()));
        return any[0] ? pass.rewrite(program) : null;
    }

    @Override
    protected void loop(Node.Loop loop) {
        Cut cut = new Cut(loop);
        surround(new Node.Loop(loop.parameters(), loop.initial(), cut.rest, loop.next(), loop.origin()), cut.exits);
    }

    private void surround(Node.Loop loop, List<Exit> exits) {
        if (exits.isEmpty()) {
            super.loop(loop);
            return;
        }
        Label label = exits.getFirst().label();
        open(label, renew(label.parameters()));
        List<? extends Value> carried =
                close(label, List.of(), out.nested(() -> surround(loop, exits.subList(1, exits.size()))));
        for (int n = 0; n < carried.size(); n++) {
            bind(label.parameters().get(n), carried.get(n));
        }
        body(exits.getFirst().work());
    }

    /** Returns the index of an access's memory, or {@link Memory#NULL} if it is chosen as the shader runs. */
    private static int indexOf(Instruction access) {
        return access.operand(0) instanceof Constant handle ? Memory.indexOf(handle.asInt()) : Memory.NULL;
    }

    /** One loop's body, parted into its exits and the rest. */
    private final class Cut {
        final List<Exit> exits = new ArrayList<>();
        final List<Node> rest;
        private final Set<Label> enclosing = new HashSet<>();
        private final Set<Temp> ofLoop = new HashSet<>();

        /** The loop's memories, by {@link #indexOf}. */
        private final Set<Integer> read = new HashSet<>();

        private final Set<Integer> written = new HashSet<>();

        Cut(Node.Loop loop) {
            Nodes.forEach(List.of(loop), this::note);
            this.rest = cut(loop.body());
        }

        private void note(Node node) {
            ofLoop.addAll(Nodes.definitions(node));
            if (node instanceof Instruction instruction && instruction.operation() instanceof Operation.Access access) {
                int memory = indexOf(instruction);
                if (!(access instanceof Operation.Store)) {
                    read.add(memory);
                }
                if (!(access instanceof Operation.Load)) {
                    written.add(memory);
                }
            }
        }

        private List<Node> cut(List<Node> nodes) {
            int from = nodes.size();
            boolean leaves = exits.size() < MOST && !Nodes.continues(nodes);
            while (leaves && from > 0 && isMovable(nodes.get(from - 1))) {
                from--;
            }
            Exit exit = from < nodes.size() ? exit(nodes.subList(from, nodes.size())) : null;
            List<Node> kept = new ArrayList<>();
            for (Node node : exit == null ? nodes : nodes.subList(0, from)) {
                kept.add(cut(node));
            }
            if (exit != null) {
                exits.add(exit);
                kept.add(
                        new Node.Jump(exit.label(), new ArrayList<>(exit.label().parameters()), Origin.NONE));
            }
            return kept;
        }

        private Node cut(Node node) {
            if (node instanceof Node.If branch) {
                return new Node.If(branch.condition(), cut(branch.then()), cut(branch.otherwise()), branch.origin());
            }
            if (node instanceof Node.Block block) {
                enclosing.add(block.label());
                List<Node> body = cut(block.body());
                enclosing.remove(block.label());
                return new Node.Block(block.label(), body);
            }
            return node;
        }

        private boolean isMovable(Node node) {
            return switch (node) {
                case Instruction instruction ->
                    instruction.operation() instanceof Op
                            || instruction.operation() instanceof Input
                            || instruction.operation() instanceof Operation.Load
                            || instruction.operation() instanceof Operation.Store;
                case Node.If branch -> areMovable(branch.then()) && areMovable(branch.otherwise());
                case Node.Block block -> areMovable(block.body());
                case Node.Loop inner -> areMovable(inner.body());
                case Node.Jump jump -> !enclosing.contains(jump.target());
                case Node.Exit _ -> true;
            };
        }

        private boolean areMovable(List<Node> nodes) {
            for (Node node : nodes) {
                if (!isMovable(node)) {
                    return false;
                }
            }
            return true;
        }

        private @Nullable Exit exit(List<Node> work) {
            List<Node> nodes = new ArrayList<>();
            Nodes.forEach(work, nodes::add);
            boolean loops = false;
            for (Node node : nodes) {
                loops |= node instanceof Node.Loop;
            }
            if ((nodes.size() < SHORTEST && !loops) || communicates(work)) {
                return null;
            }

            Set<Temp> taken = new LinkedHashSet<>();
            for (Node node : nodes) {
                for (Value value : Nodes.uses(node)) {
                    if (value instanceof Temp temp && ofLoop.contains(temp)) {
                        taken.add(temp);
                    }
                }
            }
            nodes.forEach(node -> Nodes.definitions(node).forEach(taken::remove));
            return new Exit(new Label(new ArrayList<>(taken)), work);
        }

        /** Returns whether the work may hand something to lanes that stay in the loop, or take something from them. */
        private boolean communicates(List<Node> work) {
            for (Instruction instruction : Nodes.instructions(work)) {
                if (instruction.operation() instanceof Operation.Access) {
                    Memory memory = program.memoryOf(instruction.operand(0));
                    int index = indexOf(instruction);
                    boolean own = memory != null && memory.perInvocation();
                    if (read.contains(Memory.NULL)
                            || written.contains(Memory.NULL)
                            || (!own && read.contains(index) && written.contains(index))) {
                        return true;
                    }
                }
            }
            return false;
        }
    }
}
