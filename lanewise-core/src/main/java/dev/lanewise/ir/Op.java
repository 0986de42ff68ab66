package dev.lanewise.ir;

import static dev.lanewise.ir.Type.BOOL;
import static dev.lanewise.ir.Type.F32;
import static dev.lanewise.ir.Type.F64;
import static dev.lanewise.ir.Type.I32;
import static dev.lanewise.ir.Type.I64;

import java.util.List;

/**
 * The pure operations on scalars. A prefix gives the type: B, I, L, F and D for {@code BOOL}, {@code I32}, {@code I64},
 * {@code F32} and {@code F64}. {@link IntegerOps} and {@link FloatOps} define them, also where SPIR-V does not.
 */
public enum Op implements Operation {
    BAND(BOOL, BOOL, BOOL),
    BOR(BOOL, BOOL, BOOL),
    BXOR(BOOL, BOOL, BOOL),
    BNOT(BOOL, BOOL),
    BSELECT(BOOL, BOOL, BOOL, BOOL),

    IADD(I32, I32, I32),
    ISUB(I32, I32, I32),
    IMUL(I32, I32, I32),
    IMULHI_S(I32, I32, I32),
    IMULHI_U(I32, I32, I32),
    IDIV_S(I32, I32, I32),
    IDIV_U(I32, I32, I32),
    IREM_S(I32, I32, I32),
    IREM_U(I32, I32, I32),
    IAND(I32, I32, I32),
    IOR(I32, I32, I32),
    IXOR(I32, I32, I32),
    ISHL(I32, I32, I32),
    ISHR_S(I32, I32, I32),
    ISHR_U(I32, I32, I32),
    IMIN_S(I32, I32, I32),
    IMIN_U(I32, I32, I32),
    IMAX_S(I32, I32, I32),
    IMAX_U(I32, I32, I32),
    IABS(I32, I32),
    IPOPCOUNT(I32, I32),
    ILEADING_ZEROS(I32, I32),
    ITRAILING_ZEROS(I32, I32),
    IREVERSE(I32, I32),
    IEQ(BOOL, I32, I32),
    INE(BOOL, I32, I32),
    ILT_S(BOOL, I32, I32),
    ILT_U(BOOL, I32, I32),
    ILE_S(BOOL, I32, I32),
    ILE_U(BOOL, I32, I32),
    ISELECT(I32, BOOL, I32, I32),

    LADD(I64, I64, I64),
    LSUB(I64, I64, I64),
    LMUL(I64, I64, I64),
    LMULHI_S(I64, I64, I64),
    LMULHI_U(I64, I64, I64),
    LDIV_S(I64, I64, I64),
    LDIV_U(I64, I64, I64),
    LREM_S(I64, I64, I64),
    LREM_U(I64, I64, I64),
    LAND(I64, I64, I64),
    LOR(I64, I64, I64),
    LXOR(I64, I64, I64),
    LSHL(I64, I64, I32),
    LSHR_S(I64, I64, I32),
    LSHR_U(I64, I64, I32),
    LMIN_S(I64, I64, I64),
    LMIN_U(I64, I64, I64),
    LMAX_S(I64, I64, I64),
    LMAX_U(I64, I64, I64),
    LABS(I64, I64),
    LPOPCOUNT(I32, I64),
    LLEADING_ZEROS(I32, I64),
    LTRAILING_ZEROS(I32, I64),
    LREVERSE(I64, I64),
    LEQ(BOOL, I64, I64),
    LNE(BOOL, I64, I64),
    LLT_S(BOOL, I64, I64),
    LLT_U(BOOL, I64, I64),
    LLE_S(BOOL, I64, I64),
    LLE_U(BOOL, I64, I64),
    LSELECT(I64, BOOL, I64, I64),
    I_TO_L_S(I64, I32),
    I_TO_L_U(I64, I32),
    LLOW(I32, I64),
    LHIGH(I32, I64),
    /** Joins a low and a high word. */
    LPACK(I64, I32, I32),

    FADD(F32, F32, F32),
    FSUB(F32, F32, F32),
    FMUL(F32, F32, F32),
    FDIV(F32, F32, F32),
    /** The remainder with the sign of the dividend. */
    FREM(F32, F32, F32),
    /** Rounds once. */
    FFMA(F32, F32, F32, F32),
    /** Gives the other operand where one is NaN, as does {@link #FMAX}. */
    FMIN(F32, F32, F32),
    FMAX(F32, F32, F32),
    FNEG(F32, F32),
    FABS(F32, F32),
    FSQRT(F32, F32),
    FFLOOR(F32, F32),
    FCEIL(F32, F32),
    FTRUNC(F32, F32),
    FROUND_EVEN(F32, F32),
    FLDEXP(F32, F32, I32),
    FSIN(F32, F32),
    FCOS(F32, F32),
    FTAN(F32, F32),
    FASIN(F32, F32),
    FACOS(F32, F32),
    FATAN(F32, F32),
    FATAN2(F32, F32, F32),
    FSINH(F32, F32),
    FCOSH(F32, F32),
    FTANH(F32, F32),
    FASINH(F32, F32),
    FACOSH(F32, F32),
    FATANH(F32, F32),
    FEXP(F32, F32),
    FEXP2(F32, F32),
    FLOG(F32, F32),
    FLOG2(F32, F32),
    FPOW(F32, F32, F32),
    FEQ(BOOL, F32, F32),
    /** True where an operand is NaN; the other comparisons are false there. */
    FNE(BOOL, F32, F32),
    FLT(BOOL, F32, F32),
    FLE(BOOL, F32, F32),
    FSELECT(F32, BOOL, F32, F32),

    DADD(F64, F64, F64),
    DSUB(F64, F64, F64),
    DMUL(F64, F64, F64),
    DDIV(F64, F64, F64),
    DREM(F64, F64, F64),
    DFMA(F64, F64, F64, F64),
    DMIN(F64, F64, F64),
    DMAX(F64, F64, F64),
    DNEG(F64, F64),
    DABS(F64, F64),
    DSQRT(F64, F64),
    DFLOOR(F64, F64),
    DCEIL(F64, F64),
    DTRUNC(F64, F64),
    DROUND_EVEN(F64, F64),
    DLDEXP(F64, F64, I32),
    DEQ(BOOL, F64, F64),
    DNE(BOOL, F64, F64),
    DLT(BOOL, F64, F64),
    DLE(BOOL, F64, F64),
    DSELECT(F64, BOOL, F64, F64),

    F_TO_BITS(I32, F32),
    BITS_TO_F(F32, I32),
    D_TO_BITS(I64, F64),
    BITS_TO_D(F64, I64),
    F_TO_D(F64, F32),
    D_TO_F(F32, F64),
    HALF_TO_F(F32, I32),
    F_TO_HALF(I32, F32),
    D_TO_HALF(I32, F64),
    /** Rounds to the nearest half float and stays an {@code F32}. */
    FROUND_HALF(F32, F32),
    I_TO_F_S(F32, I32),
    I_TO_F_U(F32, I32),
    L_TO_F_S(F32, I64),
    L_TO_F_U(F32, I64),
    L_TO_D_S(F64, I64),
    L_TO_D_U(F64, I64),
    F_TO_I_S(I32, F32),
    F_TO_I_U(I32, F32),
    D_TO_I_S(I32, F64),
    D_TO_I_U(I32, F64),
    D_TO_L_S(I64, F64),
    D_TO_L_U(I64, F64);

    private final Type result;
    private final List<Type> operands;

    Op(Type result, Type... operands) {
        this.result = result;
        this.operands = List.of(operands);
    }

    /** Returns the operation that gives operand 1 where operand 0 is true, else operand 2. */
    public static Op select(Type type) {
        return switch (type) {
            case BOOL -> BSELECT;
            case I32 -> ISELECT;
            case I64 -> LSELECT;
            case F32 -> FSELECT;
            case F64 -> DSELECT;
        };
    }

    public Type result() {
        return result;
    }

    public List<Type> operands() {
        return operands;
    }

    public boolean isSelect() {
        return this == select(result);
    }

    @Override
    public Effect effect() {
        return Effect.PURE;
    }

    /** Computes one lane, on bits in the form of {@link Constant#bits}. Operands past the last are ignored. */
    public long apply(long a, long b, long c) {
        return ordinal() < FADD.ordinal() ? IntegerOps.apply(this, a, b, c) : FloatOps.apply(this, a, b, c);
    }
}
