package dev.lanewise.lower.memory;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.image.ImageAccesses;
import dev.lanewise.lower.number.Conversions;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.FloatType;
import dev.lanewise.spirv.SpirvType.IntType;
import dev.lanewise.spirv.SpirvType.VectorType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Atomic instructions on buffers and workgroup memory. */
public final class Atomics {
    /**
     * What an atomic instruction asks of whatever its pointer names.
     *
     * @param operands the operand and, for a compare-exchange, the comparator: as {@code I32} or {@code I64} bits
     */
    public record Request(Operation.Atomic operation, List<Value> operands) {}

    private Atomics() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        if (kind(in.opcode()) == null) {
            return false;
        }
        if (context.module().typeOf(in.operand(0)) instanceof SpirvType.PointerType texel
                && texel.storageClass() == SpvStorageClassImage) {
            ImageAccesses.atomic(context, in);
            return true;
        }
        SpirvType type = valueType(context, in);
        Pointer pointer = LoadsAndStores.typed(context, in.operand(0), type);
        Request request = request(context, in, pointer.storageClass());
        Operation.Atomic atomic = request.operation;
        if (pointer.perInvocation(context)
                || pointer.storageClass() == SpvStorageClassUniformConstant
                || pointer.storageClass() == SpvStorageClassPushConstant
                || pointer.layout().size() < atomic.width()) {
            throw context.invalid("does not point to a number in a buffer or in workgroup memory");
        }
        pointer.noteBounds(context);
        List<Value> operands =
                new ArrayList<>(List.of(pointer.handle(context), pointer.offset(context, atomic.unit(), 0)));
        operands.addAll(request.operands);
        List<Type> results = List.of(request.operands.getFirst().type());
        finish(context, in, context.builder().values(atomic, results, operands).getFirst());
        return true;
    }

    /** Returns how an instruction combines memory with its operand, or null if it is no atomic. */
    static @Nullable AtomicOp kind(int opcode) {
        return switch (opcode) {
            case SpvOpAtomicLoad -> AtomicOp.LOAD;
            case SpvOpAtomicStore, SpvOpAtomicFlagClear -> AtomicOp.STORE;
            case SpvOpAtomicExchange, SpvOpAtomicFlagTestAndSet -> AtomicOp.EXCHANGE;
            case SpvOpAtomicCompareExchange, SpvOpAtomicCompareExchangeWeak -> AtomicOp.COMPARE_EXCHANGE;
            case SpvOpAtomicIIncrement, SpvOpAtomicIDecrement, SpvOpAtomicIAdd, SpvOpAtomicISub -> AtomicOp.ADD;
            case SpvOpAtomicSMin -> AtomicOp.SMIN;
            case SpvOpAtomicUMin -> AtomicOp.UMIN;
            case SpvOpAtomicSMax -> AtomicOp.SMAX;
            case SpvOpAtomicUMax -> AtomicOp.UMAX;
            case SpvOpAtomicAnd -> AtomicOp.AND;
            case SpvOpAtomicOr -> AtomicOp.OR;
            case SpvOpAtomicXor -> AtomicOp.XOR;
            case SpvOpAtomicFAddEXT -> AtomicOp.FADD;
            case SpvOpAtomicFMinEXT -> AtomicOp.FMIN;
            case SpvOpAtomicFMaxEXT -> AtomicOp.FMAX;
            default -> null;
        };
    }

    /** Decodes an atomic instruction. */
    public static Request request(Context context, SpirvInstruction in, int storageClass) {
        SpirvType type = valueType(context, in);
        Ints ints = Conversions.bitsOf(context, context.layouts().in(SpvStorageClassFunction, type));
        if (type instanceof VectorType || (ints.bits() < 32 && !(type instanceof FloatType real && real.ieee()))) {
            throw context.unsupported(
                    "atomics on vectors, and on numbers of fewer than 32 bits other than half floats");
        }
        List<Value> operands = switch (in.opcode()) {
            case SpvOpAtomicLoad, SpvOpAtomicFlagClear -> List.of(ints.constant(0));
            case SpvOpAtomicIIncrement, SpvOpAtomicFlagTestAndSet -> List.of(ints.constant(1));
            case SpvOpAtomicIDecrement -> List.of(ints.constant(-1));
            case SpvOpAtomicISub -> List.of(ints.op(Op.ISUB, ints.constant(0), bits(ints, in.operand(3))));
            case SpvOpAtomicCompareExchange, SpvOpAtomicCompareExchangeWeak ->
                List.of(bits(ints, in.operand(4)), bits(ints, in.operand(5)));
            default -> List.of(bits(ints, in.operand(3)));
        };
        // Only outside the Vulkan memory model does an atomic order its own storage class unasked.
        int semantics = context.constant(in.operand(2))
                | (context.module().memoryModel() == SpvMemoryModelVulkan
                        ? 0
                        : Barriers.storageSemantics(storageClass));
        AtomicOp op = Objects.requireNonNull(kind(in.opcode()));
        if (op == AtomicOp.FADD && Floats.of(context, type).truncate()) {
            op = AtomicOp.FADD_RTZ;
        }
        return new Request(
                new Operation.Atomic(op, ints.bits() / 8, context.constant(in.operand(1)), semantics), operands);
    }

    /** Defines the instruction's result, if it has one, from the bits that memory held. */
    public static void finish(Context context, SpirvInstruction in, Value old) {
        if (in.opcode() == SpvOpAtomicFlagTestAndSet) {
            context.define(in, context.op(Op.INE, old, Constant.ZERO));
        } else if (in.resultId() != 0) {
            Type type = context.layouts().of(in.typeId()).cells().get(0).type();
            context.define(in, Conversions.fromBits(context, old, type));
        }
    }

    private static SpirvType valueType(Context context, SpirvInstruction in) {
        return switch (in.opcode()) {
            case SpvOpAtomicStore -> context.module().typeOf(in.operand(3));
            // No declared type has a negative id.
            case SpvOpAtomicFlagClear, SpvOpAtomicFlagTestAndSet -> new IntType(-1, 32, false);
            default -> context.resultType(in);
        };
    }

    private static Value bits(Ints ints, int id) {
        Value bits = Conversions.toBits(ints.context(), ints.context().scalar(id));
        if (bits.type() != ints.type()) {
            throw ints.context().invalid("has an operand of the wrong type");
        }
        return bits;
    }
}
