package dev.lanewise.check.analysis;

import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsAcquireMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsAcquireReleaseMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsImageMemoryMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsMakeAvailableMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsMakeVisibleMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsOutputMemoryMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsReleaseMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsSequentiallyConsistentMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsUniformMemoryMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsWorkgroupMemoryMask;

/** Reads SPIR-V's memory semantics. The classes of storage are small numbers, and sets of them are bits. */
public final class MemorySemantics {
    public static final int SHARED = 0;
    public static final int BUFFER = 1;
    public static final int IMAGE = 2;

    /** Stands for the order of execution, which is all that an access needs once it has returned a value. */
    public static final int EXECUTION = 3;

    private static final int BOTH_WAYS =
            SpvMemorySemanticsAcquireReleaseMask | SpvMemorySemanticsSequentiallyConsistentMask;

    private MemorySemantics() {}

    /** Returns the classes that are named. A mesh shader's outputs count as shared memory. */
    public static int classes(int semantics) {
        int shared = SpvMemorySemanticsWorkgroupMemoryMask | SpvMemorySemanticsOutputMemoryMask;
        return ((semantics & shared) != 0 ? 1 << SHARED : 0)
                | ((semantics & SpvMemorySemanticsUniformMemoryMask) != 0 ? 1 << BUFFER : 0)
                | ((semantics & SpvMemorySemanticsImageMemoryMask) != 0 ? 1 << IMAGE : 0);
    }

    public static boolean releases(int semantics) {
        return (semantics & (BOTH_WAYS | SpvMemorySemanticsReleaseMask)) != 0;
    }

    public static boolean acquires(int semantics) {
        return (semantics & (BOTH_WAYS | SpvMemorySemanticsAcquireMask)) != 0;
    }

    public static boolean makesAvailable(int semantics) {
        return (semantics & SpvMemorySemanticsMakeAvailableMask) != 0;
    }

    public static boolean makesVisible(int semantics) {
        return (semantics & SpvMemorySemanticsMakeVisibleMask) != 0;
    }
}
