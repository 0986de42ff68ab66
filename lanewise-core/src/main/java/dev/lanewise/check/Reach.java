package dev.lanewise.check;

import static org.lwjgl.util.spvc.Spv.SpvScopeInvocation;
import static org.lwjgl.util.spvc.Spv.SpvScopeSubgroup;
import static org.lwjgl.util.spvc.Spv.SpvScopeWorkgroup;

import dev.lanewise.ir.Coherence;

/** How far apart two invocations are, and how far a scope reaches: numbers that grow with the distance. */
final class Reach {
    static final int INVOCATION = 0;
    static final int SUBGROUP = 1;
    static final int WORKGROUP = 2;
    static final int DEVICE = 3;

    private Reach() {}

    static int of(int scope) {
        return switch (scope) {
            case SpvScopeInvocation, Coherence.NO_SCOPE -> INVOCATION;
            case SpvScopeSubgroup -> SUBGROUP;
            case SpvScopeWorkgroup -> WORKGROUP;
            default -> DEVICE;
        };
    }
}
