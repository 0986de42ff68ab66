package dev.lanewise.lower.number;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Minifloat;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.FloatType;
import org.jspecify.annotations.Nullable;

/**
 * Emits arithmetic on floats of one width, under the entry point's float controls. A value is {@link #open}ed to the
 * working type, which for a narrow float is {@code F32}; after any number of operations the result is {@link #close}d again.
 *
 * @param minifloat the encoding, unless it is IEEE 754's. Float controls do not apply to it.
 * @param flush whether denormals become zero
 * @param truncate whether the correctly rounded operations round towards zero
 * @param fuse whether a product and a sum may be rounded once
 */
public record Floats(
        Context context, int bits, @Nullable Minifloat minifloat, boolean flush, boolean truncate, boolean fuse) {
    /** Returns the arithmetic of a float type, or of the components of a vector or matrix. */
    public static Floats of(Context context, SpirvType type) {
        return of(context, type, 0);
    }

    public static Floats of(Context context, int bits) {
        return of(context, bits, 0);
    }

    public static Floats ofValue(Context context, int id) {
        return of(context, context.module().typeOf(id));
    }

    /** Returns the arithmetic with which an instruction computes on a type. */
    public static Floats of(Context context, SpirvInstruction in, SpirvType type) {
        return of(context, type, in.resultId());
    }

    private static Floats of(Context context, SpirvType type, int resultId) {
        if (!(Ints.scalarOf(type) instanceof FloatType real)) {
            throw context.invalid("needs a float");
        }
        Minifloat format = Minifloats.formatOf(context, real);
        return format == null
                ? of(context, real.bits(), resultId)
                : new Floats(context, real.bits(), format, false, false, true);
    }

    private static Floats of(Context context, int bits, int resultId) {
        boolean flush = false;
        boolean truncate = false;
        int allowed = -1;
        for (EntryPoint.Mode mode : context.entryPoint().modes()) {
            flush |= mode.kind() == SpvExecutionModeDenormFlushToZero && mode.operand(0) == bits;
            truncate |= mode.kind() == SpvExecutionModeRoundingModeRTZ && mode.operand(0) == bits;
            if (mode.kind() == SpvExecutionModeFPFastMathDefault) {
                allowed &= context.constant(mode.operand(1));
            }
        }
        context.spend(context.entryPoint().modes().size());
        allowed = context.module().decorationValue(resultId, SpvDecorationFPFastMathMode, allowed);
        boolean fuse = (allowed & SpvFPFastMathModeAllowContractMask) != 0
                && !context.module().decorated(resultId, SpvDecorationNoContraction);
        return new Floats(context, bits, null, flush, truncate, fuse && !truncate && !flush);
    }

    /** Returns the working type. */
    public Type type() {
        return bits == 64 ? Type.F64 : Type.F32;
    }

    public Constant constant(double value) {
        return bits == 64 ? Constant.f64(value) : Constant.f32((float) value);
    }

    public Value open(Value held) {
        if (minifloat != null) {
            return new Minifloats(context, minifloat).widen(held);
        }
        return flushed(bits == 16 ? context.op(Op.HALF_TO_F, held) : held);
    }

    /** Returns the scalars of an id, opened. */
    public Value[] open(int id) {
        Value[] values = context.values(id).clone();
        for (int n = 0; n < values.length; n++) {
            values[n] = open(values[n]);
        }
        return values;
    }

    public Value close(Value value) {
        if (minifloat != null) {
            return new Minifloats(context, minifloat).narrow(value, SpvFPRoundingModeRTE, false);
        }
        if (bits != 16) {
            return flushed(value);
        }
        return flushedHalf(Rounding.narrow(context, value, 16, truncate ? SpvFPRoundingModeRTZ : SpvFPRoundingModeRTE));
    }

    public Value[] close(Value[] values) {
        Value[] closed = new Value[values.length];
        for (int n = 0; n < values.length; n++) {
            closed[n] = close(values[n]);
        }
        return closed;
    }

    /** Flushes a value that already has this width. */
    public Value finish(Value held) {
        return bits == 16 ? flushedHalf(held) : flushed(held);
    }

    /** Applies a single-precision operation, or its twin for doubles, rounding to nearest. */
    public Value op(Op single, Value... operands) {
        return context.op(pick(single), operands);
    }

    public Op pick(Op single) {
        return bits < 64 ? single : twin(single);
    }

    public Value add(Value a, Value b) {
        return truncate ? Rounding.truncatedSum(context, a, b) : op(Op.FADD, a, b);
    }

    public Value sub(Value a, Value b) {
        return truncate ? add(a, op(Op.FNEG, b)) : op(Op.FSUB, a, b);
    }

    public Value mul(Value a, Value b) {
        return truncate ? Rounding.truncatedProduct(context, a, b) : op(Op.FMUL, a, b);
    }

    /** Rounds once, in the working type. */
    public Value fma(Value a, Value b, Value c) {
        return truncate ? Rounding.truncatedFma(context, a, b, c) : op(Op.FFMA, a, b, c);
    }

    /** Returns {@code a * b + c}, fused where that is allowed. */
    public Value mulAdd(Value a, Value b, Value c) {
        return fuse ? fma(a, b, c) : add(mul(a, b), c);
    }

    public Value dot(Value[] a, Value[] b) {
        Value sum = mul(a[0], b[0]);
        for (int n = 1; n < a.length; n++) {
            sum = mulAdd(a[n], b[n], sum);
        }
        return sum;
    }

    /** Returns whether a value is neither infinite nor NaN. */
    public Value finite(Value value) {
        return op(Op.FLT, op(Op.FABS, value), constant(Double.POSITIVE_INFINITY));
    }

    /** Returns a magnitude, whose sign bit is clear, with the sign of another value. */
    public Value withSign(Value magnitude, Value signed) {
        Ints ints = new Ints(context, bits == 64 ? 64 : 32);
        Value sign = ints.op(Op.IAND, op(Op.F_TO_BITS, signed), ints.least());
        return op(Op.BITS_TO_F, ints.op(Op.IOR, op(Op.F_TO_BITS, magnitude), sign));
    }

    /** Returns a zero of the same sign for a value whose magnitude is below {@code least}. */
    Value zeroBelow(Value value, double least) {
        return context.select(op(Op.FLT, op(Op.FABS, value), constant(least)), withSign(constant(0), value), value);
    }

    private Value flushed(Value value) {
        return flush
                ? zeroBelow(value, bits == 16 ? 0x1p-14 : bits == 32 ? Float.MIN_NORMAL : Double.MIN_NORMAL)
                : value;
    }

    private Value flushedHalf(Value half) {
        return flush ? context.op(Op.F_TO_HALF, open(half)) : half;
    }

    private static Op twin(Op single) {
        return switch (single) {
            case FADD -> Op.DADD;
            case FSUB -> Op.DSUB;
            case FMUL -> Op.DMUL;
            case FDIV -> Op.DDIV;
            case FREM -> Op.DREM;
            case FFMA -> Op.DFMA;
            case FMIN -> Op.DMIN;
            case FMAX -> Op.DMAX;
            case FNEG -> Op.DNEG;
            case FABS -> Op.DABS;
            case FSQRT -> Op.DSQRT;
            case FFLOOR -> Op.DFLOOR;
            case FCEIL -> Op.DCEIL;
            case FTRUNC -> Op.DTRUNC;
            case FROUND_EVEN -> Op.DROUND_EVEN;
            case FLDEXP -> Op.DLDEXP;
            case FEQ -> Op.DEQ;
            case FNE -> Op.DNE;
            case FLT -> Op.DLT;
            case FLE -> Op.DLE;
            case F_TO_BITS -> Op.D_TO_BITS;
            case BITS_TO_F -> Op.BITS_TO_D;
            default -> throw new IllegalArgumentException(single + " is not defined for doubles");
        };
    }
}
