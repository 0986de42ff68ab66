package dev.lanewise.lower.stage;

import static org.lwjgl.util.spvc.Spv.SpvDecorationBuiltIn;
import static org.lwjgl.util.spvc.Spv.SpvDecorationPerViewNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;
import static org.lwjgl.util.spvc.Spv.SpvOpEmitMeshTasksEXT;
import static org.lwjgl.util.spvc.Spv.SpvOpSetMeshOutputsEXT;
import static org.lwjgl.util.spvc.Spv.SpvOpWritePackedPrimitiveIndices4x8NV;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassTaskPayloadWorkgroupEXT;

import dev.lanewise.ir.MeshOperation;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.spirv.Huawei;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;

/** What only task, mesh and cluster culling shaders do. */
public final class MeshInstructions {
    private MeshInstructions() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpEmitMeshTasksEXT ->
                add(context, in, SpvExecutionModelTaskEXT, new MeshOperation.EmitTasks(passesPayload(context, in)), 3);
            case SpvOpSetMeshOutputsEXT ->
                add(context, in, SpvExecutionModelMeshEXT, new MeshOperation.SetOutputs(), 2);
            case SpvOpWritePackedPrimitiveIndices4x8NV ->
                add(context, in, SpvExecutionModelMeshNV, new MeshOperation.WritePackedIndices(), 2);
            case Huawei.OP_DISPATCH_CLUSTER ->
                add(context, in, Huawei.EXECUTION_MODEL_CLUSTER_CULLING, new MeshOperation.DispatchCluster(), 0);
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Refuses an output with a value for each view, unless it is a member of the built-in blocks, which all have some. */
    public static void requireOneView(Context context, SpirvInstruction variable, TypeLayout layout) {
        SpirvModule module = context.module();
        boolean perView = module.decorated(variable.resultId(), SpvDecorationPerViewNV);
        TypeLayout block = layout.isSequence() ? layout.element() : layout;
        for (int n = 0;
                block.type() instanceof SpirvType.StructType type
                        && n < block.members().size();
                n++) {
            perView |= module.memberDecoration(type.id(), n, SpvDecorationPerViewNV) != null
                    && module.memberDecoration(type.id(), n, SpvDecorationBuiltIn) == null;
        }
        if (perView) {
            throw context.unsupported("per-view outputs (PerViewNV)");
        }
    }

    private static boolean passesPayload(Context context, SpirvInstruction in) {
        if (in.count() > 3 && context.pointer(in.operand(3)).storageClass() != SpvStorageClassTaskPayloadWorkgroupEXT) {
            throw context.invalid("has a payload that is not in TaskPayloadWorkgroupEXT storage");
        }
        return in.count() > 3;
    }

    private static void add(Context context, SpirvInstruction in, int model, MeshOperation operation, int count) {
        if (context.entryPoint().model() != model) {
            throw context.invalid("is only valid in the " + Names.EXECUTION_MODEL.of(model) + " execution model");
        }
        Value[] operands = new Value[count];
        for (int n = 0; n < count; n++) {
            operands[n] = context.word(in.operand(n));
        }
        context.builder().effect(operation, operands);
    }
}
