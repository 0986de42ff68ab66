package dev.lanewise.ir;

import org.jspecify.annotations.Nullable;

/** Simplifications that keep every bit of a result, but for a NaN's payload. */
final class Folding {
    private static final long ONE = Float.floatToRawIntBits(1);

    private Folding() {}

    /** Returns a simpler value for the operation, or null. May put a constant operand last. */
    static @Nullable Value fold(Builder builder, Op op, Value[] operands) {
        Value a = operands[0];
        Value b = operands[Math.min(1, operands.length - 1)];
        Value c = operands[operands.length - 1];
        if (a instanceof Constant x && b instanceof Constant y && c instanceof Constant z) {
            return new Constant(op.result(), op.apply(x.bits(), y.bits(), z.bits()));
        }
        if (op.isSelect()) {
            return select(builder, a, b, c);
        }
        if (operands.length == 1) {
            return unary(builder, op, a);
        }
        if (a instanceof Constant && commutes(op)) {
            return builder.op(op, b, a);
        }
        if (op == Op.LPACK) {
            Instruction low = Nodes.defined(a, Op.LLOW);
            Instruction high = Nodes.defined(b, Op.LHIGH);
            return low != null && high != null && low.operand(0).equals(high.operand(0)) ? low.operand(0) : null;
        }
        return operands.length == 2 && b instanceof Constant constant
                ? withConstant(builder, op, a, constant.bits())
                : null;
    }

    private static boolean commutes(Op op) {
        return switch (op) {
            case FADD,
                    FMUL,
                    BAND,
                    BOR,
                    BXOR,
                    IADD,
                    IMUL,
                    IAND,
                    IOR,
                    IXOR,
                    IEQ,
                    INE,
                    IMIN_S,
                    IMAX_S,
                    IMIN_U,
                    IMAX_U,
                    LADD,
                    LMUL,
                    LAND,
                    LOR,
                    LXOR -> true;
            default -> false;
        };
    }

    private static @Nullable Value select(Builder builder, Value condition, Value then, Value otherwise) {
        if (condition instanceof Constant constant) {
            return constant.bits() != 0 ? then : otherwise;
        }
        if (then.equals(otherwise)) {
            return then;
        }
        if (otherwise.equals(Constant.FALSE)) {
            return builder.op(Op.BAND, condition, then);
        }
        if (then.equals(Constant.TRUE)) {
            return builder.op(Op.BOR, condition, otherwise);
        }
        Instruction negated = Nodes.defined(condition, Op.BNOT);
        return negated == null ? null : builder.op(Op.select(then.type()), negated.operand(0), otherwise, then);
    }

    private static @Nullable Value unary(Builder builder, Op op, Value a) {
        Instruction source = a instanceof Temp temp ? temp.definition() : null;
        if (source == null || !(source.operation() instanceof Op inner)) {
            return null;
        }
        Value x = source.operand(0);
        return switch (op) {
            case BNOT, FNEG, DNEG -> inner == op ? x : null;
            case F_TO_BITS -> inner == Op.BITS_TO_F ? x : null;
            case BITS_TO_F -> inner == Op.F_TO_BITS ? x : null;
            case D_TO_BITS -> inner == Op.BITS_TO_D ? x : null;
            case BITS_TO_D -> inner == Op.D_TO_BITS ? x : null;
            case HALF_TO_F -> inner == Op.F_TO_HALF ? builder.op(Op.FROUND_HALF, x) : null;
            case I_TO_F_U -> clearsSign(inner, source) ? builder.op(Op.I_TO_F_S, a) : null;
            case LLOW -> inner == Op.LPACK || inner == Op.I_TO_L_S || inner == Op.I_TO_L_U ? x : null;
            case LHIGH -> inner == Op.LPACK ? source.operand(1) : inner == Op.I_TO_L_U ? Constant.ZERO : null;
            default -> null;
        };
    }

    private static boolean clearsSign(Op op, Instruction instruction) {
        return instruction.operands().getLast() instanceof Constant k
                && (op == Op.IAND ? k.asInt() >= 0 : op == Op.ISHR_U && (k.asInt() & 31) != 0);
    }

    private static @Nullable Value withConstant(Builder builder, Op op, Value a, long k) {
        boolean power = Integer.bitCount((int) k) == 1;
        return switch (op) {
            case BAND -> k == 0 ? Constant.FALSE : a;
            case BOR -> k == 0 ? a : Constant.TRUE;
            case BXOR -> k == 0 ? a : builder.op(Op.BNOT, a);
            case ISUB -> builder.op(Op.IADD, a, Constant.i32((int) -k));
            case IADD -> k == 0 ? a : chained(builder, op, a, k);
            case IMUL -> k == 0 ? Constant.ZERO : k == 1 ? a : chained(builder, op, a, k);
            case IAND -> k == 0 ? Constant.ZERO : k == -1 ? a : chained(builder, op, a, k);
            case IOR, IXOR, ISHL, ISHR_S, ISHR_U, LADD, LSUB, LOR, LXOR, LSHL, LSHR_S, LSHR_U -> k == 0 ? a : null;
            case IDIV_U -> power ? builder.op(Op.ISHR_U, a, Constant.i32(Long.numberOfTrailingZeros(k))) : null;
            case IREM_U -> power ? builder.op(Op.IAND, a, Constant.i32((int) k - 1)) : null;
            case IDIV_S, LMUL -> k == 1 ? a : null;
            case FMUL -> k == ONE ? a : null;
            case FSUB -> k == 0 ? a : null;
            case FDIV ->
                hasExactReciprocal((int) k) ? builder.op(Op.FMUL, a, new Constant(Type.F32, 2 * ONE - k)) : null;
            default -> null;
        };
    }

    /** Returns whether a float is a positive power of two whose reciprocal is normal. */
    private static boolean hasExactReciprocal(int bits) {
        return (bits & 0x7F_FFFF) == 0 && bits >> 23 >= 1 && bits >> 23 <= 253;
    }

    /** Turns {@code (x op j) op k} into {@code x op (j op k)}. */
    private static @Nullable Value chained(Builder builder, Op op, Value a, long k) {
        Instruction inner = Nodes.defined(a, op);
        if (inner != null && inner.operand(1) instanceof Constant j) {
            return builder.op(op, inner.operand(0), new Constant(Type.I32, op.apply(j.bits(), k, 0)));
        }
        return null;
    }
}
