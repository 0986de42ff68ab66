package dev.lanewise.ir;

/** The operations that only the driver of a task, mesh or cluster culling shader can give a meaning. */
public sealed interface MeshOperation extends Operation.External {
    @Override
    default Effect effect() {
        return Effect.WRITES;
    }

    /** {@code OpEmitMeshTasksEXT}, followed by an exit. The operands are the three counts. */
    record EmitTasks(boolean withPayload) implements MeshOperation {}

    /** {@code OpSetMeshOutputsEXT}. The operands are the counts of vertices and of primitives. */
    record SetOutputs() implements MeshOperation {}

    /** Writes the bytes of operand 1, lowest first, as the primitive indices from operand 0 on. */
    record WritePackedIndices() implements MeshOperation {}

    /** {@code OpDispatchClusterHUAWEI}: emits the draw that the invocation's outputs describe. */
    record DispatchCluster() implements MeshOperation {}
}
