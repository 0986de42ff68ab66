package dev.lanewise.check.proof;

import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An {@code I32} or a {@code BOOL} of every invocation of a dispatch: a number for each lane of a workgroup, plus multiples
 * of the workgroup's place in the grid. Arithmetic wraps as the shader's does. Where a value is unknown, null stands for it.
 */
final class Affine {
    /** A boolean that may be either. */
    static final int MAYBE = 2;

    private static final int[] NO_STRIDES = new int[3];

    /** One for each lane, or one for all. */
    private final int[] offsets;

    private final int[] strides;

    Affine(int[] offsets, int[] strides) {
        this.offsets = offsets;
        this.strides = Arrays.equals(strides, NO_STRIDES) ? NO_STRIDES : strides;
    }

    static Affine of(int... offsets) {
        return new Affine(offsets, NO_STRIDES);
    }

    int offset(int lane) {
        return offsets[offsets.length == 1 ? 0 : lane];
    }

    int stride(int axis) {
        return strides[axis];
    }

    int width() {
        return offsets.length;
    }

    /** Returns whether it is the same in every workgroup. */
    boolean isLocal() {
        return strides == NO_STRIDES;
    }

    boolean isConstant() {
        return isLocal() && offsets.length == 1;
    }

    boolean hasStridesOf(Affine other) {
        return Arrays.equals(strides, other.strides);
    }

    /** Returns the least, or the most, that the workgroup's place adds, without wrapping. */
    long reach(Dim3 groups, boolean most) {
        long sum = 0;
        for (int axis = 0; axis < 3; axis++) {
            long end = strides[axis] * (groups.get(axis) - 1L);
            sum += Math.clamp(most ? Math.max(0, end) : Math.min(0, end), -(1L << 40), 1L << 40);
        }
        return sum;
    }

    /** Returns what an operation on integers and booleans gives, or null if that is unknown. */
    static @Nullable Affine apply(Op op, @Nullable Affine a, @Nullable Affine b, @Nullable Affine c, Dim3 groups) {
        if (op.operands().getFirst() == Type.BOOL) {
            return logic(op, a != null ? a : of(MAYBE), b, c);
        }
        Affine second = op.operands().size() == 1 ? a : b;
        if (a == null || second == null || op.operands().size() > 2) {
            return null;
        }
        if (a.isLocal() && second.isLocal()) {
            return new Affine(each(op, a.offsets, second.offsets), NO_STRIDES);
        }
        return switch (op) {
            case IADD, ISUB -> new Affine(each(op, a.offsets, second.offsets), each(op, a.strides, second.strides));
            case IMUL -> a.isConstant() ? second.scaled(op, a) : a.scaled(op, second);
            case ISHL -> a.scaled(op, second);
            case IDIV_U, IDIV_S, IREM_U, IREM_S, ISHR_U, ISHR_S, IAND ->
                second.isConstant() ? a.divided(op, second.offset(0), groups) : null;
            case IEQ, INE, ILT_S, ILT_U, ILE_S, ILE_U -> compare(op, a, second, groups);
            default -> null;
        };
    }

    private static int[] each(Op op, int[] a, int[] b) {
        int[] result = new int[Math.max(a.length, b.length)];
        for (int n = 0; n < result.length; n++) {
            int x = a[a.length == 1 ? 0 : n];
            int y = b[b.length == 1 ? 0 : n];
            result[n] = op == Op.IADD ? x + y : op == Op.IMUL ? x * y : (int) op.apply(x, y, 0);
        }
        return result;
    }

    private @Nullable Affine scaled(Op op, Affine by) {
        return by.isConstant() ? new Affine(each(op, offsets, by.offsets), each(op, strides, by.offsets)) : null;
    }

    /** Division distributes over the strides if it divides them all, and nothing is negative. */
    private @Nullable Affine divided(Op op, int operand, Dim3 groups) {
        boolean shift = op == Op.ISHR_U || op == Op.ISHR_S;
        int divisor = shift ? 1 << operand : op == Op.IAND ? operand + 1 : operand;
        if (divisor <= 0
                || (shift && (operand < 0 || operand > 30))
                || (op == Op.IAND && Integer.bitCount(divisor) != 1)) {
            return null;
        }
        long most = reach(groups, true);
        if (Arrays.stream(strides).anyMatch(stride -> stride < 0 || stride % divisor != 0)
                || Arrays.stream(offsets).anyMatch(offset -> offset < 0 || offset + most > Integer.MAX_VALUE)) {
            return null;
        }
        int[] by = {operand};
        return new Affine(each(op, offsets, by), each(op, strides, by));
    }

    private static Affine compare(Op op, Affine a, Affine b, Dim3 groups) {
        long floor = op == Op.ILT_U || op == Op.ILE_U ? 0 : Integer.MIN_VALUE;
        long[] reaches = {a.reach(groups, false), a.reach(groups, true), b.reach(groups, false), b.reach(groups, true)};
        int[] result = new int[Math.max(a.width(), b.width())];
        for (int lane = 0; lane < result.length; lane++) {
            long leastA = a.offset(lane) + reaches[0];
            long mostA = a.offset(lane) + reaches[1];
            long leastB = b.offset(lane) + reaches[2];
            long mostB = b.offset(lane) + reaches[3];
            boolean wraps = Math.min(leastA, leastB) < floor || Math.max(mostA, mostB) > Integer.MAX_VALUE;
            boolean apart = (op == Op.IEQ || op == Op.INE)
                    ? mostA < leastB || mostB < leastA
                    : op.apply(mostA, leastB, 0) == op.apply(leastA, mostB, 0);
            result[lane] = wraps || !apart ? MAYBE : (int) op.apply(leastA, leastB, 0);
        }
        return of(result);
    }

    private static @Nullable Affine logic(Op op, Affine a, @Nullable Affine b, @Nullable Affine c) {
        if (op == Op.ISELECT) {
            return select(a, b, c);
        }
        Affine second = b != null ? b : of(MAYBE);
        Affine third = c != null ? c : of(MAYBE);
        int[] result = new int[Math.max(a.width(), Math.max(second.width(), third.width()))];
        for (int lane = 0; lane < result.length; lane++) {
            int seen = 0;
            for (int bits = 0; bits < 8; bits++) {
                if (a.offset(lane) != (~bits & 1)
                        && second.offset(lane) != (~bits >> 1 & 1)
                        && third.offset(lane) != (~bits >> 2 & 1)) {
                    seen |= 1 << op.apply(bits & 1, bits >> 1 & 1, bits >> 2);
                }
            }
            result[lane] = seen - 1;
        }
        return of(result);
    }

    /** Returns {@code then} in the lanes where a condition is true, and {@code otherwise} where it is false. */
    static @Nullable Affine select(Affine condition, @Nullable Affine then, @Nullable Affine otherwise) {
        if (Arrays.stream(condition.offsets).allMatch(value -> value == condition.offsets[0])
                && condition.offsets[0] != MAYBE) {
            return condition.offsets[0] == 1 ? then : otherwise;
        }
        if (then == null || otherwise == null || !then.hasStridesOf(otherwise)) {
            return null;
        }
        int[] result = new int[Math.max(condition.width(), Math.max(then.width(), otherwise.width()))];
        for (int lane = 0; lane < result.length; lane++) {
            if (condition.offset(lane) == MAYBE && then.offset(lane) != otherwise.offset(lane)) {
                return null;
            }
            result[lane] = (condition.offset(lane) == 1 ? then : otherwise).offset(lane);
        }
        return new Affine(result, then.strides);
    }
}
