package dev.lanewise.sweep.suspects;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumSubgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupEqMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupGeMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupGtMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLeMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLtMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupSize;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.opt.Optimizer;
import dev.lanewise.opt.Rewriter;
import dev.lanewise.opt.UndefinedIfs;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Passes on its operand, which is one word of a subgroup built-in. It keeps the line that reads the variable, which is
 * otherwise lost when variables become values. Programs that have it are analysed, never run.
 */
record BuiltInRead(int builtIn, int word) implements Operation.External {
    @Override
    public Effect effect() {
        return Effect.READS;
    }

    String name() {
        return Objects.requireNonNull(nameOf(builtIn));
    }

    boolean isMask() {
        return builtIn >= SpvBuiltInSubgroupEqMask;
    }

    /** Returns the GLSL name of a subgroup built-in, or null for any other. */
    static @Nullable String nameOf(int builtIn) {
        return switch (builtIn) {
            case SpvBuiltInSubgroupSize -> "gl_SubgroupSize";
            case SpvBuiltInNumSubgroups -> "gl_NumSubgroups";
            case SpvBuiltInSubgroupId -> "gl_SubgroupID";
            case SpvBuiltInSubgroupLocalInvocationId -> "gl_SubgroupInvocationID";
            case SpvBuiltInSubgroupEqMask -> "gl_SubgroupEqMask";
            case SpvBuiltInSubgroupGeMask -> "gl_SubgroupGeMask";
            case SpvBuiltInSubgroupGtMask -> "gl_SubgroupGtMask";
            case SpvBuiltInSubgroupLeMask -> "gl_SubgroupLeMask";
            case SpvBuiltInSubgroupLtMask -> "gl_SubgroupLtMask";
            default -> null;
        };
    }

    /** Returns the shader's program, simplified, with every read of a subgroup built-in marked. */
    static Program mark(Lowered shader) {
        List<Port> ports = shader.stageVariables().stream()
                .flatMap(variable -> variable.ports().stream())
                .filter(port -> nameOf(port.slot().builtIn()) != null)
                .toList();
        Rewriter marker = new Rewriter() {
            @Override
            protected void instruction(Instruction instruction) {
                super.instruction(instruction);
                Port port = instruction.operation() instanceof Operation.Load ? portOf(instruction, ports) : null;
                if (port != null) {
                    Temp loaded = instruction.result();
                    boolean whole = !(instruction.operand(1) instanceof Constant);
                    int word =
                            whole ? 3 : port.slot().component() + loaded.type().width() / 4 - 1;
                    bind(loaded, out.value(new BuiltInRead(port.slot().builtIn(), word), loaded.type(), map(loaded)));
                }
            }
        };
        return Optimizer.simplify(marker.rewrite(UndefinedIfs.drop(shader.program(), _ -> true)));
    }

    private static @Nullable Port portOf(Instruction load, List<Port> ports) {
        for (Port port : ports) {
            if (load.operand(0).equals(Constant.i32(port.memory()))
                    && (!(load.operand(1) instanceof Constant index) || index.asInt() == port.word())) {
                return port;
            }
        }
        return null;
    }
}
