package dev.lanewise.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Questions about trees of nodes. */
public final class Nodes {
    private Nodes() {}

    /** Returns whether lanes may go on to the node after this one. A block is taken to let them. */
    public static boolean continues(Node node) {
        if (node instanceof Node.If branch) {
            return continues(branch.then()) || continues(branch.otherwise());
        }
        return node instanceof Instruction || node instanceof Node.Block;
    }

    /** Returns whether lanes may run off the end of a body. */
    public static boolean continues(List<Node> body) {
        return body.isEmpty() || continues(body.getLast());
    }

    /** Visits every node, parents before their children. */
    public static void forEach(List<Node> body, Consumer<Node> visitor) {
        for (int n = 0; n < body.size(); n++) {
            Node node = body.get(n);
            visitor.accept(node);
            if (node instanceof Node.If branch) {
                forEach(branch.then(), visitor);
                forEach(branch.otherwise(), visitor);
            } else if (node instanceof Node.Block block) {
                forEach(block.body(), visitor);
            } else if (node instanceof Node.Loop loop) {
                forEach(loop.body(), visitor);
            }
        }
    }

    /** Returns the values that a node reads, those of its children aside. */
    public static List<Value> uses(Node node) {
        return switch (node) {
            case Instruction instruction -> instruction.operands();
            case Node.If branch -> List.of(branch.condition());
            case Node.Jump jump -> jump.arguments();
            case Node.Loop loop -> {
                List<Value> both = new ArrayList<>(loop.initial());
                both.addAll(loop.next());
                yield both;
            }
            case Node.Block _, Node.Exit _ -> List.of();
        };
    }

    /** Returns the values that a node defines, those of its children aside. */
    public static List<Temp> definitions(Node node) {
        return switch (node) {
            case Instruction instruction -> instruction.results();
            case Node.Block block -> block.label().parameters();
            case Node.Loop loop -> loop.parameters();
            case Node.If _, Node.Jump _, Node.Exit _ -> List.of();
        };
    }

    /** Returns every instruction, in program order. */
    public static List<Instruction> instructions(List<Node> body) {
        List<Instruction> found = new ArrayList<>();
        forEach(body, node -> {
            if (node instanceof Instruction instruction) {
                found.add(instruction);
            }
        });
        return found;
    }

    /** Returns the instruction that computes a value, if it applies {@code op}. */
    public static @Nullable Instruction defined(Value value, Op op) {
        Instruction definition = value instanceof Temp temp ? temp.definition() : null;
        return definition != null && definition.operation() == op ? definition : null;
    }
}
