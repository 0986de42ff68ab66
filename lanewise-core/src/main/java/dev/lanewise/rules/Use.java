package dev.lanewise.rules;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGeometry;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshNV;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTessellationControl;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTessellationEvaluation;
import static org.lwjgl.util.spvc.Spv.SpvOpConstant;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassInput;

import dev.lanewise.rules.BuiltInAccesses.Access;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.ArrayType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A built-in as one entry point has it: what a {@link Requirement} judges.
 *
 * @param entryPoint null where none lists or reaches the built-in
 * @param objectAccesses the entry point's accesses to any part of the variable
 * @param twin an earlier declaration of the same built-in in the entry point
 */
record Use(
        SpirvModule module,
        Declaration declaration,
        @Nullable EntryPoint entryPoint,
        List<Access> objectAccesses,
        @Nullable Declaration twin) {
    static final int NO_MODEL = -1;

    int model() {
        return entryPoint == null ? NO_MODEL : entryPoint.model();
    }

    boolean hasMode(int mode) {
        return entryPoint != null && entryPoint.hasMode(mode);
    }

    /** Returns the accesses that touch the built-in, leaving out those to other members of its block. */
    List<Access> accesses() {
        List<Access> own = new ArrayList<>();
        int level = declaration.arraysAroundBlock();
        for (Access access : objectAccesses) {
            boolean picksMember = declaration.block() != null && access.indices().length > level;
            if (!picksMember || constant(access.indices()[level]) == declaration.member()) {
                own.add(access);
            }
        }
        return own;
    }

    /** Returns whether the stage has this variable once for each vertex or primitive, if the built-in is of that sort. */
    boolean interfaceIsArrayed() {
        int storageClass = declaration.storageClass();
        return switch (model()) {
            case SpvExecutionModelTessellationControl, SpvExecutionModelMeshEXT, SpvExecutionModelMeshNV -> true;
            case SpvExecutionModelTessellationEvaluation, SpvExecutionModelGeometry ->
                storageClass == SpvStorageClassInput;
            default -> false;
        };
    }

    /** Returns whether the built-in is a variable of its own whose outermost array is the interface's. */
    boolean variableIsArrayed() {
        return declaration.block() == null && interfaceIsArrayed();
    }

    /** Returns an array's length, or -1 if the type is no array or its length is not fixed yet. */
    long length(SpirvType type) {
        return type instanceof ArrayType array ? constant(array.lengthId()) : -1;
    }

    private long constant(int id) {
        SpirvInstruction in = module.find(id);
        return in != null && in.opcode() == SpvOpConstant ? Integer.toUnsignedLong(in.operand(0)) : -1;
    }
}
