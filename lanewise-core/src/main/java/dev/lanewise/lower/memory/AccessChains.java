package dev.lanewise.lower.memory;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.DescriptorLimit;
import dev.lanewise.lower.Limits;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.ArrayType;
import dev.lanewise.spirv.SpirvType.CooperativeMatrixType;
import dev.lanewise.spirv.SpirvType.StructType;
import dev.lanewise.spirv.SpirvType.VectorType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Access chains, and the length of a runtime array. */
public final class AccessChains {
    /** Names are cut here, so that a long chain of chains cannot make them grow without bound. */
    private static final int MAX_NAME = 200;

    /** An element of an array whose elements lie side by side. */
    public record Element(Pointer array, Value index, Value length) {}

    private AccessChains() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpAccessChain, SpvOpInBoundsAccessChain -> chain(context, in, context.pointer(in.operand(0)), 1);
            case SpvOpPtrAccessChain, SpvOpInBoundsPtrAccessChain -> {
                int strided = context.module().typeOf(in.operand(0)).id();
                chain(context, in, neighbour(context, context.pointer(in.operand(0)), strided, in.operand(1)), 2);
            }
            case SpvOpUntypedAccessChainKHR, SpvOpUntypedInBoundsAccessChainKHR ->
                chain(context, in, typed(context, in), 2);
            case SpvOpUntypedPtrAccessChainKHR, SpvOpUntypedInBoundsPtrAccessChainKHR -> {
                int strided = context.module().typeOf(in.operand(1)).id();
                chain(context, in, neighbour(context, typed(context, in), strided, in.operand(2)), 3);
            }
            case SpvOpArrayLength -> arrayLength(context, in, member(context.pointer(in.operand(0)), in.operand(1)));
            case SpvOpUntypedArrayLengthKHR -> arrayLength(context, in, member(typed(context, in), in.operand(2)));
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Returns a pointer to the same place that sees another type there. */
    static Pointer retyped(Context context, Pointer pointer, SpirvType type) {
        return pointer.part(context.layouts().in(pointer.storageClass(), type), 0, pointer.name(), 0);
    }

    private static Pointer typed(Context context, SpirvInstruction in) {
        return retyped(context, context.pointer(in.operand(1)), context.module().type(in.operand(0)));
    }

    private static void chain(Context context, SpirvInstruction in, Pointer base, int first) {
        context.define(in, walk(context, in, base, first, in.count()));
    }

    /** Returns the element that the access chain with this id leads to, or null if it is none or nothing bounds its array. */
    public static @Nullable Element elementOf(Context context, int id) {
        SpirvInstruction in = context.module().definition(id);
        if ((in.opcode() != SpvOpAccessChain && in.opcode() != SpvOpInBoundsAccessChain) || in.count() < 2) {
            return null;
        }
        Pointer array = walk(context, in, context.pointer(in.operand(0)), 1, in.count() - 1);
        TypeLayout layout = array.layout();
        if (!(layout.type() instanceof ArrayType)
                || layout.stride() != layout.element().size()
                || (layout.length() == 0 && array.physical())) {
            return null;
        }
        return new Element(array, index(context, in.operand(in.count() - 1), layout.stride()), length(context, array));
    }

    private static Value length(Context context, Pointer sequence) {
        int declared = sequence.layout().length();
        return declared > 0 ? Constant.i32(declared) : runtimeLength(context, sequence);
    }

    private static Pointer walk(Context context, SpirvInstruction in, Pointer base, int first, int end) {
        Pointer pointer = base;
        for (int n = first; n < end; n++) {
            pointer = pointer.layout().type() instanceof StructType
                    ? member(pointer, context.constant(in.operand(n)))
                    : element(context, pointer, in.operand(n));
            context.spend(1 + pointer.terms().size() + pointer.bounds().size());
        }
        return pointer;
    }

    private static Pointer member(Pointer struct, int index) {
        TypeLayout.Member member = struct.layout().members().get(index);
        String own = member.name().isEmpty() ? Integer.toString(index) : member.name();
        String name = struct.name().isEmpty() ? own : spelt(struct, ".".concat(own));
        return struct.part(member.layout(), member.offset(), name, member.qualifiers());
    }

    private static Pointer element(Context context, Pointer sequence, int indexId) {
        TypeLayout layout = sequence.layout();
        TypeLayout element = layout.element();
        Value index = index(context, indexId, layout.stride());
        if (layout.type() instanceof CooperativeMatrixType) {
            context.matrices().noteElement(sequence.name());
        }
        Pointer pointer = sequence;
        boolean inRange = index instanceof Constant known && known.bits() >= 0 && known.bits() < layout.length();
        // Nothing in the shader bounds a runtime array of descriptors, or one that is reached by address.
        if (!inRange && (layout.length() > 0 || (sequence.arrays() == 0 && !sequence.physical()))) {

            List<Pointer.Bound> bounds = new ArrayList<>(sequence.bounds());
            bounds.add(new Pointer.Bound(sequence.name(), index, length(context, sequence)));
            pointer = pointer.withBounds(bounds);
        }
        pointer = pointer.part(element, 0, spelt(sequence, subscript(layout, index, inRange)), 0);
        if (sequence.arrays() == 0) {
            return pointer.plus(index, layout.stride());
        }
        int each = Descriptors.count(element, sequence.arrays() - 1);
        Value flat = context.op(Op.IMUL, index, Constant.i32(each));
        if (sequence.arrays() == 1 && (layout.length() == 0 || layout.length() > Limits.MAX_DESCRIPTORS)) {
            DescriptorLimit.guard(context, sequence, index);
        }
        return pointer.descriptor(Pointer.withElement(context, sequence.base(), flat));
    }

    private static String subscript(TypeLayout layout, Value index, boolean inRange) {
        if (!(index instanceof Constant constant)) {
            return "[]";
        }
        int n = constant.asInt();
        return inRange && n < 4 && layout.type() instanceof VectorType
                ? ".".concat("xyzw".substring(n, n + 1))
                : "[".concat(Integer.toString(n)).concat("]");
    }

    private static String spelt(Pointer pointer, String suffix) {
        return pointer.name().length() > MAX_NAME
                ? pointer.name()
                : pointer.name().concat(suffix);
    }

    /** Returns the bytes between the target of a pointer of this type and its neighbours in an array. */
    static int stride(Context context, Pointer pointer, int pointerTypeId) {
        int packed = (int) Math.min(pointer.layout().size(), Integer.MAX_VALUE);
        return context.layouts().isExplicit(pointer.storageClass())
                ? context.module().decorationValue(pointerTypeId, SpvDecorationArrayStride, packed)
                : packed;
    }

    /** Steps along the array in which the pointer's target lies, whose bounds are not known. */
    private static Pointer neighbour(Context context, Pointer pointer, int pointerTypeId, int indexId) {
        int stride = stride(context, pointer, pointerTypeId);
        Value index = index(context, indexId, stride);
        if (index.equals(Constant.ZERO)) {
            return pointer;
        }
        if (Descriptors.isBlock(context, pointer)) {
            Value shifted = context.op(Op.ISHL, index, Constant.i32(Memory.ELEMENT_SHIFT));
            Value handle = context.op(Op.IADD, pointer.base(), shifted);
            return Pointer.to(
                    pointer.storageClass(), pointer.layout(), handle, pointer.name(), pointer.qualifiers(), 0);
        }
        return pointer.withBounds(List.of()).plus(index, stride);
    }

    /** Returns an index as a signed word. A 64-bit one saturates where its offset is past every memory. */
    private static Value index(Context context, int id, int stride) {
        Ints ints = Ints.ofValue(context, id);
        if (ints.bits() < 64) {
            return ints.signed(context.scalar(id));
        }
        long limit = Integer.MAX_VALUE / Math.max(1, stride);
        Value below = context.op(Op.LMIN_S, context.scalar(id), Constant.i64(limit));
        return context.op(Op.LLOW, context.op(Op.LMAX_S, below, Constant.i64(-limit)));
    }

    private static void arrayLength(Context context, SpirvInstruction in, Pointer array) {
        if (!array.layout().isSequence() || array.physical()) {
            throw context.invalid("does not name a buffer's runtime array");
        }
        context.define(in, Ints.of(context, context.resultType(in)).fromWord(runtimeLength(context, array)));
    }

    private static Value runtimeLength(Context context, Pointer array) {
        Value size = context.builder().value(new Operation.Size(), Type.I32, array.handle(context));
        Value room = context.op(Op.IMAX_S, context.op(Op.ISUB, size, array.offset(context, 1, 0)), Constant.ZERO);
        return context.op(
                Op.IDIV_U, room, Constant.i32(Math.max(1, array.layout().stride())));
    }
}
