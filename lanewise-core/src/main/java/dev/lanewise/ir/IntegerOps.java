package dev.lanewise.ir;

/** The meaning of the boolean and integer operations. Shift counts wrap; dividing by zero gives all ones. */
final class IntegerOps {
    private IntegerOps() {}

    // Sign-extended words order, combine bitwise and select just as 64-bit values do, so they share those cases.
    static long apply(Op op, long a, long b, long c) {
        int x = (int) a;
        int y = (int) b;
        return switch (op) {
            case BAND, IAND, LAND -> a & b;
            case BOR, IOR, LOR -> a | b;
            case BXOR, IXOR, LXOR -> a ^ b;
            case BNOT -> a ^ 1;
            case BSELECT, ISELECT, LSELECT -> a != 0 ? b : c;
            case IMIN_S, LMIN_S -> Math.min(a, b);
            case IMAX_S, LMAX_S -> Math.max(a, b);
            case IMIN_U, LMIN_U -> Long.compareUnsigned(a, b) < 0 ? a : b;
            case IMAX_U, LMAX_U -> Long.compareUnsigned(a, b) > 0 ? a : b;
            case IEQ, LEQ -> a == b ? 1 : 0;
            case INE, LNE -> a != b ? 1 : 0;
            case ILT_S, LLT_S -> a < b ? 1 : 0;
            case ILE_S, LLE_S -> a <= b ? 1 : 0;
            case ILT_U, LLT_U -> Long.compareUnsigned(a, b) < 0 ? 1 : 0;
            case ILE_U, LLE_U -> Long.compareUnsigned(a, b) <= 0 ? 1 : 0;
            case IADD -> (int) (a + b);
            case ISUB -> (int) (a - b);
            case IMUL -> (int) (a * b);
            case IMULHI_S -> (a * b) >> 32;
            case IMULHI_U -> (Integer.toUnsignedLong(x) * Integer.toUnsignedLong(y)) >> 32;
            case IDIV_S -> y == 0 ? -1 : x / y;
            case IDIV_U -> y == 0 ? -1 : Integer.divideUnsigned(x, y);
            case IREM_S -> y == 0 ? -1 : x % y;
            case IREM_U -> y == 0 ? -1 : Integer.remainderUnsigned(x, y);
            case ISHL -> (int) (a << (y & 31));
            case ISHR_S -> x >> y;
            case ISHR_U -> x >>> y;
            case IABS -> Math.abs(x);
            case IPOPCOUNT -> Integer.bitCount(x);
            case ILEADING_ZEROS -> Integer.numberOfLeadingZeros(x);
            case ITRAILING_ZEROS -> Integer.numberOfTrailingZeros(x);
            case IREVERSE -> Integer.reverse(x);
            case LADD -> a + b;
            case LSUB -> a - b;
            case LMUL -> a * b;
            case LMULHI_S -> Math.multiplyHigh(a, b);
            case LMULHI_U -> Math.unsignedMultiplyHigh(a, b);
            case LDIV_S -> b == 0 ? -1 : a / b;
            case LDIV_U -> b == 0 ? -1 : Long.divideUnsigned(a, b);
            case LREM_S -> b == 0 ? -1 : a % b;
            case LREM_U -> b == 0 ? -1 : Long.remainderUnsigned(a, b);
            case LSHL -> a << y;
            case LSHR_S -> a >> y;
            case LSHR_U -> a >>> y;
            case LABS -> Math.abs(a);
            case LPOPCOUNT -> Long.bitCount(a);
            case LLEADING_ZEROS -> Long.numberOfLeadingZeros(a);
            case LTRAILING_ZEROS -> Long.numberOfTrailingZeros(a);
            case LREVERSE -> Long.reverse(a);
            case I_TO_L_S, LLOW -> x;
            case I_TO_L_U -> Integer.toUnsignedLong(x);
            case LHIGH -> a >> 32;
            case LPACK -> Integer.toUnsignedLong(x) | (b << 32);
            default -> throw new IllegalArgumentException(op + " is no integer operation");
        };
    }
}
