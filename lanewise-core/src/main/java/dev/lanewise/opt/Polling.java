package dev.lanewise.opt;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Effect;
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
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Recognises loops that may wait for another invocation. */
public final class Polling {
    private final Program program;

    /** The handles that the program writes through; {@link Memory#NULL} stands for all that are not constant. */
    private @Nullable Set<Value> written;

    public Polling(Program program) {
        this.program = program;
    }

    /** Returns whether a branch in the loop depends on an atomic, or on a load that asks to see others' writes. */
    public boolean polls(Node.Loop loop) {
        return isDecidedBy(loop, this::isPoll);
    }

    /** The same, or on a plain load of one place that the program writes: a race, but one that works on most GPUs. */
    public boolean mayWait(Node.Loop loop) {
        Set<Value> inside = new HashSet<>(loop.parameters());
        Nodes.forEach(loop.body(), node -> inside.addAll(Nodes.definitions(node)));
        return isDecidedBy(
                loop,
                instruction -> isPoll(instruction)
                        || (instruction.operation() instanceof Operation.Load
                                && !anyOf(instruction.operands(), inside)
                                && isWrittenByOthers(instruction.operand(0))));
    }

    private boolean isWrittenByOthers(Value handle) {
        Value unknown = Constant.i32(Memory.NULL);
        if (written == null) {
            written = new HashSet<>();
            for (Instruction instruction : Nodes.instructions(program.body())) {
                if (instruction.operation() instanceof Operation.Access access && access.effect() == Effect.WRITES) {
                    written.add(instruction.operand(0) instanceof Constant ? instruction.operand(0) : unknown);
                }
            }
        }
        Memory memory = program.memoryOf(handle);
        return memory == null ? written.contains(unknown) : !memory.perInvocation() && written.contains(handle);
    }

    private static boolean isDecidedBy(Node.Loop loop, Predicate<Instruction> source) {
        Set<Value> polled = new HashSet<>();
        boolean[] decides = {false};
        Consumer<Node> visitor = node -> {
            if (node instanceof Instruction instruction
                    && (source.test(instruction) || anyOf(instruction.operands(), polled))) {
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

    private boolean isPoll(Instruction instruction) {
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
