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
    /** Rounds towards zero. */
    FADD_RTZ,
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
            case FADD_RTZ -> truncatedSum(width, old, operand);
            case FMIN -> floating(width, Op.FMIN, Op.DMIN, old, operand);
            case FMAX -> floating(width, Op.FMAX, Op.DMAX, old, operand);
        };
    }

    /** Steps the nearest sum towards zero where it lies beyond the exact one. */
    private static long truncatedSum(int width, long a, long b) {
        long nearest = floating(width, Op.FADD, Op.DADD, a, b);
        double x = real(width, a);
        double y = real(width, b);
        double got = real(width, nearest);
        if (!Double.isFinite(x) || !Double.isFinite(y)) {
            return nearest;
        }
        double sum = x + y;
        // What the sum lacks, by Dekker's two-sum. A narrower sum is so close to it that their difference is exact.
        double error = Math.abs(x) >= Math.abs(y) ? y - (sum - x) : x - (sum - y);
        boolean beyond = Double.isInfinite(got) || Math.signum(got) * ((got - sum) - error) > 0;
        return beyond ? nearest - 1 : nearest;
    }

    private static double real(int width, long bits) {
        return width == 2
                ? Float.float16ToFloat((short) bits)
                : width == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }

    private static long floating(int width, Op single, Op twice, long a, long b) {
        if (width == 2) {
            long wide = single.apply(Op.HALF_TO_F.apply(a, 0, 0), Op.HALF_TO_F.apply(b, 0, 0), 0);
            return Op.F_TO_HALF.apply(wide, 0, 0);
        }
        return (width == 4 ? single : twice).apply(a, b, 0);
    }
}
