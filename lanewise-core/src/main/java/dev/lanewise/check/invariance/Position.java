package dev.lanewise.check.invariance;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInPosition;
import static org.lwjgl.util.spvc.Spv.SpvDecorationBuiltIn;
import static org.lwjgl.util.spvc.Spv.SpvDecorationInvariant;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.StageVariable;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a vertex shader comes by its position.
 *
 * @param ports its four words
 * @param store null unless it is computed in several steps, which a compiler may round in its own way
 */
record Position(List<Port> ports, @Nullable Origin store, boolean invariant) {
    private static final Set<Op> ROUNDED = EnumSet.of(Op.FADD, Op.FSUB, Op.FMUL, Op.FDIV, Op.FFMA);

    /** {@code program} is the shader's, with its variables turned into values. */
    static Position of(Lowered shader, Program program) {
        for (StageVariable variable : shader.stageVariables()) {
            List<Port> ports = variable.ports().stream()
                    .filter(port -> port.slot().builtIn() == SpvBuiltInPosition)
                    .toList();
            if (shader.stage() == SpvExecutionModelVertex && !ports.isEmpty()) {
                return new Position(ports, computedStore(program, ports), isInvariant(shader.module(), variable));
            }
        }
        return new Position(List.of(), null, false);
    }

    private static boolean isInvariant(SpirvModule module, StageVariable variable) {
        int block = variable.type().id();
        int members = variable.type() instanceof SpirvType.StructType struct
                ? struct.members().size()
                : 0;
        return module.decorated(variable.id(), SpvDecorationInvariant)
                || IntStream.range(0, members)
                        .anyMatch(member -> module.memberDecorationValue(block, member, SpvDecorationBuiltIn, -1)
                                        == SpvBuiltInPosition
                                && module.memberDecoration(block, member, SpvDecorationInvariant) != null);
    }

    private static @Nullable Origin computedStore(Program program, List<Port> ports) {
        Map<Value, List<Value>> arguments = new HashMap<>();
        Nodes.forEach(program.body(), node -> {
            List<Temp> parameters = node instanceof Node.Jump jump
                    ? jump.target().parameters()
                    : node instanceof Node.Loop loop ? loop.parameters() : List.of();
            for (int n = 0; !parameters.isEmpty() && n < Nodes.uses(node).size(); n++) {
                arguments
                        .computeIfAbsent(parameters.get(n % parameters.size()), _ -> new ArrayList<>())
                        .add(Nodes.uses(node).get(n));
            }
        });
        for (Instruction in : Nodes.instructions(program.body())) {
            if (in.operation() instanceof Operation.Store
                    && ports.stream()
                            .anyMatch(port -> in.operand(0).equals(Constant.i32(port.memory()))
                                    && in.operand(1).equals(Constant.i32(port.word())))
                    && isRoundedTwice(in.operand(2), arguments)) {
                return in.origin();
            }
        }
        return null;
    }

    private static boolean isRoundedTwice(Value value, Map<Value, List<Value>> arguments) {
        Set<Value> seen = new HashSet<>();
        Deque<Value> pending = new ArrayDeque<>(List.of(value));
        int steps = 0;
        while (steps < 2 && !pending.isEmpty()) {
            if (pending.removeFirst() instanceof Temp temp && temp.type() == Type.F32 && seen.add(temp)) {
                Instruction definition = temp.definition();
                pending.addAll(definition == null ? arguments.getOrDefault(temp, List.of()) : definition.operands());
                steps += definition != null && definition.operation() instanceof Op op && ROUNDED.contains(op) ? 1 : 0;
            }
        }
        return steps >= 2;
    }
}
