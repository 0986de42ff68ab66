package dev.lanewise.spirv;

import static org.lwjgl.util.spvc.Spv.*;

/** The classes of opcodes that the reader must tell apart. */
final class Opcodes {
    /** Extensions' opcodes start here. */
    private static final int FIRST_EXTENSION = 4096;

    private Opcodes() {}

    /**
     * Returns how many of the first words are a result type and a result id. An extension's instruction has both just
     * where its first word names a type, so new ones need no entry here.
     */
    static int leadingIds(int opcode, boolean startsWithType) {
        if (declaresType(opcode)) {
            return 1;
        }
        return switch (opcode) {
            case SpvOpString, SpvOpExtInstImport, SpvOpDecorationGroup, SpvOpLabel -> 1;
            case SpvOpNop,
                    SpvOpSourceContinued,
                    SpvOpSource,
                    SpvOpSourceExtension,
                    SpvOpName,
                    SpvOpMemberName,
                    SpvOpLine,
                    SpvOpNoLine,
                    SpvOpModuleProcessed,
                    SpvOpExtension,
                    SpvOpMemoryModel,
                    SpvOpEntryPoint,
                    SpvOpExecutionMode,
                    SpvOpExecutionModeId,
                    SpvOpCapability,
                    SpvOpTypeForwardPointer,
                    SpvOpFunctionEnd,
                    SpvOpStore,
                    SpvOpCopyMemory,
                    SpvOpCopyMemorySized,
                    SpvOpDecorate,
                    SpvOpDecorateId,
                    SpvOpDecorateString,
                    SpvOpMemberDecorate,
                    SpvOpMemberDecorateString,
                    SpvOpGroupDecorate,
                    SpvOpGroupMemberDecorate,
                    SpvOpImageWrite,
                    SpvOpEmitVertex,
                    SpvOpEndPrimitive,
                    SpvOpEmitStreamVertex,
                    SpvOpEndStreamPrimitive,
                    SpvOpControlBarrier,
                    SpvOpMemoryBarrier,
                    SpvOpAtomicStore,
                    SpvOpAtomicFlagClear,
                    SpvOpLoopMerge,
                    SpvOpSelectionMerge,
                    SpvOpLifetimeStart,
                    SpvOpLifetimeStop,
                    SpvOpGroupWaitEvents,
                    SpvOpCommitReadPipe,
                    SpvOpCommitWritePipe,
                    SpvOpGroupCommitReadPipe,
                    SpvOpGroupCommitWritePipe,
                    SpvOpRetainEvent,
                    SpvOpReleaseEvent,
                    SpvOpSetUserEventStatus,
                    SpvOpCaptureEventProfilingInfo,
                    SpvOpMemoryNamedBarrier -> 0;
            default -> endsBlock(opcode) || (opcode >= FIRST_EXTENSION && !startsWithType) ? 0 : 2;
        };
    }

    static boolean declaresType(int opcode) {
        return switch (opcode) {
            case SpvOpTypePipeStorage,
                    SpvOpTypeNamedBarrier,
                    SpvOpTypeUntypedPointerKHR,
                    SpvOpTypeCooperativeMatrixKHR,
                    SpvOpTypeCooperativeMatrixNV,
                    SpvOpTypeVectorIdEXT,
                    SpvOpTypeRayQueryKHR,
                    SpvOpTypeHitObjectNV,
                    SpvOpTypeHitObjectEXT,
                    SpvOpTypeAccelerationStructureKHR,
                    SpvOpTypeTensorLayoutNV,
                    SpvOpTypeTensorViewNV,
                    SpvOpTypeTensorARM,
                    SpvOpTypeGraphARM,
                    SpvOpTypeNodePayloadArrayAMDX,
                    SpvOpTypeBufferEXT -> true;
            default -> opcode >= SpvOpTypeVoid && opcode <= SpvOpTypePipe;
        };
    }

    static boolean endsBlock(int opcode) {
        return switch (opcode) {
            case SpvOpBranch,
                    SpvOpBranchConditional,
                    SpvOpSwitch,
                    SpvOpKill,
                    SpvOpReturn,
                    SpvOpReturnValue,
                    SpvOpUnreachable,
                    SpvOpTerminateInvocation,
                    SpvOpIgnoreIntersectionKHR,
                    SpvOpTerminateRayKHR,
                    SpvOpEmitMeshTasksEXT,
                    SpvOpAbortKHR -> true;
            default -> false;
        };
    }
}
