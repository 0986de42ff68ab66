package dev.lanewise.ir;

/** The meaning of the float operations and conversions. They round to nearest even; conversions to integers saturate. */
final class FloatOps {
    private FloatOps() {}

    static long apply(Op op, long a, long b, long c) {
        float x = Float.intBitsToFloat((int) a);
        float y = Float.intBitsToFloat((int) b);
        return switch (op) {
            case FADD -> bits(x + y);
            case FSUB -> bits(x - y);
            case FMUL -> bits(x * y);
            case FDIV -> bits(x / y);
            case FREM -> bits(x % y);
            case FFMA -> bits(FusedMultiplyAdd.of(x, y, Float.intBitsToFloat((int) c)));
            case FMIN -> y < x || Float.isNaN(x) ? b : a;
            case FMAX -> x < y || Float.isNaN(x) ? b : a;
            case FNEG -> (int) a ^ Integer.MIN_VALUE;
            case FABS -> (int) a & Integer.MAX_VALUE;
            case FSQRT -> rounded(Math.sqrt(x));
            case FFLOOR -> rounded(Math.floor(x));
            case FCEIL -> rounded(Math.ceil(x));
            case FTRUNC -> rounded(truncate(x));
            case FROUND_EVEN -> rounded(Math.rint(x));
            case FLDEXP -> bits(Math.scalb(x, (int) b));
            case FEQ -> x == y ? 1 : 0;
            case FNE -> x != y ? 1 : 0;
            case FLT -> x < y ? 1 : 0;
            case FLE -> x <= y ? 1 : 0;
            case FSELECT, DSELECT -> a != 0 ? b : c;
            case F_TO_BITS, BITS_TO_F, D_TO_BITS, BITS_TO_D -> a;
            case F_TO_D -> bits((double) x);
            case HALF_TO_F -> bits(Float.float16ToFloat((short) a));
            case F_TO_HALF -> Float.floatToFloat16(x) & 0xFFFF;
            case FROUND_HALF -> bits(Float.float16ToFloat(Float.floatToFloat16(x)));
            case I_TO_F_S, L_TO_F_S -> bits((float) a);
            case I_TO_F_U -> bits((float) (a & 0xFFFF_FFFFL));
            case L_TO_F_U -> bits(a >= 0 ? (float) a : 2 * (float) halved(a));
            case L_TO_D_S -> bits((double) a);
            case L_TO_D_U -> bits(a >= 0 ? (double) a : 2 * (double) halved(a));
            case F_TO_I_S -> (int) x;
            case F_TO_I_U -> unsignedWord(x);
            default -> op.operands().get(0) == Type.F64 ? twice(op, a, b, c) : Transcendentals.evaluate(op, a, b);
        };
    }

    private static long twice(Op op, long a, long b, long c) {
        double x = Double.longBitsToDouble(a);
        double y = Double.longBitsToDouble(b);
        return switch (op) {
            case DADD -> bits(x + y);
            case DSUB -> bits(x - y);
            case DMUL -> bits(x * y);
            case DDIV -> bits(x / y);
            case DREM -> bits(x % y);
            case DFMA -> bits(FusedMultiplyAdd.of(x, y, Double.longBitsToDouble(c)));
            case DMIN -> y < x || Double.isNaN(x) ? b : a;
            case DMAX -> x < y || Double.isNaN(x) ? b : a;
            case DNEG -> a ^ Long.MIN_VALUE;
            case DABS -> a & Long.MAX_VALUE;
            case DSQRT -> bits(Math.sqrt(x));
            case DFLOOR -> bits(Math.floor(x));
            case DCEIL -> bits(Math.ceil(x));
            case DTRUNC -> bits(truncate(x));
            case DROUND_EVEN -> bits(Math.rint(x));
            case DLDEXP -> bits(Math.scalb(x, (int) b));
            case DEQ -> x == y ? 1 : 0;
            case DNE -> x != y ? 1 : 0;
            case DLT -> x < y ? 1 : 0;
            case DLE -> x <= y ? 1 : 0;
            case D_TO_F -> rounded(x);
            case D_TO_HALF -> Float.floatToFloat16(roundedToOdd(x)) & 0xFFFF;
            case D_TO_I_S -> (int) x;
            case D_TO_I_U -> unsignedWord(x);
            case D_TO_L_S -> (long) x;
            case D_TO_L_U ->
                x < 0x1p63 ? Math.max(0, (long) x) : Double.isNaN(x) ? 0 : (long) (x - 0x1p63) | Long.MIN_VALUE;
            default -> throw new IllegalArgumentException(op + " is no double operation");
        };
    }

    /** Keeps a trace of the bits it drops, so that rounding again gives what rounding once would. */
    private static float roundedToOdd(double x) {
        float near = (float) x;
        int bits = Float.floatToRawIntBits(near);
        if (near == x || Double.isNaN(x) || (bits & 1) != 0) {
            return near;
        }
        return Float.intBitsToFloat(Math.abs(near) > Math.abs(x) ? bits - 1 : bits + 1);
    }

    /** Halves an unsigned number, keeping the lost bit for rounding. */
    private static long halved(long unsigned) {
        return (unsigned >>> 1) | (unsigned & 1);
    }

    private static double truncate(double x) {
        return x < 0 ? Math.ceil(x) : Math.floor(x);
    }

    private static long unsignedWord(double x) {
        return (int) Math.clamp((long) x, 0, 0xFFFF_FFFFL);
    }

    private static long rounded(double x) {
        return bits((float) x);
    }

    private static long bits(float x) {
        return Float.floatToRawIntBits(x);
    }

    private static long bits(double x) {
        return Double.doubleToRawLongBits(x);
    }
}
