package dev.lanewise.engine;

import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import org.jspecify.annotations.Nullable;

/**
 * Plain loops over typed arrays for the common operations, one each so that HotSpot vectorises them. They restate
 * {@link Op#apply}, and are tested against it.
 */
final class Loops {
    /** Computes the lanes from {@code from} up to {@code to}. */
    interface Loop<D, A> {
        void run(D d, A a, A b, A c, int from, int to);
    }

    /** Compares lanes within one word of a mask, and returns that word. */
    interface Comparison<A> {
        long run(A a, A b, int from, int to);
    }

    private Loops() {}

    /** Returns whether HotSpot makes vector code of an operation's loop. */
    static boolean isWide(Op op) {
        return switch (op) {
            case IMULHI_U, IDIV_S, IDIV_U, IREM_S, IREM_U, ISHL, ISHR_S, ISHR_U, I_TO_F_U, FMIN, FMAX, FFLOOR -> false;
            case F_TO_BITS, BITS_TO_F, F_TO_I_U, FCEIL, FTRUNC, FROUND_EVEN, LSHL, LSHR_S, LSHR_U -> false;
            default -> true;
        };
    }

    /** Returns the loop for a shift whose count is the same in all lanes; only that kind is vectorised. */
    @SuppressWarnings("unchecked") // Registers have the types that their operation declares.
    static Loop<Object, Object> shiftByUniform(Op op) {
        Object loop = IntLoops.shiftByUniform(op);
        return (Loop<Object, Object>) loop;
    }

    @SuppressWarnings("unchecked") // Registers have the types that their operation declares.
    static @Nullable Loop<Object, Object> loop(Op op) {
        Type result = op.result();
        Object loop = switch (op.operands().get(0)) {
            case I32 ->
                result == Type.I32
                        ? IntLoops.toInts(op)
                        : result == Type.F32 ? IntLoops.toFloats(op) : IntLoops.toLongs(op);
            case F32 -> result == Type.F32 ? FloatLoops.toFloats(op) : FloatLoops.toInts(op);
            case I64 ->
                result != Type.I64
                        ? WideLoops.longsToInts(op)
                        : op.operands().getLast() == Type.I32 ? WideLoops.shifts(op) : WideLoops.longsToLongs(op);
            case F64 -> WideLoops.doublesToDoubles(op);
            case BOOL -> null;
        };
        return (Loop<Object, Object>) loop;
    }

    @SuppressWarnings("unchecked") // As above.
    static @Nullable Comparison<Object> comparison(Op op) {
        Object comparison = switch (op.operands().get(0)) {
            case I32 -> IntLoops.comparison(op);
            case F32 -> FloatLoops.comparison(op);
            case F64 -> WideLoops.doubleComparison(op);
            case I64 -> WideLoops.longComparison(op);
            case BOOL -> null;
        };
        return (Comparison<Object>) comparison;
    }
}
