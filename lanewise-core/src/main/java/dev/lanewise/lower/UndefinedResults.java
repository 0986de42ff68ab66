package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.SpvDecorationFPFastMathMode;
import static org.lwjgl.util.spvc.Spv.SpvDecorationNoSignedWrap;
import static org.lwjgl.util.spvc.Spv.SpvDecorationNoUnsignedWrap;
import static org.lwjgl.util.spvc.Spv.SpvFPFastMathModeNotInfMask;
import static org.lwjgl.util.spvc.Spv.SpvFPFastMathModeNotNaNMask;
import static org.lwjgl.util.spvc.Spv.SpvOpBitFieldInsert;
import static org.lwjgl.util.spvc.Spv.SpvOpBitFieldSExtract;
import static org.lwjgl.util.spvc.Spv.SpvOpBitFieldUExtract;
import static org.lwjgl.util.spvc.Spv.SpvOpConvertFToS;
import static org.lwjgl.util.spvc.Spv.SpvOpConvertFToU;
import static org.lwjgl.util.spvc.Spv.SpvOpFMod;
import static org.lwjgl.util.spvc.Spv.SpvOpFRem;
import static org.lwjgl.util.spvc.Spv.SpvOpGroupNonUniformBallotBitExtract;
import static org.lwjgl.util.spvc.Spv.SpvOpGroupNonUniformBallotFindLSB;
import static org.lwjgl.util.spvc.Spv.SpvOpGroupNonUniformBallotFindMSB;
import static org.lwjgl.util.spvc.Spv.SpvOpIAdd;
import static org.lwjgl.util.spvc.Spv.SpvOpIMul;
import static org.lwjgl.util.spvc.Spv.SpvOpISub;
import static org.lwjgl.util.spvc.Spv.SpvOpSDiv;
import static org.lwjgl.util.spvc.Spv.SpvOpSMod;
import static org.lwjgl.util.spvc.Spv.SpvOpSRem;
import static org.lwjgl.util.spvc.Spv.SpvOpShiftLeftLogical;
import static org.lwjgl.util.spvc.Spv.SpvOpShiftRightArithmetic;
import static org.lwjgl.util.spvc.Spv.SpvOpShiftRightLogical;
import static org.lwjgl.util.spvc.Spv.SpvOpUDiv;
import static org.lwjgl.util.spvc.Spv.SpvOpUMod;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.UndefinedIf;
import dev.lanewise.ir.UndefinedIf.Reason;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.glsl.Glsl;
import dev.lanewise.lower.glsl.GlslDomains;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.lower.subgroup.SubgroupOperations;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Marks the results of arithmetic that SPIR-V, GLSL.std.450 or Vulkan leaves undefined for some operands. */
public final class UndefinedResults {
    private final Context context;
    private final SpirvInstruction in;

    /** Says when one component of a result is undefined, from the same component of each operand. */
    public interface Test {
        Value of(Value[] operands);
    }

    private UndefinedResults(Context context, SpirvInstruction in) {
        this.context = context;
        this.in = in;
    }

    /** Wraps the result of an instruction that has just been lowered in an {@link UndefinedIf}, if it can be undefined. */
    public static void mark(Context context, SpirvInstruction in) {
        if (in.typeId() != 0 && in.resultId() != 0) {
            new UndefinedResults(context, in).mark();
        }
    }

    private void mark() {
        SpirvType type = Ints.scalarOf(context.resultType(in));
        Glsl function = Glsl.of(context, in);
        if (function != null) {
            GlslDomains.mark(context, in, function, this);
        } else if (type instanceof SpirvType.IntType) {
            integer(Ints.of(context, type));
        } else if (in.opcode() == SpvOpGroupNonUniformBallotBitExtract) {
            Value past = context.op(Op.ILE_U, SubgroupOperations.size(context), context.word(in.operand(2)));
            each(Reason.BALLOT_INDEX, "subgroupBallotBitExtract", false, _ -> past, in.operand(2));
        } else if (type instanceof SpirvType.FloatType && (in.opcode() == SpvOpFMod || in.opcode() == SpvOpFRem)) {
            Floats floats = Floats.of(context, type);
            each(
                    Reason.ZERO_DIVISOR,
                    "mod",
                    false,
                    x -> floats.op(Op.FEQ, floats.open(x[1]), floats.constant(0)),
                    in.operand(0),
                    in.operand(1));
        }
        if (type instanceof SpirvType.FloatType) {
            fastMath(type);
        }
    }

    private void integer(Ints ints) {
        switch (in.opcode()) {
            case SpvOpUDiv, SpvOpSDiv, SpvOpUMod, SpvOpSRem, SpvOpSMod -> division(ints);
            case SpvOpShiftLeftLogical, SpvOpShiftRightLogical, SpvOpShiftRightArithmetic -> {
                Ints counts = Ints.ofValue(context, in.operand(1));
                String name = in.opcode() == SpvOpShiftLeftLogical ? "<<" : ">>";
                each(
                        Reason.WIDE_SHIFT,
                        name,
                        false,
                        x -> counts.op(Op.ILE_U, counts.constant(ints.bits()), x[1]),
                        in.operand(0),
                        in.operand(1));
            }
            case SpvOpIAdd, SpvOpISub, SpvOpIMul -> {
                wrap(ints, SpvDecorationNoSignedWrap);
                wrap(ints, SpvDecorationNoUnsignedWrap);
            }
            case SpvOpConvertFToS, SpvOpConvertFToU -> conversion(ints, in.opcode() == SpvOpConvertFToS);
            case SpvOpBitFieldInsert -> bitField(ints, "bitfieldInsert", 2);
            case SpvOpBitFieldSExtract, SpvOpBitFieldUExtract -> bitField(ints, "bitfieldExtract", 1);
            case SpvOpGroupNonUniformBallotFindLSB, SpvOpGroupNonUniformBallotFindMSB -> {
                String name = in.opcode() == SpvOpGroupNonUniformBallotFindLSB
                        ? "subgroupBallotFindLSB"
                        : "subgroupBallotFindMSB";
                Value none = ints.op(Op.IEQ, context.scalar(in.resultId()), ints.fromWord(Constant.i32(-1)));
                each(Reason.EMPTY_BALLOT, name, false, _ -> none);
            }
            default -> {}
        }
    }

    private void division(Ints ints) {
        int opcode = in.opcode();
        boolean signed = opcode != SpvOpUDiv && opcode != SpvOpUMod;
        String name = opcode == SpvOpUDiv || opcode == SpvOpSDiv ? "/" : "%";
        int[] both = {in.operand(0), in.operand(1)};
        each(Reason.ZERO_DIVISOR, name, signed, x -> ints.op(Op.IEQ, x[1], ints.constant(0)), both);
        if (signed) {
            each(
                    Reason.QUOTIENT_OVERFLOW,
                    name,
                    true,
                    x -> {
                        Value minusOne = ints.op(Op.IEQ, x[1], ints.constant(-1));
                        return context.op(Op.BAND, minusOne, ints.op(Op.IEQ, x[0], ints.least()));
                    },
                    both);
        }
        if (opcode == SpvOpSRem || opcode == SpvOpSMod) {
            each(Reason.NEGATIVE_REMAINDER, name, true, x -> ints.negative(ints.op(Op.IOR, x[0], x[1])), both);
        }
    }

    private void wrap(Ints ints, int decoration) {
        if (!context.module().decorated(in.resultId(), decoration)) {
            return;
        }
        boolean signed = decoration == SpvDecorationNoSignedWrap;
        Op op = in.opcode() == SpvOpIAdd ? Op.IADD : in.opcode() == SpvOpISub ? Op.ISUB : Op.IMUL;
        String name = op == Op.IADD ? "+" : op == Op.ISUB ? "-" : "*";
        each(Reason.WRAP, name, signed, x -> wraps(ints, op, signed, x[0], x[1]), in.operand(0), in.operand(1));
    }

    private Value wraps(Ints ints, Op op, boolean signed, Value a, Value b) {
        Ints wide = new Ints(context, 64);
        Value result = ints.wrap(ints.op(op, a, b));
        if (ints.bits() < 64) {
            Value exact = wide.op(op, wide.convert(ints, a, signed), wide.convert(ints, b, signed));
            return wide.op(Op.INE, exact, wide.convert(ints, result, signed));
        } else if (op == Op.IMUL) {
            Value extension = signed ? wide.op(Op.ISHR_S, result, Constant.i32(63)) : wide.constant(0);
            return wide.op(Op.INE, wide.op(signed ? Op.IMULHI_S : Op.IMULHI_U, a, b), extension);
        } else if (!signed) {
            return op == Op.IADD ? wide.op(Op.ILT_U, result, a) : wide.op(Op.ILT_U, a, b);
        }
        Value other = wide.op(Op.IXOR, b, op == Op.IADD ? result : a);
        return wide.negative(wide.op(Op.IAND, wide.op(Op.IXOR, a, result), other));
    }

    private void conversion(Ints ints, boolean signed) {
        Floats floats = Floats.ofValue(context, in.operand(0));
        double end = Math.scalb(1.0, signed ? ints.bits() - 1 : ints.bits());
        String name = (signed ? "int" : "uint") + (ints.bits() == 32 ? "" : ints.bits() + "_t");
        each(
                Reason.CONVERSION_RANGE,
                name,
                false,
                x -> {
                    Value whole = floats.op(Op.FTRUNC, floats.open(x[0]));
                    Value above = floats.op(Op.FLE, floats.constant(signed ? -end : 0), whole);
                    return context.op(
                            Op.BNOT, context.op(Op.BAND, above, floats.op(Op.FLT, whole, floats.constant(end))));
                },
                in.operand(0));
    }

    private void bitField(Ints ints, String name, int first) {
        // Each is capped, so that their sum cannot wrap.
        Constant cap = Constant.i32(ints.bits() + 1);
        Value offset = context.op(Op.IMIN_U, context.word(in.operand(first)), cap);
        Value count = context.op(Op.IMIN_U, context.word(in.operand(first + 1)), cap);
        Value past = context.op(Op.ILE_U, cap, context.op(Op.IADD, offset, count));
        each(Reason.BIT_FIELD_RANGE, name, false, _ -> past, in.operands(0));
    }

    /** Only an explicit decoration promises that there is no NaN or infinity. */
    private void fastMath(SpirvType type) {
        int mode = context.module().decorationValue(in.resultId(), SpvDecorationFPFastMathMode, 0);
        if ((mode & (SpvFPFastMathModeNotNaNMask | SpvFPFastMathModeNotInfMask)) == 0) {
            return;
        }
        Floats floats = Floats.of(context, type);
        each(
                Reason.FAST_MATH,
                Names.OPCODE.of(in.opcode()),
                false,
                x -> {
                    Value value = floats.open(x[0]);
                    Value nan = floats.op(Op.FNE, value, value);
                    Value infinite =
                            floats.op(Op.FEQ, floats.op(Op.FABS, value), floats.constant(Double.POSITIVE_INFINITY));
                    return context.op(
                            Op.BOR,
                            (mode & SpvFPFastMathModeNotNaNMask) != 0 ? nan : Constant.FALSE,
                            (mode & SpvFPFastMathModeNotInfMask) != 0 ? infinite : Constant.FALSE);
                },
                in.resultId());
    }

    /**
     * Marks each component of the result by a test of some operands, which the report shows.
     *
     * @param signed whether integers are shown as signed, whatever their type says
     */
    public void each(Reason reason, String name, boolean signed, Test test, int... ids) {
        Value[] results = context.values(in.resultId()).clone();
        List<Value[]> operands = new ArrayList<>();
        List<Shape.Scalar> types = new ArrayList<>();
        for (int id : ids) {
            operands.add(context.values(id));
            types.add(scalarOf(id, signed));
        }
        UndefinedIf marker = new UndefinedIf(reason, name, types);
        for (int n = 0; n < results.length; n++) {
            Value[] own = new Value[ids.length];
            for (int k = 0; k < own.length; k++) {
                own[k] = operands.get(k)[n % operands.get(k).length];
            }
            results[n] = marked(marker, results[n], test.of(own), own);
        }
        context.defineParts(in, results);
    }

    /** Marks all of the result at once, and shows all of one operand. */
    public void whole(Reason reason, String name, Value undefined, int id) {
        Value[] shown = context.values(id);
        UndefinedIf marker = new UndefinedIf(reason, name, Collections.nCopies(shown.length, scalarOf(id, false)));
        Value[] results = context.values(in.resultId()).clone();
        for (int n = 0; n < results.length; n++) {
            results[n] = marked(marker, results[n], undefined, shown);
        }
        context.defineParts(in, results);
    }

    private Value marked(UndefinedIf marker, Value result, Value undefined, Value[] shown) {
        if (undefined.equals(Constant.FALSE)) {
            return result;
        }
        Value[] operands = new Value[2 + shown.length];
        operands[0] = result;
        operands[1] = undefined;
        System.arraycopy(shown, 0, operands, 2, shown.length);
        return context.builder().value(marker, result.type(), operands);
    }

    private Shape.Scalar scalarOf(int id, boolean signed) {
        Shape shape = context.layouts().ofValue(id).shape();
        while (shape instanceof Shape.Sequence sequence) {
            shape = sequence.element();
        }
        if (!(shape instanceof Shape.Scalar scalar)) {
            throw context.invalid("needs a number");
        }
        return signed && scalar.numeric() == Shape.Numeric.UNSIGNED
                ? new Shape.Scalar(Shape.Numeric.SIGNED, scalar.bits())
                : scalar;
    }
}
