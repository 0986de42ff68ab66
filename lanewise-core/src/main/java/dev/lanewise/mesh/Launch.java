package dev.lanewise.mesh;

import dev.lanewise.ir.Dim3;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A grid of workgroups that a draw, or one task workgroup, has asked for. */
public final class Launch {
    private final @Nullable Dim3 task;
    private final Dim3 count;
    private @Nullable Payload payload;

    /**
     * What a task hands to its mesh workgroups.
     *
     * @param unwritten the words that the task never wrote; none where that was not tracked
     */
    record Payload(int[] words, BitSet unwritten) {}

    Launch(@Nullable Dim3 task, Dim3 count, @Nullable Payload payload) {
        this.task = task;
        this.count = count;
        this.payload = payload;
    }

    /** Returns the id of the task workgroup, or null for the draw's own grid. */
    public @Nullable Dim3 task() {
        return task;
    }

    public Dim3 count() {
        return count;
    }

    /** Lets go of the payload once the workgroups have run, as an observer may still remember who they were. */
    void dropPayload() {
        payload = null;
    }

    @Nullable
    Payload payload() {
        return payload;
    }
}
