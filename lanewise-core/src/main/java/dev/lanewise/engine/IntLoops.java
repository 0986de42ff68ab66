package dev.lanewise.engine;

import dev.lanewise.ir.Op;
import org.jspecify.annotations.Nullable;

/** The loops whose operands are {@code I32}. */
final class IntLoops {
    private IntLoops() {}

    static Loops.@Nullable Loop<int[], int[]> toInts(Op op) {
        return switch (op) {
            case IADD ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] + b[i];
                    }
                };
            case ISUB ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] - b[i];
                    }
                };
            case IMUL ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] * b[i];
                    }
                };
            case IMULHI_U ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (int) (((a[i] & 0xFFFF_FFFFL) * (b[i] & 0xFFFF_FFFFL)) >>> 32);
                    }
                };
            case IDIV_S ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = b[i] == 0 ? -1 : a[i] / b[i];
                    }
                };
            case IDIV_U ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = b[i] == 0 ? -1 : Integer.divideUnsigned(a[i], b[i]);
                    }
                };
            case IREM_S ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = b[i] == 0 ? -1 : a[i] % b[i];
                    }
                };
            case IREM_U ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = b[i] == 0 ? -1 : Integer.remainderUnsigned(a[i], b[i]);
                    }
                };
            case IAND ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] & b[i];
                    }
                };
            case IOR ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] | b[i];
                    }
                };
            case IXOR ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] ^ b[i];
                    }
                };
            case ISHL ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] << b[i];
                    }
                };
            case ISHR_S ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] >> b[i];
                    }
                };
            case ISHR_U ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] >>> b[i];
                    }
                };
            case IMIN_S ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Math.min(a[i], b[i]);
                    }
                };
            case IMAX_S ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Math.max(a[i], b[i]);
                    }
                };
            case IMIN_U ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Math.min(a[i] ^ Integer.MIN_VALUE, b[i] ^ Integer.MIN_VALUE) ^ Integer.MIN_VALUE;
                    }
                };
            case IMAX_U ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Math.max(a[i] ^ Integer.MIN_VALUE, b[i] ^ Integer.MIN_VALUE) ^ Integer.MIN_VALUE;
                    }
                };
            case IABS ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Math.abs(a[i]);
                    }
                };
            case ILEADING_ZEROS ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Integer.numberOfLeadingZeros(a[i]);
                    }
                };
            case ITRAILING_ZEROS ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Integer.numberOfTrailingZeros(a[i]);
                    }
                };
            case IREVERSE ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Integer.reverse(a[i]);
                    }
                };
            case IPOPCOUNT ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Integer.bitCount(a[i]);
                    }
                };
            default -> null;
        };
    }

    static Loops.Loop<int[], int[]> shiftByUniform(Op op) {
        return switch (op) {
            case ISHL ->
                (d, a, b, c, from, to) -> {
                    int count = b[0];
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] << count;
                    }
                };
            case ISHR_S ->
                (d, a, b, c, from, to) -> {
                    int count = b[0];
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] >> count;
                    }
                };
            default ->
                (d, a, b, c, from, to) -> {
                    int count = b[0];
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] >>> count;
                    }
                };
        };
    }

    static Loops.@Nullable Loop<float[], int[]> toFloats(Op op) {
        return switch (op) {
            case BITS_TO_F ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Float.intBitsToFloat(a[i]);
                    }
                };
            case I_TO_F_S ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (float) a[i];
                    }
                };
            case I_TO_F_U ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (float) (a[i] & 0xFFFF_FFFFL);
                    }
                };
            case HALF_TO_F ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = Float.float16ToFloat((short) a[i]);
                    }
                };
            default -> null;
        };
    }

    static Loops.@Nullable Loop<long[], int[]> toLongs(Op op) {
        return switch (op) {
            case I_TO_L_S ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i];
                    }
                };
            case I_TO_L_U ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = a[i] & 0xFFFF_FFFFL;
                    }
                };
            case LPACK ->
                (d, a, b, c, from, to) -> {
                    for (int i = from; i < to; i++) {
                        d[i] = (a[i] & 0xFFFF_FFFFL) | ((long) b[i] << 32);
                    }
                };
            default -> null;
        };
    }

    static Loops.@Nullable Comparison<int[]> comparison(Op op) {
        return switch (op) {
            case IEQ ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] == b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case INE ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] != b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case ILT_S ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] < b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case ILE_S ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (a[i] <= b[i] ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case ILT_U ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (Integer.compareUnsigned(a[i], b[i]) < 0 ? 1L : 0L) << i;
                    }
                    return bits;
                };
            case ILE_U ->
                (a, b, from, to) -> {
                    long bits = 0;
                    for (int i = from; i < to; i++) {
                        bits |= (Integer.compareUnsigned(a[i], b[i]) <= 0 ? 1L : 0L) << i;
                    }
                    return bits;
                };
            default -> null;
        };
    }
}
