package dev.lanewise.engine;

import dev.lanewise.ir.FusedMultiplyAdd;
import dev.lanewise.ir.Op;
import org.jspecify.annotations.Nullable;

/** The loops whose operands have 64 bits. */
final class WideLoops {
    private WideLoops() {}

    static Loops.@Nullable Loop<long[], long[]> longsToLongs(Op op) {
        return switch (op) {
            case LADD ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] + b[i];
                    }
                };
            case LSUB ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] - b[i];
                    }
                };
            case LMUL ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] * b[i];
                    }
                };
            case LAND ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] & b[i];
                    }
                };
            case LOR ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] | b[i];
                    }
                };
            case LXOR ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] ^ b[i];
                    }
                };
            default -> null;
        };
    }

    /** Their counts are {@code I32}. */
    static Loops.@Nullable Loop<long[], Object> shifts(Op op) {
        return switch (op) {
            case LSHL ->
                (d, a, b, c, from, to) -> {
                    long[] values = (long[]) a;
                    int[] counts = (int[]) b;
                    for (int i = from; i < to; i++) {
                        d[i] = values[i] << counts[i];
                    }
                };
            case LSHR_S ->
                (d, a, b, c, from, to) -> {
                    long[] values = (long[]) a;
                    int[] counts = (int[]) b;
                    for (int i = from; i < to; i++) {
                        d[i] = values[i] >> counts[i];
                    }
                };
            case LSHR_U ->
                (d, a, b, c, from, to) -> {
                    long[] values = (long[]) a;
                    int[] counts = (int[]) b;
                    for (int i = from; i < to; i++) {
                        d[i] = values[i] >>> counts[i];
                    }
                };
            default -> null;
        };
    }

    static Loops.@Nullable Loop<int[], long[]> longsToInts(Op op) {
        return switch (op) {
            case LLOW ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (int) a[i];
                    }
                };
            case LHIGH ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (int) (a[i] >> 32);
                    }
                };
            default -> null;
        };
    }

    static Loops.@Nullable Loop<double[], double[]> doublesToDoubles(Op op) {
        return switch (op) {
            case DADD ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] + b[i];
                    }
                };
            case DSUB ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] - b[i];
                    }
                };
            case DMUL ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] * b[i];
                    }
                };
            case DDIV ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] / b[i];
                    }
                };
            case DFMA ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = FusedMultiplyAdd.of(a[i], b[i], c[i]);
                    }
                };
            case DSQRT ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Math.sqrt(a[i]);
                    }
                };
            default -> null;
        };
    }

    static Loops.@Nullable Comparison<double[]> doubleComparison(Op op) {
        return switch (op) {
            case DLT ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] < b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case DLE ->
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

    static Loops.@Nullable Comparison<long[]> longComparison(Op op) {
        return switch (op) {
            case LEQ ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] == b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case LNE ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] != b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case LLT_S ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] < b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case LLT_U ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (Long.compareUnsigned(a[i], b[i]) < 0 ? 1L : 0L) << i;
                    }
                    return bits;
                };
            default -> null;
        };
    }
}
