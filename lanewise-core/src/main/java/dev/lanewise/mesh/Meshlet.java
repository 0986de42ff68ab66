package dev.lanewise.mesh;

import dev.lanewise.ir.Dim3;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What one mesh workgroup has emitted. A vertex or primitive is a record with a word for each port that the {@link
 * MeshSink} asked for, widened to 32 bits.
 *
 * @param task the id of the task workgroup that launched it, or null without a task shader
 * @param indices the numbers of each primitive's vertices; those of a culled primitive may be anything
 */
public record Meshlet(
        @Nullable Dim3 task,
        Dim3 workgroup,
        int vertexCount,
        int primitiveCount,
        int[] vertices,
        int[] primitives,
        int[] indices,
        BitSet culled) {
    /** Returns words such as "workgroup (1,0,0) of task (0,0,0)". */
    public String describe() {
        return Chunk.describe(task, workgroup);
    }
}
