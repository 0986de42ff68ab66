package dev.lanewise.lower.glsl;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.lower.memory.LoadsAndStores;
import dev.lanewise.lower.memory.Pointer;
import dev.lanewise.lower.memory.Qualifiers;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.lower.number.Rounding;
import dev.lanewise.spirv.SpirvInstruction;
import java.util.Arrays;

/** GLSL.std.450: taking floats apart and scaling them. All are exact, for denormals too. */
final class GlslExponents {
    /** Scaling by this power of two makes every denormal normal. */
    private static final int BOOST = 64;

    private GlslExponents() {}

    static void lower(Context context, SpirvInstruction in, Glsl function) {
        Floats floats = Floats.ofValue(context, in.operand(Glsl.FIRST));
        Value[] x = floats.open(in.operand(Glsl.FIRST));
        if (function == Glsl.LDEXP) {
            Ints ints = Ints.ofValue(context, in.operand(Glsl.FIRST + 1));
            Value[] exponents = context.values(in.operand(Glsl.FIRST + 1));
            for (int n = 0; n < x.length; n++) {
                Value exponent = ints.toWord(exponents[n], true);
                x[n] = floats.truncate()
                        ? Rounding.truncatedLdexp(floats, x[n], exponent)
                        : floats.op(Op.FLDEXP, x[n], exponent);
            }
            context.define(in, floats.close(x));
            return;
        }
        Pointer target =
                function == Glsl.MODF || function == Glsl.FREXP ? context.pointer(in.operand(Glsl.FIRST + 1)) : null;
        TypeLayout second = target != null
                ? target.layout()
                : context.layouts().of(in.typeId()).members().get(1).layout();
        Value[] parts = new Value[2 * x.length];
        for (int n = 0; n < x.length; n++) {
            if (function == Glsl.MODF || function == Glsl.MODF_STRUCT) {
                parts[n] = floats.close(fraction(floats, x[n]));
                parts[x.length + n] = floats.close(floats.op(Op.FTRUNC, x[n]));
            } else {
                Value exponent = exponent(floats, x[n]);
                parts[n] = floats.close(floats.op(Op.FLDEXP, x[n], context.op(Op.ISUB, Constant.ZERO, exponent)));
                parts[x.length + n] = Ints.of(context, second.type()).convert(new Ints(context, 32), exponent, true);
            }
        }
        if (target != null) {
            Coherence coherence = Qualifiers.coherence(context, target, in, in.count(), true);
            LoadsAndStores.assign(context, target, Arrays.copyOfRange(parts, x.length, parts.length), coherence);
        }
        context.define(in, target != null ? Arrays.copyOf(parts, x.length) : parts);
    }

    /** Has the sign of {@code x}, and is zero for an infinity. */
    private static Value fraction(Floats floats, Value x) {
        Value whole = floats.op(Op.FTRUNC, x);
        Value rest = floats.op(Op.FABS, floats.op(Op.FSUB, x, whole));
        return floats.withSign(floats.context().select(floats.op(Op.FEQ, x, whole), floats.constant(0), rest), x);
    }

    /** Returns the power of two that leaves a magnitude in [0.5, 1), or 0 for zero, an infinity or NaN. */
    private static Value exponent(Floats floats, Value x) {
        Context context = floats.context();
        boolean twice = floats.bits() == 64;
        Value magnitude = floats.op(Op.FABS, x);
        Value small = floats.op(Op.FLT, magnitude, floats.constant(1));
        Value normal = context.select(
                small, floats.op(Op.FMUL, magnitude, floats.constant(Math.scalb(1.0, BOOST))), magnitude);
        Value bits = floats.op(Op.F_TO_BITS, normal);
        Value field = context.op(Op.ISHR_U, twice ? context.op(Op.LHIGH, bits) : bits, Constant.i32(twice ? 20 : 23));
        int bias = (twice ? Double.MAX_EXPONENT : Float.MAX_EXPONENT) - 1;
        Value exponent =
                context.op(Op.ISUB, field, context.select(small, Constant.i32(bias + BOOST), Constant.i32(bias)));
        Value regular = context.op(Op.BAND, floats.finite(x), floats.op(Op.FNE, x, floats.constant(0)));
        return context.select(regular, exponent, Constant.ZERO);
    }
}
