package dev.lanewise.lower.number;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvInstruction;

/** Bit fields, and counting and reversing bits. */
public final class BitFields {
    private BitFields() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        if (in.opcode() < SpvOpBitFieldInsert || in.opcode() > SpvOpBitCount) {
            return false;
        }
        Ints ints = Ints.ofValue(context, in.operand(0));
        Value[] values = context.values(in.operand(0)).clone();
        for (int n = 0; n < values.length; n++) {
            Value base = values[n];
            values[n] = switch (in.opcode()) {
                case SpvOpBitCount -> Ints.of(context, context.resultType(in)).fromWord(ints.op(Op.IPOPCOUNT, base));
                case SpvOpBitReverse ->
                    ints.op(Op.ISHR_U, ints.op(Op.IREVERSE, base), Constant.i32(ints.held() - ints.bits()));
                case SpvOpBitFieldInsert -> insert(ints, in, base, context.values(in.operand(1))[n]);
                default -> extract(ints, in, base);
            };
        }
        context.define(in, values);
        return true;
    }

    private static Value insert(Ints ints, SpirvInstruction in, Value base, Value field) {
        Value offset = ints.context().word(in.operand(2));
        Value mask = ints.op(Op.ISHL, lowBits(ints, ints.context().word(in.operand(3))), offset);
        Value kept = ints.op(Op.IAND, base, ints.op(Op.IXOR, mask, ints.constant(-1)));
        return ints.wrap(ints.op(Op.IOR, kept, ints.op(Op.IAND, ints.op(Op.ISHL, field, offset), mask)));
    }

    private static Value extract(Ints ints, SpirvInstruction in, Value base) {
        Context context = ints.context();
        Value offset = context.word(in.operand(1));
        Value count = context.word(in.operand(2));
        if (in.opcode() == SpvOpBitFieldUExtract) {
            return ints.op(Op.IAND, ints.op(Op.ISHR_U, base, offset), lowBits(ints, count));
        }
        Value spare = context.op(Op.ISUB, Constant.i32(ints.held()), count);
        Value top = ints.op(Op.ISHL, base, context.op(Op.ISUB, spare, offset));
        Value empty = context.op(Op.IEQ, count, Constant.ZERO);
        return context.select(empty, ints.constant(0), ints.wrap(ints.op(Op.ISHR_S, top, spare)));
    }

    /** Returns a number with its lowest {@code count} bits set; an unsigned count may pass the width. */
    public static Value lowBits(Ints ints, Value count) {
        Context context = ints.context();
        Value some = ints.op(Op.ISUB, ints.op(Op.ISHL, ints.constant(1), count), ints.constant(1));
        return context.select(context.op(Op.ILT_U, count, Constant.i32(ints.bits())), some, ints.constant(-1));
    }
}
