package dev.lanewise.check.analysis;

import static org.lwjgl.util.spvc.Spv.SpvScopeInvocation;
import static org.lwjgl.util.spvc.Spv.SpvScopeSubgroup;
import static org.lwjgl.util.spvc.Spv.SpvScopeWorkgroup;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Operation;

/** How far apart two invocations are, and how far a scope reaches: numbers that grow with the distance. */
public final class Scope {
    public static final int INVOCATION = 0;
    public static final int SUBGROUP = 1;
    public static final int WORKGROUP = 2;
    public static final int DEVICE = 3;

    private Scope() {}

    public static int of(int scope) {
        return switch (scope) {
            case SpvScopeInvocation, Coherence.NO_SCOPE -> INVOCATION;
            case SpvScopeSubgroup -> SUBGROUP;
            case SpvScopeWorkgroup -> WORKGROUP;
            default -> DEVICE;
        };
    }

    public static boolean isWorkgroupBarrier(Node node) {
        return node instanceof Instruction instruction
                && instruction.operation() instanceof Operation.Barrier barrier
                && of(barrier.executionScope()) >= WORKGROUP;
    }
}
