package dev.lanewise.lower.glsl;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.UndefinedIf.Reason;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.UndefinedResults;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.lower.number.Matrices;
import dev.lanewise.spirv.SpirvInstruction;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.BiFunction;

/** GLSL.std.450: the operands for which each function's result is undefined. */
public record GlslDomains(Context context, SpirvInstruction in, String name, UndefinedResults results) {
    public static void mark(Context context, SpirvInstruction in, Glsl function, UndefinedResults results) {
        String name = switch (function) {
            case ATAN2 -> "atan";
            case INVERSE_SQRT -> "inversesqrt";
            case MATRIX_INVERSE -> "inverse";
            case FCLAMP, NCLAMP, UCLAMP, SCLAMP -> "clamp";
            case SMOOTH_STEP -> "smoothstep";
            case FMIN -> "min";
            case FMAX -> "max";
            case FREXP_STRUCT -> "frexp";
            default -> function.name().toLowerCase(Locale.ROOT);
        };
        new GlslDomains(context, in, name, results).mark(function);
    }

    private void mark(Glsl function) {
        switch (function) {
            case SQRT -> floats(Reason.NEGATIVE, (f, x) -> f.op(Op.FLT, x[0], f.constant(0)));
            case INVERSE_SQRT, LOG, LOG2 -> floats(Reason.NOT_POSITIVE, (f, x) -> f.op(Op.FLE, x[0], f.constant(0)));
            case POW ->
                floats(
                        Reason.POWER_DOMAIN,
                        (f, x) -> or(
                                f.op(Op.FLT, x[0], f.constant(0)),
                                and(f.op(Op.FLE, x[1], f.constant(0)), isZero(f, x[0]))));
            case ASIN, ACOS ->
                floats(Reason.OUTSIDE_UNIT_RANGE, (f, x) -> f.op(Op.FLT, f.constant(1), f.op(Op.FABS, x[0])));
            case ACOSH -> floats(Reason.BELOW_ONE, (f, x) -> f.op(Op.FLT, x[0], f.constant(1)));
            case ATANH ->
                floats(Reason.NOT_INSIDE_UNIT_RANGE, (f, x) -> f.op(Op.FLE, f.constant(1), f.op(Op.FABS, x[0])));
            case ATAN2 -> floats(Reason.BOTH_ZERO, (f, x) -> and(isZero(f, x[0]), isZero(f, x[1])));
            case SMOOTH_STEP -> floats(Reason.REVERSED_EDGES, (f, x) -> f.op(Op.FLE, x[1], x[0]));
            case FMIN, FMAX -> floats(Reason.NAN_OPERAND, this::anyNan);
            case FCLAMP, NCLAMP -> {
                floats(Reason.REVERSED_BOUNDS, (f, x) -> f.op(Op.FLT, x[2], x[1]));
                if (function == Glsl.FCLAMP) {
                    floats(Reason.NAN_OPERAND, this::anyNan);
                }
            }
            case UCLAMP, SCLAMP -> clamp(function == Glsl.SCLAMP);
            case NORMALIZE, MATRIX_INVERSE -> geometry(function == Glsl.NORMALIZE);
            case FREXP, FREXP_STRUCT -> {
                Floats f = first();
                results.each(
                        Reason.NOT_FINITE,
                        name,
                        false,
                        x -> context.op(Op.BNOT, f.finite(f.open(x[0]))),
                        in.operand(Glsl.FIRST));
            }
            case LDEXP -> ldexp();
            default -> {}
        }
    }

    private void floats(Reason reason, BiFunction<Floats, Value[], Value> test) {
        Floats floats = first();
        results.each(
                reason,
                name,
                false,
                x -> test.apply(floats, Arrays.stream(x).map(floats::open).toArray(Value[]::new)),
                in.operands(Glsl.FIRST));
    }

    private void clamp(boolean signed) {
        Ints ints = Ints.ofValue(context, in.operand(Glsl.FIRST));
        results.each(
                Reason.REVERSED_BOUNDS,
                name,
                signed,
                x -> signed ? ints.op(Op.ILT_S, ints.signed(x[2]), ints.signed(x[1])) : ints.op(Op.ILT_U, x[2], x[1]),
                in.operands(Glsl.FIRST));
    }

    private void geometry(boolean vector) {
        Floats floats = Floats.of(context, in, context.resultType(in));
        Value[] parts = floats.open(in.operand(Glsl.FIRST));
        Value undefined = Constant.TRUE;
        for (Value part : vector ? parts : new Value[] {Matrices.determinant(floats, parts)}) {
            undefined = and(undefined, isZero(floats, part));
        }
        results.whole(vector ? Reason.ZERO_VECTOR : Reason.SINGULAR_MATRIX, name, undefined, in.operand(Glsl.FIRST));
    }

    private void ldexp() {
        Floats floats = first();
        Ints ints = Ints.ofValue(context, in.operand(Glsl.FIRST + 1));
        Constant most = Constant.i32(floats.bits() == 64 ? Double.MAX_EXPONENT + 1 : Float.MAX_EXPONENT + 1);
        results.each(
                Reason.EXPONENT_RANGE,
                name,
                true,
                x -> {
                    Value exponent = ints.toWord(x[1], true);
                    Value value = floats.open(x[0]);
                    Value scaled = floats.open(floats.close(floats.op(Op.FLDEXP, value, exponent)));
                    return or(
                            context.op(Op.ILT_S, most, exponent),
                            and(floats.finite(value), context.op(Op.BNOT, floats.finite(scaled))));
                },
                in.operands(Glsl.FIRST));
    }

    private Floats first() {
        return Floats.ofValue(context, in.operand(Glsl.FIRST));
    }

    private Value anyNan(Floats floats, Value[] operands) {
        Value any = Constant.FALSE;
        for (Value operand : operands) {
            any = or(any, floats.op(Op.FNE, operand, operand));
        }
        return any;
    }

    private static Value isZero(Floats floats, Value value) {
        return floats.op(Op.FEQ, value, floats.constant(0));
    }

    private Value and(Value a, Value b) {
        return context.op(Op.BAND, a, b);
    }

    private Value or(Value a, Value b) {
        return context.op(Op.BOR, a, b);
    }
}
