package dev.lanewise.texture.inline;

import static dev.lanewise.ir.Constant.f32;
import static dev.lanewise.ir.Constant.i32;

import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.image.Srgb;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.memory.Storage;
import dev.lanewise.texture.WordTexels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Loads and stores of texels whose components are fields of words. {@code srgb} is the table of linear values. */
record TexelCode(Builder out, Format format, Value texels, Value srgb) {
    /** The widest codes that {@link #divide} is known to be exact for. */
    private static final int MAX_FUSED_BITS = 16;

    static boolean reads(Format format) {
        return WordTexels.suits(format)
                && format.numeric() != NumericFormat.USCALED
                && format.numeric() != NumericFormat.SSCALED;
    }

    static boolean writes(Format format) {
        NumericFormat numeric = format.numeric();
        return format.isColor()
                && (numeric == NumericFormat.UNORM || numeric == NumericFormat.SFLOAT || numeric.isInteger());
    }

    static Memory.Table srgbTable() {
        int[] linear = new int[256];
        Arrays.setAll(linear, code -> Float.floatToRawIntBits(Srgb.toLinear(code)));
        return new Memory.Table(Storage.of(linear));
    }

    static Value constant(Format format, int value) {
        return format.numeric().isInteger() ? i32(value) : f32(value);
    }

    /** Returns the four values of the texel at an {@link ImageCode#index}, which are zeros unless it is {@code inside}. */
    List<Value> load(Value index, Value inside, Coherence coherence) {
        List<Value> rgba = new ArrayList<>(
                List.of(constant(format, 0), constant(format, 0), constant(format, 0), constant(format, 1)));
        Map<Integer, Value> words = new HashMap<>();
        for (Component component : format.components()
                .subList(0, format.isColor() ? format.components().size() : 1)) {
            Value word =
                    words.computeIfAbsent(component.offset() / 32, number -> word(index, number, inside, coherence));
            rgba.set(component.channel().slot(), decode(component, word));
        }
        return rgba;
    }

    /** A narrow texel comes out of its whole word, since processors gather only words. */
    private Value word(Value index, int number, Value inside, Coherence coherence) {
        int narrowing = Integer.numberOfTrailingZeros(4 / Math.min(format.bytes(), 4));
        Value place = out.op(Op.IADD, out.op(Op.ISHR_U, index, i32(narrowing)), i32(number));
        Value word = out.value(new Operation.Load(4, coherence), Type.I32, texels, out.select(inside, place, i32(-1)));
        return narrowing == 0
                ? word
                : out.op(Op.ISHR_U, word, out.op(Op.IAND, out.op(Op.ISHL, index, i32(5 - narrowing)), i32(31)));
    }

    private Value decode(Component component, Value word) {
        int bits = component.bits();
        int shift = component.offset() % 32;
        NumericFormat numeric = component.numeric();
        Value code = numeric == NumericFormat.SNORM || numeric == NumericFormat.SINT
                ? out.op(Op.ISHR_S, out.op(Op.ISHL, word, i32(32 - bits - shift)), i32(32 - bits))
                : out.op(Op.IAND, out.op(Op.ISHR_U, word, i32(shift)), i32(-1 >>> (32 - bits)));
        return switch (numeric) {
            case UNORM -> divide(code, bits);
            case SNORM -> out.op(Op.FMAX, divide(code, bits - 1), f32(-1));
            case SRGB -> out.value(new Operation.Load(4, Coherence.PLAIN), Type.F32, srgb, code);
            case SFLOAT -> out.op(bits == 32 ? Op.BITS_TO_F : Op.HALF_TO_F, code);
            case UFLOAT -> out.op(Op.HALF_TO_F, out.op(Op.ISHL, code, i32(15 - bits)));
            default -> code;
        };
    }

    /** Divides by the greatest code. A reciprocal in two parts gives the same bits, several times as fast. */
    private Value divide(Value code, int bits) {
        Value value = out.op(Op.I_TO_F_S, code);
        int most = (1 << bits) - 1;
        if (bits > MAX_FUSED_BITS) {
            return out.op(Op.FDIV, value, f32(most));
        }
        float high = 1f / most;
        return out.op(Op.FFMA, value, f32(high), out.op(Op.FMUL, value, f32((float) (1.0 / most - high))));
    }

    void store(Value index, List<Value> rgba, Coherence coherence) {
        for (int number = 0; 4 * number < format.bytes(); number++) {
            Value word = Constant.ZERO;
            for (Component component : format.components()) {
                if (component.offset() / 32 == number) {
                    Value code = encode(component, rgba.get(component.channel().slot()));
                    word = out.op(Op.IOR, word, out.op(Op.ISHL, code, i32(component.offset() % 32)));
                }
            }
            out.effect(
                    new Operation.Store(Math.min(format.bytes(), 4), coherence),
                    texels,
                    out.op(Op.IADD, index, i32(number)),
                    word);
        }
    }

    private Value encode(Component component, Value value) {
        int mask = -1 >>> (32 - component.bits());
        return switch (component.numeric()) {
            case UINT -> out.op(Op.IMIN_U, value, i32(mask));
            case SINT ->
                out.op(
                        Op.IAND,
                        out.op(Op.IMIN_S, out.op(Op.IMAX_S, value, i32(~(mask >>> 1))), i32(mask >>> 1)),
                        i32(mask));
            case SFLOAT -> out.op(mask == -1 ? Op.F_TO_BITS : Op.F_TO_HALF, value);
            default -> {
                // The fused sum rounds the exact product to an integer, and leaves it in its own low bits.
                Value clamped = out.op(Op.FMIN, out.op(Op.FMAX, value, f32(0)), f32(1));
                yield out.op(
                        Op.IAND, out.op(Op.F_TO_BITS, out.op(Op.FFMA, clamped, f32(mask), f32(0x1p23f))), i32(mask));
            }
        };
    }
}
