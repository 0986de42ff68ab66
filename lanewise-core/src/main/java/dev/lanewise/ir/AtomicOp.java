package dev.lanewise.ir;

/** How an atomic combines memory with its operand. */
public enum AtomicOp {
    LOAD,
    STORE,
    EXCHANGE,
    COMPARE_EXCHANGE,
    ADD,
    SMIN,
    UMIN,
    SMAX,
    UMAX,
    AND,
    OR,
    XOR,
    FADD,
    FMIN,
    FMAX;

    /** Returns what memory holds afterwards. Values of 4 bytes are sign-extended; only floats may have 2. */
    public long apply(int width, long old, long operand, long comparator) {
        return switch (this) {
            case LOAD -> old;
            case STORE, EXCHANGE -> operand;
            case COMPARE_EXCHANGE -> old == comparator ? operand : old;
            case ADD -> old + operand;
            case SMIN -> Math.min(old, operand);
            case UMIN -> Long.compareUnsigned(old, operand) < 0 ? old : operand;
            case SMAX -> Math.max(old, operand);
            case UMAX -> Long.compareUnsigned(old, operand) > 0 ? old : operand;
            case AND -> old & operand;
            case OR -> old | operand;
            case XOR -> old ^ operand;
            case FADD -> floating(width, Op.FADD, Op.DADD, old, operand);
            case FMIN -> floating(width, Op.FMIN, Op.DMIN, old, operand);
            case FMAX -> floating(width, Op.FMAX, Op.DMAX, old, operand);
        };
    }

    private static long floating(int width, Op single, Op twice, long a, long b) {
        if (width == 2) {
            long wide = single.apply(Op.HALF_TO_F.apply(a, 0, 0), Op.HALF_TO_F.apply(b, 0, 0), 0);
            return Op.F_TO_HALF.apply(wide, 0, 0);
        }
        return (width == 4 ? single : twice).apply(a, b, 0);
    }
}
