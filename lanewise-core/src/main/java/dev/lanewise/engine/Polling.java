package dev.lanewise.engine;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Recognises loops that may wait for another invocation. */
final class Polling {
    private Polling() {}

    /** Returns whether a branch in the loop depends on something that the loop reads and others may write meanwhile. */
    static boolean mayWait(Node.Loop loop, Program program) {
        Set<Value> polled = new HashSet<>();
        boolean[] decides = {false};
        Consumer<Node> visitor = node -> {
            if (node instanceof Instruction instruction
                    && (isPoll(instruction, program) || anyOf(instruction.operands(), polled))) {
                polled.addAll(instruction.results());
            } else if (node instanceof Node.Jump jump && anyOf(jump.arguments(), polled)) {
                polled.addAll(jump.target().parameters());
            } else if (node instanceof Node.If branch) {
                decides[0] |= polled.contains(branch.condition());
            }
        };
        Nodes.forEach(loop.body(), visitor);
        if (!decides[0] && !polled.isEmpty()) {
            for (int n = 0; n < loop.next().size(); n++) {
                if (polled.contains(loop.next().get(n))) {
                    polled.add(loop.parameters().get(n));
                }
            }
            Nodes.forEach(loop.body(), visitor);
        }
        return decides[0];
    }

    private static boolean isPoll(Instruction instruction, Program program) {
        if (instruction.operation() instanceof Operation.Load load) {
            Memory memory = program.memoryOf(instruction.operand(0));
            boolean local = memory != null && (memory.perWorkgroup() || memory.perInvocation());
            return load.coherence().isVolatile() || (!local && load.coherence().scope() != Coherence.NO_SCOPE);
        }
        return instruction.operation() instanceof Operation.Atomic;
    }

    private static boolean anyOf(List<Value> values, Set<Value> polled) {
        for (int n = 0; n < values.size() && !polled.isEmpty(); n++) {
            if (polled.contains(values.get(n))) {
                return true;
            }
        }
        return false;
    }
}
