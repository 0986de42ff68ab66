package dev.lanewise.mesh;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInDrawIndex;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInGlobalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInMeshViewCountNV;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumWorkgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInViewIndex;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInWorkgroupId;
import static org.lwjgl.util.spvc.Spv.SpvScopeWorkgroup;

import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.MeshOperation;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.opt.Rewriter;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.Huawei;
import java.util.List;

/** Rewrites a shader for its driver: to run in a {@link Chunk}, and perhaps to say what it writes. */
final class ChunkRewriter extends Rewriter {
    private final Program program;
    private final boolean chunked;
    private final boolean meshStage;
    private final int payload;
    private final int indices;
    private final boolean tracked;

    private ChunkRewriter(Lowered shader, int indices, boolean tracked) {
        this.program = shader.program();
        this.chunked = shader.stage() != Huawei.EXECUTION_MODEL_CLUSTER_CULLING;
        this.meshStage = indices >= 0;
        this.payload = TaskShader.payloadOf(shader);
        this.indices = indices;
        this.tracked = tracked;
    }

    /**
     * Returns the rewritten shader.
     *
     * @param indices the memory of a mesh shader's primitive indices, or -1 in another stage
     * @param tracked whether to add {@link ChunkOperation.Wrote}, and to make what the task never wrote undefined
     */
    static Lowered of(Lowered shader, int indices, boolean tracked) {
        return shader.withProgram(new ChunkRewriter(shader, indices, tracked).rewrite(shader.program()));
    }

    @Override
    protected void instruction(Instruction instruction) {
        List<Value> operands = map(instruction.operands());
        switch (instruction.operation()) {
            case Input.BuiltIn input
            when chunked && instruction.result().type() == Type.I32 -> bind(instruction.result(), builtIn(input));
            case MeshOperation.WritePackedIndices _ -> writePacked(operands.get(0), operands.get(1));
            case Operation.Access access
            when operands.getFirst() instanceof Constant handle ->
                access(instruction, access, handle.asInt(), operands);
            default -> copy(instruction, operands);
        }
    }

    private Value builtIn(Input.BuiltIn input) {
        int axis = Math.min(input.component(), 2);
        return switch (input.builtIn()) {
            case SpvBuiltInWorkgroupId -> out.value(new ChunkOperation.Place(false, axis), Type.I32);
            case SpvBuiltInNumWorkgroups -> out.value(new ChunkOperation.Place(true, axis), Type.I32);
            case SpvBuiltInGlobalInvocationId -> {
                Value size = Constant.i32(program.workgroup().size().get(axis));
                Value first = out.op(Op.IMUL, out.value(new ChunkOperation.Place(false, axis), Type.I32), size);
                yield out.op(Op.IADD, first, out.value(new Input.BuiltIn(SpvBuiltInLocalInvocationId, axis), Type.I32));
            }
            case SpvBuiltInViewIndex -> out.value(new ChunkOperation.DrawParameter(true), Type.I32);
            case SpvBuiltInDrawIndex -> out.value(new ChunkOperation.DrawParameter(false), Type.I32);
            case SpvBuiltInMeshViewCountNV -> Constant.i32(1);
            default -> out.value(input, Type.I32);
        };
    }

    private void access(Instruction instruction, Operation.Access access, int handle, List<Value> operands) {
        boolean reads = access instanceof Operation.Load
                || (access instanceof Operation.Atomic atomic && atomic.op() == AtomicOp.LOAD);
        int words = Math.ceilDiv(access.width(), 4);
        if (meshStage && payload >= 0 && handle == payload) {
            if (!reads) {
                throw LanewiseException.invalid(
                        instruction.origin().location(), "a mesh shader may only read the task's payload");
            }
            bind(instruction.result(), readPayload(words, instruction.result().type(), operands.get(1)));
            return;
        }
        copy(instruction, operands);
        Memory memory = program.memoryOf(operands.getFirst());
        if (tracked && !reads && memory != null && isInterface(memory)) {
            ChunkOperation wrote =
                    new ChunkOperation.Wrote(handle, words, instruction.origin().equals(memory.origin()));
            out.effect(wrote, operands.get(1));
        }
    }

    private static boolean isInterface(Memory memory) {
        return memory.space() == Memory.Simple.WORKGROUP_INTERFACE || memory.space() == Memory.Simple.OUTPUT;
    }

    /** Copying what the task never wrote is harmless, so it is left to the checks to see whether it is used. */
    private Value readPayload(int words, Type type, Value index) {
        Value value = out.value(new ChunkOperation.ReadPayload(words), type, index);
        if (!tracked) {
            return value;
        }
        String cause = "the task's payload `" + program.memories().get(payload).name() + "`";
        Value unwritten = out.value(new ChunkOperation.IsUnwritten(), Type.BOOL, index);
        return out.select(unwritten, out.value(new Operation.Undefined(cause), type), value);
    }

    /** The array need not end at a multiple of four, so the last three bytes may be padding. */
    private void writePacked(Value first, Value packed) {
        Value length = Constant.i32(program.memories().get(indices).size() / 4);
        writeIndex(first, packed);
        for (int n = 1; n < 4; n++) {
            Value index = out.op(Op.IADD, first, Constant.i32(n));
            Value shifted = out.op(Op.ISHR_U, packed, Constant.i32(8 * n));
            out.branch(out.op(Op.ILT_U, index, length), () -> writeIndex(index, shifted), () -> {});
        }
    }

    private void writeIndex(Value index, Value lowestByte) {
        Value value = out.op(Op.IAND, lowestByte, Constant.i32(0xFF));
        Coherence shared = new Coherence(SpvScopeWorkgroup, true, false);
        out.effect(new Operation.Store(4, shared), Constant.i32(indices), index, value);
        if (tracked) {
            out.effect(new ChunkOperation.Wrote(indices, 1, false), index);
        }
    }
}
