package dev.lanewise.engine;

import dev.lanewise.ir.FusedMultiplyAdd;
import dev.lanewise.ir.Op;
import org.jspecify.annotations.Nullable;

/** The loops whose operands are {@code F32}. */
final class FloatLoops {
    private FloatLoops() {}

    static Loops.@Nullable Loop<float[], float[]> toFloats(Op op) {
        return switch (op) {
            case FADD ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] + b[i];
                    }
                };
            case FSUB ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] - b[i];
                    }
                };
            case FMUL ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] * b[i];
                    }
                };
            case FDIV ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] / b[i];
                    }
                };
            case FFMA ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = FusedMultiplyAdd.of(a[i], b[i], c[i]);
                    }
                };
            case FMIN ->
                (d, a, b, c, from, to) -> {
                    if (areOrdinary(a, b, from, to)) {
                        least(d, a, b, from, to);
                        return;
                    }
                    for (int i = from; i < to; i++) {
                        d[i] = b[i] < a[i] || Float.isNaN(a[i]) ? b[i] : a[i];
                    }
                };
            case FMAX ->
                (d, a, b, c, from, to) -> {
                    if (areOrdinary(a, b, from, to)) {
                        greatest(d, a, b, from, to);
                        return;
                    }
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] < b[i] || Float.isNaN(a[i]) ? b[i] : a[i];
                    }
                };
            case FNEG ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = -a[i];
                    }
                };
            case FABS ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Math.abs(a[i]);
                    }
                };
            case FSQRT ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (float) Math.sqrt(a[i]);
                    }
                };
            case FFLOOR ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (float) Math.floor(a[i]);
                    }
                };
            case FCEIL ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (float) Math.ceil(a[i]);
                    }
                };
            case FROUND_EVEN ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (float) Math.rint(a[i]);
                    }
                };
            case FTRUNC ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Math.copySign((float) Math.floor(Math.abs(a[i])), a[i]);
                    }
                };
            case FROUND_HALF ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Float.float16ToFloat(Float.floatToFloat16(a[i]));
                    }
                };
            default -> null;
        };
    }

    /** Java's minimum and maximum are vectorised. They differ from ours only for a NaN, or for two zeros. */
    private static boolean areOrdinary(float[] a, float[] b, int from, int to) {
        float smallest = 1;
        for (int i = from; i < to; i++) {
            smallest = Math.min(smallest, Math.abs(a[i]) + Math.abs(b[i]));
        }
        return smallest > 0;
    }

    private static void least(float[] d, float[] a, float[] b, int from, int to) {
        for (int i = from; i < to; i++) {
            d[i] = Math.min(a[i], b[i]);
        }
    }

    private static void greatest(float[] d, float[] a, float[] b, int from, int to) {
        for (int i = from; i < to; i++) {
            d[i] = Math.max(a[i], b[i]);
        }
    }

    static Loops.@Nullable Loop<int[], float[]> toInts(Op op) {
        return switch (op) {
            case F_TO_BITS ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Float.floatToRawIntBits(a[i]);
                    }
                };
            case F_TO_I_S ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (int) a[i];
                    }
                };
            case F_TO_I_U ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (int) Math.min(Math.max((long) a[i], 0), 0xFFFF_FFFFL);
                    }
                };
            case F_TO_HALF ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Float.floatToFloat16(a[i]) & 0xFFFF;
                    }
                };
            default -> null;
        };
    }

    static Loops.@Nullable Comparison<float[]> comparison(Op op) {
        return switch (op) {
            case FEQ ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] == b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case FNE ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] != b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case FLT ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] < b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case FLE ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] <= b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            default -> null;
        };
    }
}
