package dev.lanewise.lower.number;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Minifloat;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvType.FloatType;
import org.jspecify.annotations.Nullable;

/** Emits conversions between single precision and a {@link Minifloat}, which is held as its bits in a word. */
public record Minifloats(Context context, Minifloat format) {
    private static final int MANTISSA_BITS = 23;
    private static final int BIAS = 127;
    private static final Constant INFINITY = Constant.i32(0x7F80_0000);

    /** Returns the encoding of a float type, or null for one of IEEE 754's. */
    public static @Nullable Minifloat formatOf(Context context, FloatType type) {
        Minifloat format = switch (type.encoding()) {
            case SpvFPEncodingBFloat16KHR -> Minifloat.BFLOAT16;
            case SpvFPEncodingFloat8E4M3EXT -> Minifloat.E4M3;
            case SpvFPEncodingFloat8E5M2EXT -> Minifloat.E5M2;
            default -> null;
        };
        int bits = type.bits();
        if (format == null ? !type.ieee() || (bits != 16 && bits != 32 && bits != 64) : bits != format.bits()) {
            throw context.unsupported("floats of " + Integer.toUnsignedString(bits) + " bits"
                    + (type.ieee() ? "" : " in encoding " + Integer.toUnsignedString(type.encoding())));
        }
        return format;
    }

    Value widen(Value held) {
        return switch (format) {
            case BFLOAT16 -> context.op(Op.BITS_TO_F, op(Op.ISHL, held, 16));
            case E5M2 -> context.op(Op.HALF_TO_F, op(Op.ISHL, held, 8));
            case E4M3 -> {
                // As a half float with one more exponent bit it is 256 times too small, also where it is denormal.
                Value magnitude = op(Op.IAND, held, 0x7F);
                Value half = context.op(Op.IOR, op(Op.ISHL, magnitude, 7), op(Op.ISHL, op(Op.IAND, held, 0x80), 8));
                Value number = context.op(Op.FMUL, context.op(Op.HALF_TO_F, half), Constant.f32(256));
                yield context.select(op(Op.IEQ, magnitude, format.nan()), Constant.f32(Float.NaN), number);
            }
        };
    }

    /**
     * Rounds an {@code F32} or {@code F64} in one of SPIR-V's rounding modes.
     *
     * @param saturate whether what is too large, or infinite, becomes the largest finite number
     */
    Value narrow(Value value, int mode, boolean saturate) {
        Value single = value.type() == Type.F32 ? value : single(value);
        Value bits = context.op(Op.F_TO_BITS, single);
        Value absolute = op(Op.IAND, bits, Integer.MAX_VALUE);
        Value negative = op(Op.ILT_S, bits, 0);
        Value outwards = mode == SpvFPRoundingModeRTN
                ? negative
                : mode == SpvFPRoundingModeRTP ? context.op(Op.BNOT, negative) : Constant.FALSE;
        boolean nearest = mode == SpvFPRoundingModeRTE;
        Value magnitude = normal(absolute, nearest, outwards);
        if (format.bias() < BIAS) {
            Value small = op(Op.ILT_S, absolute, (BIAS + 1 - format.bias()) << MANTISSA_BITS);
            magnitude = context.select(small, denormal(single, nearest, outwards), magnitude);
        }
        Value overflows = saturate
                ? Constant.FALSE
                : nearest ? Constant.TRUE : context.op(Op.BOR, outwards, context.op(Op.IEQ, absolute, INFINITY));
        Value most = context.select(overflows, Constant.i32(format.largest() + 1), Constant.i32(format.largest()));
        Value number = context.select(
                context.op(Op.ILT_S, INFINITY, absolute),
                Constant.i32(format.nan()),
                context.op(Op.IMIN_S, magnitude, most));
        return context.op(Op.IOR, number, op(Op.IAND, op(Op.ISHR_U, bits, 32 - format.bits()), format.signBit()));
    }

    /** SPIR-V has a double become a bfloat16 by way of single precision. For the others, rounding to odd hides that step. */
    private Value single(Value wide) {
        if (format == Minifloat.BFLOAT16) {
            return context.op(Op.D_TO_F, wide);
        }
        Value truncated = Rounding.narrow(context, wide, 32, SpvFPRoundingModeRTZ);
        Value inexact = context.op(Op.DNE, context.op(Op.F_TO_D, truncated), wide);
        Value odd = context.op(Op.BITS_TO_F, op(Op.IOR, context.op(Op.F_TO_BITS, truncated), 1));
        return context.select(inexact, odd, truncated);
    }

    private Value normal(Value absolute, boolean nearest, Value outwards) {
        int dropped = MANTISSA_BITS - format.mantissaBits();
        Value carry = nearest
                ? op(Op.IADD, op(Op.IAND, op(Op.ISHR_U, absolute, dropped), 1), (1 << (dropped - 1)) - 1)
                : context.select(outwards, Constant.i32((1 << dropped) - 1), Constant.ZERO);
        Value rounded = op(Op.ISHR_U, context.op(Op.IADD, absolute, carry), dropped);
        return op(Op.ISUB, rounded, (BIAS - format.bias()) << format.mantissaBits());
    }

    private Value denormal(Value single, boolean nearest, Value outwards) {
        Constant perUnit = Constant.f32(Math.scalb(1f, format.bias() - 1 + format.mantissaBits()));
        Value steps = context.op(Op.FMUL, context.op(Op.FABS, single), perUnit);
        return context.op(
                Op.F_TO_I_S,
                nearest
                        ? context.op(Op.FROUND_EVEN, steps)
                        : context.select(outwards, context.op(Op.FCEIL, steps), steps));
    }

    private Value op(Op op, Value value, int constant) {
        return context.op(op, value, Constant.i32(constant));
    }
}
