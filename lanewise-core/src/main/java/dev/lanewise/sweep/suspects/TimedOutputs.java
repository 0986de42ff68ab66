package dev.lanewise.sweep.suspects;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Clock;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Lowered;
import dev.lanewise.sweep.outputs.Trial;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The outputs that may depend on a shader clock, and so differ from run to run on any device. */
public final class TimedOutputs implements Predicate<Trial.Output> {
    /** Stands for what a store's handle does not tell: images, attachments, and buffers chosen as the shader runs. */
    private static final Shape ANY = new Shape.Struct("", List.of());

    private final Set<Shape> blocks = new HashSet<>();

    public void add(Lowered shader) {
        if (Nodes.instructions(shader.program().body()).stream().noneMatch(TimedOutputs::readsClock)) {
            return;
        }
        DependenceGraph graph = new DependenceGraph(shader);
        Map<Shape, List<Object>> stores = new HashMap<>();
        for (Instruction in : Nodes.instructions(graph.program.body())) {
            Shape block = in.operation().effect() == Effect.WRITES ? target(graph.program, in) : null;
            if (block != null) {
                stores.computeIfAbsent(block, _ -> new ArrayList<>()).add(in);
            }
        }
        stores.forEach((block, writes) -> {
            if (new Slice(graph, writes).instructions.stream().anyMatch(TimedOutputs::readsClock)) {
                blocks.add(block);
            }
        });
    }

    @Override
    public boolean test(Trial.Output output) {
        return blocks.contains(ANY) || (output.image() == null && blocks.contains(output.shape()));
    }

    private static boolean readsClock(Instruction in) {
        return in.operation() instanceof Clock;
    }

    private static @Nullable Shape target(Program program, Instruction write) {
        if (!(write.operation() instanceof Operation.Access)) {
            return write.operation() instanceof ImageOperation ? ANY : null;
        }
        Memory memory = program.memoryOf(write.operand(0));
        if (memory == null || memory.space() == Memory.Simple.OUTPUT) {
            return ANY;
        }
        return memory.space() instanceof Memory.Buffer ? memory.shape() : null;
    }
}
