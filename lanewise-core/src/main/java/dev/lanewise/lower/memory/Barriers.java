package dev.lanewise.lower.memory;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Operation;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvInstruction;

/** Control and memory barriers. */
public final class Barriers {
    private Barriers() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        if (in.opcode() != SpvOpControlBarrier && in.opcode() != SpvOpMemoryBarrier) {
            return false;
        }
        int first = in.opcode() == SpvOpControlBarrier ? 1 : 0;
        int execution = first == 1 ? context.constant(in.operand(0)) : Operation.Barrier.NO_SCOPE;
        int scope = context.constant(in.operand(first));
        context.builder().effect(new Operation.Barrier(execution, scope, context.constant(in.operand(first + 1))));
        return true;
    }

    /** Returns the bit of memory semantics that covers a storage class. */
    static int storageSemantics(int storageClass) {
        return switch (storageClass) {
            case SpvStorageClassWorkgroup, SpvStorageClassTaskPayloadWorkgroupEXT ->
                SpvMemorySemanticsWorkgroupMemoryMask;
            case SpvStorageClassImage -> SpvMemorySemanticsImageMemoryMask;
            case SpvStorageClassOutput -> SpvMemorySemanticsOutputMemoryMask;
            default -> SpvMemorySemanticsUniformMemoryMask;
        };
    }
}
