package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.number.Comparisons;
import dev.lanewise.lower.number.Conversions;
import dev.lanewise.lower.number.FloatArithmetic;
import dev.lanewise.lower.number.IntegerArithmetic;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType.PointerType;
import java.util.List;

/** Evaluates a module's constants, in order, with their specializations. */
public final class Constants {
    /** Larger null constants wait for a use, since most only ask for a variable to be zeroed. */
    private static final int MAX_EAGER_SCALARS = 64;

    private final Context context;
    private final Specializer specializer;

    Constants(Context context, Specialization specialization) {
        this.context = context;
        this.specializer = new Specializer(context.module(), specialization);
    }

    /** Defines every global id, and returns the specialization constants. */
    List<SpecConstant> defineAll() {
        for (SpirvInstruction in : context.module().globals()) {
            context.at(in);
            define(in);
        }
        return specializer.constants();
    }

    private void define(SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpConstantTrue, SpvOpSpecConstantTrue -> scalar(in, 1);
            case SpvOpConstantFalse, SpvOpSpecConstantFalse -> scalar(in, 0);
            case SpvOpConstant, SpvOpSpecConstant ->
                scalar(in, Integer.toUnsignedLong(in.operand(0)) | ((long) in.operand(1, 0) << 32));
            case SpvOpConstantComposite, SpvOpSpecConstantComposite -> Composites.construct(context, in);
            case SpvOpConstantCompositeReplicateEXT, SpvOpSpecConstantCompositeReplicateEXT ->
                Composites.replicate(context, in);
            case SpvOpSpecConstantOp -> operation(in.embedded());
            case SpvOpVariable, SpvOpUntypedVariableKHR, SpvOpUndef ->
                context.variables().defer(in);
            case SpvOpConstantNull -> {
                if (context.layouts().of(in.typeId()).scalars() > MAX_EAGER_SCALARS) {
                    context.variables().defer(in);
                } else {
                    context.define(in, filled(context, in));
                }
            }
            case SpvOpExtInst, SpvOpExtInstWithForwardRefsKHR -> {}
            default -> throw context.unsupported(Names.OPCODE.of(in.opcode()) + " outside a function");
        }
    }

    /** Returns the value of an {@code OpConstantNull} or an {@code OpUndef}. */
    public static Value[] filled(Context context, SpirvInstruction in) {
        TypeLayout layout = context.layouts().of(in.typeId());
        Value[] values = new Value[layout.cells().size()];
        for (int n = 0; n < values.length; n++) {
            Type type = layout.cells().get(n).type();
            values[n] = in.opcode() == SpvOpUndef ? context.undefined(type, "an OpUndef") : new Constant(type, 0);
        }
        nullHandles(layout, values, 0);
        return values;
    }

    /** A handle of zero would name the first memory, so pointers get the one that names nothing. */
    private static void nullHandles(TypeLayout layout, Value[] values, int first) {
        if (layout.type() instanceof PointerType && layout.scalars() == 2) {
            values[first] = Constant.i32(Memory.NULL);
        } else if (layout.scalars() > 1) {
            for (TypeLayout.Member member : layout.members()) {
                nullHandles(member.layout(), values, first + (int) member.first());
            }
            for (int n = 0; n < layout.length(); n++) {
                nullHandles(
                        layout.element(),
                        values,
                        first + n * (int) layout.element().scalars());
            }
        }
    }

    /** Operations on constants fold as they are built, so the families evaluate them. */
    private void operation(SpirvInstruction in) {
        if (in.opcode() == SpvOpCooperativeMatrixLengthKHR) {
            context.matrices().length(in);
            return;
        }
        boolean folds = Composites.lower(context, in)
                || IntegerArithmetic.lower(context, in)
                || Comparisons.lower(context, in)
                || Conversions.lower(context, in)
                || FloatArithmetic.lower(context, in);
        if (!folds) {
            throw context.unsupported("OpSpecConstantOp with " + Names.OPCODE.of(in.opcode()));
        }
    }

    private void scalar(SpirvInstruction in, long written) {
        TypeLayout layout = context.layouts().of(in.typeId());
        if (!(layout.shape() instanceof Shape.Scalar type)) {
            throw context.invalid("does not have a scalar type");
        }
        long bits = specializer.value(in.resultId(), type, written) & Ints.mask(type.bits());
        context.define(in, new Constant(layout.cells().getFirst().type(), bits));
    }
}
