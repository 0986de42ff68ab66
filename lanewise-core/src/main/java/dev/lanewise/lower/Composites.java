package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Value;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType.CooperativeMatrixType;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Builds, takes apart, copies and selects values. Scalars only change places, so an undefined one taints no other. */
final class Composites {
    /** The scalars of one part of a composite. */
    private record Part(int first, int count) {}

    private Composites() {}

    static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpCompositeConstruct -> construct(context, in);
            case SpvOpCompositeConstructReplicateEXT -> replicate(context, in);
            case SpvOpCompositeExtract -> {
                Part part = part(context, in, 0);
                if (part == null) {
                    context.define(
                            in,
                            context.undefined(
                                    context.layouts()
                                            .of(in.typeId())
                                            .cells()
                                            .getFirst()
                                            .type(),
                                    "an element outside its matrix"));
                    return true;
                }
                Value[] whole = context.values(in.operand(0));
                Objects.checkFromIndexSize(part.first, part.count, whole.length);
                context.define(in, Arrays.copyOfRange(whole, part.first, part.first + part.count));
            }
            case SpvOpCompositeInsert -> {
                Part part = part(context, in, 1);
                Value[] whole = context.values(in.operand(1)).clone();
                if (part != null) {
                    System.arraycopy(context.values(in.operand(0)), 0, whole, part.first, part.count);
                }
                context.define(in, whole);
            }
            case SpvOpVectorShuffle -> shuffle(context, in);
            case SpvOpVectorExtractDynamic -> extractDynamic(context, in);
            case SpvOpVectorInsertDynamic -> insertDynamic(context, in);
            case SpvOpCopyObject, SpvOpExpectKHR -> context.alias(in, in.operand(0));
            case SpvOpCopyLogical -> context.define(in, context.values(in.operand(0)));
            case SpvOpSelect -> select(context, in);
            case SpvOpUndef -> context.define(in, Constants.filled(context, in));
            case SpvOpAssumeTrueKHR -> {}
            default -> {
                return false;
            }
        }
        return true;
    }

    static void construct(Context context, SpirvInstruction in) {
        if (context.resultType(in) instanceof CooperativeMatrixType) {
            replicate(context, in);
            return;
        }
        Value[] whole = new Value[context.resultCount(in)];
        int filled = 0;
        for (int n = 0; n < in.count(); n++) {
            Value[] part = context.values(in.operand(n));
            System.arraycopy(part, 0, whole, filled, part.length);
            filled += part.length;
        }
        if (filled < whole.length) {
            throw context.invalid("has too few constituents");
        }
        context.define(in, whole);
    }

    static void replicate(Context context, SpirvInstruction in) {
        Value[] part = context.values(in.operand(0));
        Value[] whole = new Value[context.resultCount(in)];
        for (int n = 0; n < whole.length; n++) {
            whole[n] = part[n % Math.max(1, part.length)];
        }
        context.define(in, whole);
    }

    /** Follows the literal indices that come after the composite at {@code operand}. Returns null past the end of a cooperative matrix, whose length only the device knows. */
    private static @Nullable Part part(Context context, SpirvInstruction in, int operand) {
        TypeLayout layout = context.layouts().ofValue(in.operand(operand));
        long first = 0;
        for (int index : in.operands(operand + 1)) {
            if (layout.type() instanceof CooperativeMatrixType) {
                String own = context.module().name(in.operand(operand));
                String name = own.isEmpty() ? "coopmat" : own;
                context.matrices().noteElement(name);
                if (Integer.compareUnsigned(index, layout.length()) >= 0) {
                    context.builder()
                            .effect(new Operation.Index(name), Constant.i32(index), Constant.i32(layout.length()));
                    return null;
                }
            }
            if (index < 0
                    || index
                            >= (layout.isSequence()
                                    ? layout.length()
                                    : layout.members().size())) {
                throw context.invalid("has an index that is out of range");
            }
            first += layout.isSequence()
                    ? index * layout.element().scalars()
                    : layout.members().get(index).first();
            layout = layout.isSequence()
                    ? layout.element()
                    : layout.members().get(index).layout();
        }
        return new Part((int) first, (int) layout.scalars());
    }

    private static void shuffle(Context context, SpirvInstruction in) {
        Value[] a = context.values(in.operand(0));
        Value[] b = context.values(in.operand(1));
        int[] components = in.operands(2);
        Value[] result = new Value[components.length];
        for (int n = 0; n < result.length; n++) {
            int from = components[n];
            result[n] = from == -1
                    ? context.undefined(a[0].type(), "an undefined component of a shuffle")
                    : from < a.length ? a[from] : b[from - a.length];
        }
        context.define(in, result);
    }

    private static void extractDynamic(Context context, SpirvInstruction in) {
        Value[] vector = context.values(in.operand(0));
        Value index = context.word(in.operand(1));
        Value result = context.undefined(vector[0].type(), "a component outside its vector");
        for (int n = 0; n < vector.length; n++) {
            result = context.select(context.op(Op.IEQ, index, Constant.i32(n)), vector[n], result);
        }
        context.define(in, result);
    }

    private static void insertDynamic(Context context, SpirvInstruction in) {
        Value[] vector = context.values(in.operand(0)).clone();
        Value component = context.scalar(in.operand(1));
        Value index = context.word(in.operand(2));
        for (int n = 0; n < vector.length; n++) {
            vector[n] = context.select(context.op(Op.IEQ, index, Constant.i32(n)), component, vector[n]);
        }
        context.define(in, vector);
    }

    private static void select(Context context, SpirvInstruction in) {
        Value[] condition = context.values(in.operand(0));
        Value[] then = context.values(in.operand(1));
        Value[] otherwise = context.values(in.operand(2));
        Value[] result = new Value[then.length];
        for (int n = 0; n < result.length; n++) {
            result[n] = context.select(condition[condition.length == 1 ? 0 : n], then[n], otherwise[n]);
        }
        context.define(in, result);
    }
}
