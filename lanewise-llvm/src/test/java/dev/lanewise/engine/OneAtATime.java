package dev.lanewise.engine;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInGlobalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInWorkgroupId;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The plainest reading of an unoptimised program: one invocation at a time, with no masks and no analysis. */
final class OneAtATime {
    private static final Label EXIT = new Label();

    private final Map<Value, Long> values = new HashMap<>();
    private final int[][] memories;
    private final Dim3 size;
    private final Dim3 groups;
    private final Dim3 group;
    private final Dim3 local;

    private OneAtATime(int[] input, int[] output, Dim3 size, Dim3 groups, Dim3 group, Dim3 local) {
        this.memories = new int[][] {input, output, {}, new int[Programs.ARRAY_WORDS], new int[64]};
        this.size = size;
        this.groups = groups;
        this.group = group;
        this.local = local;
    }

    static int[] run(Program program, Dim3 groups, int[] input, int outputWords) {
        int[] output = new int[outputWords];
        Dim3 size = program.workgroup().size();
        for (int group = 0; group < groups.volume(); group++) {
            for (int local = 0; local < size.volume(); local++) {
                new OneAtATime(input, output, size, groups, groups.cell(group), size.cell(local)).run(program.body());
            }
        }
        return output;
    }

    /** Returns the label that was jumped to, or null. */
    private Label run(List<Node> body) {
        for (Node node : body) {
            Label left = switch (node) {
                case Instruction instruction -> execute(instruction);
                case Node.If branch -> run(bits(branch.condition()) != 0 ? branch.then() : branch.otherwise());
                case Node.Block block -> {
                    Label target = run(block.body());
                    yield target == block.label() ? null : target;
                }
                case Node.Loop loop -> {
                    Label target = null;
                    while (target == null) {
                        target = run(loop.body());
                    }
                    yield target;
                }
                case Node.Jump jump -> jump.target();
                case Node.Exit _ -> EXIT;
            };
            if (left != null) {
                return left;
            }
        }
        return null;
    }

    private Label execute(Instruction instruction) {
        long[] in = Arrays.copyOf(
                instruction.operands().stream().mapToLong(this::bits).toArray(), 3);
        if (instruction.operation() instanceof Op op) {
            values.put(instruction.result(), op.apply(in[0], in[1], in[2]));
        } else if (instruction.operation() instanceof Input.BuiltIn(int builtIn, int axis)) {
            int value = switch (builtIn) {
                case SpvBuiltInLocalInvocationId -> local.get(axis);
                case SpvBuiltInWorkgroupId -> group.get(axis);
                case SpvBuiltInGlobalInvocationId -> group.get(axis) * size.get(axis) + local.get(axis);
                default -> groups.get(axis);
            };
            values.put(instruction.result(), (long) value);
        } else {
            int[] memory = memories[(int) in[0]];
            boolean inside = in[1] >= 0 && in[1] < memory.length;
            if (instruction.operation() instanceof Operation.Load) {
                values.put(instruction.result(), inside ? memory[(int) in[1]] : 0L);
            } else if (inside) {
                memory[(int) in[1]] = (int) in[2];
            }
        }
        return null;
    }

    private long bits(Value value) {
        return value instanceof Constant constant ? constant.bits() : values.get(value);
    }
}
