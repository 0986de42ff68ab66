package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Operation.Uniform.Rule;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.image.Images;
import dev.lanewise.lower.memory.Pointer;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Notes the operands that Vulkan requires to be dynamically uniform. */
public record UniformOperands(Context context) {
    /** How far the decorations of a pointer or an image are followed back. */
    private static final int MAX_DEPTH = 16;

    /** Adds the {@link Operation.Uniform} notes of an instruction that has just been lowered. */
    public static void note(Context context, SpirvInstruction in) {
        int opcode = in.opcode();
        UniformOperands notes = new UniformOperands(context);
        switch (opcode) {
            case SpvOpLoad,
                    SpvOpStore,
                    SpvOpCooperativeMatrixLoadKHR,
                    SpvOpCooperativeMatrixStoreKHR,
                    SpvOpAtomicFAddEXT,
                    SpvOpAtomicFMinEXT,
                    SpvOpAtomicFMaxEXT -> notes.pointer(in.operand(0));
            case SpvOpCopyMemory -> {
                notes.pointer(in.operand(0));
                notes.pointer(in.operand(1));
            }
            case SpvOpGroupNonUniformBroadcast -> notes.values(Rule.BROADCAST_LANE, "subgroupBroadcast", in.operand(2));
            case SpvOpSubgroupReadInvocationKHR -> notes.values(Rule.BROADCAST_LANE, "readInvocation", in.operand(1));
            case SpvOpGroupNonUniformQuadBroadcast ->
                notes.values(Rule.QUAD_LANE, "subgroupQuadBroadcast", in.operand(2));
            case SpvOpGroupNonUniformRotateKHR -> notes.values(Rule.ROTATION, "subgroupRotate", in.operand(2));
            case SpvOpGroupNonUniformInverseBallot -> notes.values(Rule.BALLOT, "subgroupInverseBallot", in.operand(1));
            default -> {
                if (opcode >= SpvOpAtomicLoad && opcode <= SpvOpAtomicXor) {
                    notes.pointer(in.operand(0));
                } else if (opcode >= SpvOpImageSampleImplicitLod && opcode <= SpvOpImageWrite) {
                    notes.image(in.operand(0));
                }
            }
        }
    }

    private void values(Rule rule, String name, int id) {
        add(rule, name, context.values(id));
    }

    private void pointer(int id) {
        SpirvInstruction source = Images.source(context, id);
        if (source.opcode() == SpvOpImageTexelPointer) {
            descriptor(Rule.DESCRIPTOR, id, context.pointer(source.operand(0)).base());
            return;
        }
        Pointer pointer = context.pointer(id);
        int storage = pointer.storageClass();
        if (storage == SpvStorageClassPushConstant) {
            // The rule is for arrays, not for vectors and matrices.
            if (!pointer.bounds().isEmpty() && indexesArray(id)) {
                Pointer.Bound outermost = pointer.bounds().getFirst();
                add(Rule.PUSH_CONSTANT_INDEX, outermost.name(), outermost.index());
            }
        } else if (storage == SpvStorageClassUniform || storage == SpvStorageClassStorageBuffer) {
            descriptor(Rule.DESCRIPTOR, id, pointer.base());
        }
    }

    /** Returns whether the first index of an access chain that is no constant steps through an array. */
    private boolean indexesArray(int id) {
        SpirvInstruction chain = Images.source(context, id);
        if (chain.opcode() != SpvOpAccessChain && chain.opcode() != SpvOpInBoundsAccessChain) {
            return false;
        }
        Pointer base = context.pointer(chain.operand(0));
        if (!base.terms().isEmpty()) {
            return indexesArray(chain.operand(0));
        }
        TypeLayout layout = base.layout();
        for (int n = 1; n < chain.count(); n++) {
            if (!(context.scalar(chain.operand(n)) instanceof Constant index)) {
                return layout.type() instanceof SpirvType.ArrayType;
            }
            layout = layout.isSequence()
                    ? layout.element()
                    : layout.members().get(index.asInt()).layout();
        }
        return false;
    }

    private void image(int id) {
        SpirvInstruction source = Images.source(context, id);
        boolean partly = source.opcode() == SpvOpSampledImage
                && (isDecorated(source.operand(0), 0) || isDecorated(source.operand(1), 0));
        descriptor(partly ? Rule.COMBINED_DESCRIPTOR : Rule.DESCRIPTOR, id, context.values(id));
    }

    private void descriptor(Rule rule, int id, Value... handles) {
        for (int n = 0; n < handles.length; n++) {
            Value handle = handles[n];
            if (!(handle instanceof Constant) && (n == 0 || !handle.equals(handles[0])) && !isDecorated(id, 0)) {
                String name = arrayName(id, n, 0);
                if (name != null) {
                    add(rule, name, context.op(Op.ISHR_U, handle, Constant.i32(Memory.ELEMENT_SHIFT)));
                }
            }
        }
    }

    /** Drivers follow the decoration through loads and access chains, but not into a sampled image or a function. */
    private boolean isDecorated(int id, int depth) {
        SpirvInstruction source = context.module().definition(id);
        if (depth > MAX_DEPTH || context.module().decorated(id, SpvDecorationNonUniform)) {
            return true;
        } else if (source.opcode() == SpvOpAccessChain || source.opcode() == SpvOpInBoundsAccessChain) {
            return isDecorated(source.operand(0), depth + 1)
                    || (source.count() > 1 && context.module().decorated(source.operand(1), SpvDecorationNonUniform));
        }
        return passesOn(source) && isDecorated(source.operand(0), depth + 1);
    }

    /** Returns the name of the variable or parameter that a descriptor comes from; null for a variable pointer. */
    private @Nullable String arrayName(int id, int part, int depth) {
        SpirvInstruction source = context.module().definition(id);
        return switch (source.opcode()) {
            case SpvOpVariable ->
                source.operand(0) == SpvStorageClassFunction || source.operand(0) == SpvStorageClassPrivate
                        ? null
                        : context.module().name(id);
            case SpvOpFunctionParameter ->
                context.resultType(source) instanceof SpirvType.PointerType type
                                && type.storageClass() != SpvStorageClassUniformConstant
                        ? null
                        : context.module().name(id);
            case SpvOpSampledImage -> arrayName(source.operand(part), 0, depth + 1);
            default -> depth < MAX_DEPTH && passesOn(source) ? arrayName(source.operand(0), part, depth + 1) : null;
        };
    }

    private static boolean passesOn(SpirvInstruction in) {
        return switch (in.opcode()) {
            case SpvOpAccessChain,
                    SpvOpInBoundsAccessChain,
                    SpvOpLoad,
                    SpvOpCopyObject,
                    SpvOpImage,
                    SpvOpImageTexelPointer -> true;
            default -> false;
        };
    }

    private void add(Rule rule, String name, Value... operands) {
        if (!Arrays.stream(operands).allMatch(operand -> operand instanceof Constant)) {
            context.builder().effect(new Operation.Uniform(rule, name), operands);
        }
    }
}
