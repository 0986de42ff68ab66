package dev.lanewise.lower.number;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.FloatType;

/** Comparisons, tests of floats, and logical operations. */
public final class Comparisons {
    private Comparisons() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        int opcode = in.opcode();
        if (opcode == SpvOpAny || opcode == SpvOpAll) {
            Value result = Constant.of(opcode == SpvOpAll);
            for (Value component : context.values(in.operand(0))) {
                result = context.op(opcode == SpvOpAll ? Op.BAND : Op.BOR, result, component);
            }
            context.define(in, result);
            return true;
        }
        boolean logical = opcode >= SpvOpLogicalEqual && opcode <= SpvOpLogicalNot;
        boolean integer = opcode >= SpvOpIEqual && opcode <= SpvOpSLessThanEqual;
        boolean floating = (opcode >= SpvOpFOrdEqual && opcode <= SpvOpFUnordGreaterThanEqual)
                || opcode == SpvOpIsNan
                || opcode == SpvOpIsInf;
        if (!logical && !integer && !floating) {
            return false;
        }
        Value[] a = context.values(in.operand(0));
        Value[] b = context.values(in.operand(in.count() - 1));
        Value[] result = new Value[a.length];
        for (int n = 0; n < result.length; n++) {
            if (logical) {
                result[n] = logical(context, opcode, a[n], b[n]);
            } else if (integer) {
                result[n] = integer(Ints.ofValue(context, in.operand(0)), opcode, a[n], b[n]);
            } else {
                Floats floats = Floats.ofValue(context, in.operand(0));
                result[n] = floating(floats, opcode, floats.open(a[n]), floats.open(b[n]));
            }
        }
        context.define(in, result);
        return true;
    }

    /** Returns whether two scalars of a type are equal; floats are compared as numbers. */
    public static Value equal(Context context, SpirvType type, Value a, Value b) {
        if (Ints.scalarOf(type) instanceof FloatType) {
            Floats floats = Floats.of(context, type);
            return floats.op(Op.FEQ, floats.open(a), floats.open(b));
        }
        return a.type() == Type.BOOL
                ? logical(context, SpvOpLogicalEqual, a, b)
                : Ints.of(context, type).op(Op.IEQ, a, b);
    }

    private static Value logical(Context context, int opcode, Value a, Value b) {
        return switch (opcode) {
            case SpvOpLogicalEqual -> context.op(Op.BNOT, context.op(Op.BXOR, a, b));
            case SpvOpLogicalNotEqual -> context.op(Op.BXOR, a, b);
            case SpvOpLogicalOr -> context.op(Op.BOR, a, b);
            case SpvOpLogicalAnd -> context.op(Op.BAND, a, b);
            default -> context.op(Op.BNOT, a);
        };
    }

    private static Value integer(Ints ints, int opcode, Value a, Value b) {
        return switch (opcode) {
            case SpvOpIEqual -> ints.op(Op.IEQ, a, b);
            case SpvOpINotEqual -> ints.op(Op.INE, a, b);
            case SpvOpUGreaterThan -> ints.op(Op.ILT_U, b, a);
            case SpvOpUGreaterThanEqual -> ints.op(Op.ILE_U, b, a);
            case SpvOpULessThan -> ints.op(Op.ILT_U, a, b);
            case SpvOpULessThanEqual -> ints.op(Op.ILE_U, a, b);
            case SpvOpSGreaterThan -> ints.op(Op.ILT_S, ints.signed(b), ints.signed(a));
            case SpvOpSGreaterThanEqual -> ints.op(Op.ILE_S, ints.signed(b), ints.signed(a));
            case SpvOpSLessThan -> ints.op(Op.ILT_S, ints.signed(a), ints.signed(b));
            default -> ints.op(Op.ILE_S, ints.signed(a), ints.signed(b));
        };
    }

    /** An unordered comparison is the negation of the opposite ordered one. */
    private static Value floating(Floats floats, int opcode, Value a, Value b) {
        Context context = floats.context();
        return switch (opcode) {
            case SpvOpIsNan -> floats.op(Op.FNE, a, a);
            case SpvOpIsInf -> floats.op(Op.FEQ, floats.op(Op.FABS, a), floats.constant(Double.POSITIVE_INFINITY));
            case SpvOpFOrdEqual -> floats.op(Op.FEQ, a, b);
            case SpvOpFUnordNotEqual -> floats.op(Op.FNE, a, b);
            case SpvOpFOrdNotEqual -> context.op(Op.BOR, floats.op(Op.FLT, a, b), floats.op(Op.FLT, b, a));
            case SpvOpFOrdLessThan -> floats.op(Op.FLT, a, b);
            case SpvOpFOrdGreaterThan -> floats.op(Op.FLT, b, a);
            case SpvOpFOrdLessThanEqual -> floats.op(Op.FLE, a, b);
            case SpvOpFOrdGreaterThanEqual -> floats.op(Op.FLE, b, a);
            case SpvOpFUnordEqual -> context.op(Op.BNOT, floating(floats, SpvOpFOrdNotEqual, a, b));
            case SpvOpFUnordLessThan -> context.op(Op.BNOT, floats.op(Op.FLE, b, a));
            case SpvOpFUnordGreaterThan -> context.op(Op.BNOT, floats.op(Op.FLE, a, b));
            case SpvOpFUnordLessThanEqual -> context.op(Op.BNOT, floats.op(Op.FLT, b, a));
            default -> context.op(Op.BNOT, floats.op(Op.FLT, a, b));
        };
    }
}
