package dev.lanewise.lower.memory;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;

/** Equality and difference of pointers. */
public final class PointerComparisons {
    private PointerComparisons() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpPtrEqual -> context.define(in, equal(context, in));
            case SpvOpPtrNotEqual -> context.define(in, context.op(Op.BNOT, equal(context, in)));
            case SpvOpPtrDiff -> context.define(in, difference(context, in));
            default -> {
                return false;
            }
        }
        return true;
    }

    private static Value equal(Context context, SpirvInstruction in) {
        Value[] a = context.values(in.operand(0));
        Value[] b = context.values(in.operand(1));
        return a.length == 1
                ? context.op(Op.LEQ, a[0], b[0])
                : context.op(Op.BAND, context.op(Op.IEQ, a[0], b[0]), context.op(Op.IEQ, a[1], b[1]));
    }

    /** The pointer's type need not declare a stride; that of an array of what it points to then serves. */
    private static int stride(Context context, Pointer pointer, int id) {
        SpirvModule module = context.module();
        int typeId = module.typeOf(id).id();
        if (context.layouts().isExplicit(pointer.storageClass())
                && !module.decorated(typeId, SpvDecorationArrayStride)) {
            context.spend(module.instructions().size());
            for (SpirvInstruction type : module.instructions()) {
                if ((type.opcode() == SpvOpTypeArray || type.opcode() == SpvOpTypeRuntimeArray)
                        && type.operand(0) == pointer.layout().type().id()
                        && module.decorated(type.resultId(), SpvDecorationArrayStride)) {
                    return module.decorationValue(type.resultId(), SpvDecorationArrayStride, 0);
                }
            }
        }
        return AccessChains.stride(context, pointer, typeId);
    }

    private static Value difference(Context context, SpirvInstruction in) {
        Pointer pointer = context.pointer(in.operand(0));
        Value[] a = pointer.toValues(context);
        Value[] b = context.values(in.operand(1));
        Value bytes = a.length == 1
                ? context.op(Op.LSUB, a[0], b[0])
                : context.op(Op.I_TO_L_S, context.op(Op.ISUB, a[1], b[1]));
        int stride = stride(context, pointer, in.operand(0));
        Value elements = context.op(Op.LDIV_S, bytes, Constant.i64(Math.max(1, stride)));
        return Ints.of(context, context.resultType(in)).convert(new Ints(context, 64), elements, true);
    }
}
