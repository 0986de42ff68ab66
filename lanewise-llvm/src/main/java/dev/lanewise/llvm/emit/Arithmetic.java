package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.DOUBLE;
import static dev.lanewise.llvm.assembly.LlvmType.FLOAT;
import static dev.lanewise.llvm.assembly.LlvmType.HALF;
import static dev.lanewise.llvm.assembly.LlvmType.I1;
import static dev.lanewise.llvm.assembly.LlvmType.I16;
import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.I64;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import org.jspecify.annotations.Nullable;

/** The pure operations, on scalars or on vectors. It restates {@link Op#apply}, and is tested against it. */
final class Arithmetic {
    private final FunctionBuilder code;
    private final Masks masks;
    private final boolean hasFma;

    Arithmetic(FunctionBuilder code, Masks masks, boolean hasFma) {
        this.hasFma = hasFma;
        this.code = code;
        this.masks = masks;
    }

    /** Returns the type of a uniform value. */
    static LlvmType scalarType(Type type) {
        return switch (type) {
            case BOOL -> I1;
            case I32 -> I32;
            case I64 -> I64;
            case F32 -> FLOAT;
            case F64 -> DOUBLE;
        };
    }

    Operand apply(Op op, Operand a, Operand b) {
        return apply(op, a, b, b, null);
    }

    /** An operation with fewer operands repeats its last. {@code known} is operand 1, if that is a constant. */
    Operand apply(Op op, Operand a, Operand b, Operand c, @Nullable Constant known) {
        return switch (op) {
            case BAND, IAND, LAND -> code.binary("and", a, b);
            case BOR, IOR, LOR -> code.binary("or", a, b);
            case BXOR, IXOR, LXOR -> code.binary("xor", a, b);
            case BNOT -> code.not(a);
            case BSELECT, ISELECT, LSELECT, FSELECT, DSELECT -> masks.select(a, b, c);
            case IADD, LADD -> code.binary("add", a, b);
            case ISUB, LSUB -> code.binary("sub", a, b);
            case IMUL, LMUL -> code.binary("mul", a, b);
            case IMULHI_S, LMULHI_S -> multiplyHigh("sext", a, b);
            case IMULHI_U, LMULHI_U -> multiplyHigh("zext", a, b);
            case IDIV_S, LDIV_S -> divide(true, false, a, b, known);
            case IDIV_U, LDIV_U -> divide(false, false, a, b, known);
            case IREM_S, LREM_S -> divide(true, true, a, b, known);
            case IREM_U, LREM_U -> divide(false, true, a, b, known);
            case ISHL, LSHL -> shift("shl", a, b, known);
            case ISHR_S, LSHR_S -> shift("ashr", a, b, known);
            case ISHR_U, LSHR_U -> shift("lshr", a, b, known);
            case IMIN_S, LMIN_S -> code.intrinsic("smin", a, b);
            case IMIN_U, LMIN_U -> code.intrinsic("umin", a, b);
            case IMAX_S, LMAX_S -> code.intrinsic("smax", a, b);
            case IMAX_U, LMAX_U -> code.intrinsic("umax", a, b);
            case IABS, LABS -> code.intrinsic("abs", a, I1.constant(0));
            case IPOPCOUNT, LPOPCOUNT -> code.resize(code.intrinsic("ctpop", a), I32);
            case ILEADING_ZEROS, LLEADING_ZEROS -> code.resize(code.intrinsic("ctlz", a, I1.constant(0)), I32);
            case ITRAILING_ZEROS, LTRAILING_ZEROS -> code.resize(code.intrinsic("cttz", a, I1.constant(0)), I32);
            case IREVERSE, LREVERSE -> code.intrinsic("bitreverse", a);
            case IEQ, LEQ -> compare("eq", a, b);
            case INE, LNE -> compare("ne", a, b);
            case ILT_S, LLT_S -> compare("slt", a, b);
            case ILT_U, LLT_U -> compare("ult", a, b);
            case ILE_S, LLE_S -> compare("sle", a, b);
            case ILE_U, LLE_U -> compare("ule", a, b);
            case I_TO_L_S -> code.convert("sext", a, I64);
            case I_TO_L_U -> code.resize(a, I64);
            case LLOW -> code.resize(a, I32);
            case LHIGH -> code.resize(code.binary("lshr", a, 32), I32);
            case LPACK -> code.binary("or", code.resize(a, I64), code.binary("shl", code.resize(b, I64), 32));
            case FADD, DADD -> code.binary("fadd", a, b);
            case FSUB, DSUB -> code.binary("fsub", a, b);
            case FMUL, DMUL -> code.binary("fmul", a, b);
            case FDIV, DDIV -> code.binary("fdiv", a, b);
            case FREM, DREM -> code.binary("frem", a, b);
            case FFMA -> hasFma ? code.intrinsic("fma", a, b, c) : fusedInDoubles(a, b, c);
            case DFMA -> code.intrinsic("fma", a, b, c);
            case FMIN, DMIN -> extreme(true, a, b, known);
            case FMAX, DMAX -> extreme(false, a, b, known);
            case FNEG, DNEG -> code.value(a.type(), "fneg " + a);
            case FABS, DABS -> code.intrinsic("fabs", a);
            case FSQRT, DSQRT -> code.intrinsic("sqrt", a);
            case FFLOOR, DFLOOR -> code.intrinsic("floor", a);
            case FCEIL, DCEIL -> code.intrinsic("ceil", a);
            case FTRUNC, DTRUNC -> code.intrinsic("trunc", a);
            case FROUND_EVEN, DROUND_EVEN -> code.intrinsic("roundeven", a);
            case FLDEXP -> scale(a, b);
            case DLDEXP -> scaleDoubles(a, b);
            case FEQ, DEQ -> compare("oeq", a, b);
            case FNE, DNE -> compare("une", a, b);
            case FLT, DLT -> compare("olt", a, b);
            case FLE, DLE -> compare("ole", a, b);
            case F_TO_BITS, BITS_TO_F, D_TO_BITS, BITS_TO_D -> code.convert("bitcast", a, scalarType(op.result()));
            case F_TO_D -> code.convert("fpext", a, DOUBLE);
            case D_TO_F -> code.convert("fptrunc", a, FLOAT);
            case HALF_TO_F -> code.convert("fpext", code.convert("bitcast", code.resize(a, I16), HALF), FLOAT);
            case F_TO_HALF -> halfBits(a);
            case D_TO_HALF -> halfBits(roundedToOdd(a));
            case FROUND_HALF -> code.convert("fpext", code.convert("fptrunc", a, HALF), FLOAT);
            case I_TO_F_S, L_TO_F_S, L_TO_D_S -> code.convert("sitofp", a, scalarType(op.result()));
            case I_TO_F_U, L_TO_F_U, L_TO_D_U -> code.convert("uitofp", a, scalarType(op.result()));
            case F_TO_I_S, D_TO_I_S, D_TO_L_S -> saturate(true, a, scalarType(op.result()));
            case F_TO_I_U, D_TO_I_U, D_TO_L_U -> saturate(false, a, scalarType(op.result()));
            default -> throw new UnsupportedOperation(op);
        };
    }

    private Operand compare(String predicate, Operand a, Operand b) {
        return masks.of(code.compare(predicate, a, b));
    }

    private Operand multiplyHigh(String extension, Operand a, Operand b) {
        int bits = a.type().bits();
        LlvmType wide = LlvmType.integer(2 * bits);
        Operand product = code.binary("mul", code.convert(extension, a, wide), code.convert(extension, b, wide));
        return code.resize(code.binary("lshr", product, bits), a.type());
    }

    private Operand shift(String opcode, Operand a, Operand count, @Nullable Constant known) {
        int mask = a.type().bits() - 1;
        return known != null
                ? code.binary(opcode, a, known.bits() & mask)
                : code.binary(opcode, a, code.resize(code.binary("and", count, mask), a.type()));
    }

    /** The divisors on which a CPU traps are replaced by 1. Vectors of words divide as doubles, which is exact. */
    private Operand divide(boolean signed, boolean remainder, Operand a, Operand b, @Nullable Constant known) {
        String sign = signed ? "s" : "u";
        if (known != null && known.bits() != 0 && known.bits() != -1) {
            return code.binary(sign + (remainder ? "rem" : "div"), a, b);
        }
        Operand zero = code.compare("eq", b, 0);
        Operand negates = signed ? code.compare("eq", b, -1) : zero;
        Operand divisor = code.select(code.binary("or", zero, negates), b.constant(1), b);
        Operand quotient;
        if (a.type().count() > 0 && a.type().bits() == 32) {
            Operand exact = code.binary(
                    "fdiv", code.convert(sign + "itofp", a, DOUBLE), code.convert(sign + "itofp", divisor, DOUBLE));
            quotient = code.convert("fpto" + sign + "i", exact, I32);
        } else {
            quotient = code.binary(sign + "div", a, divisor);
        }
        Operand result = quotient;
        if (remainder) {
            result = code.binary("sub", a, code.binary("mul", quotient, divisor));
        } else if (signed) {
            result = code.select(negates, code.binary("sub", a.constant(0), a), quotient);
        }
        return code.select(zero, a.constant(-1), result);
    }

    private Operand extreme(boolean least, Operand a, Operand b, @Nullable Constant known) {
        double value = known == null
                ? Double.NaN
                : known.type() == Type.F32
                        ? Float.intBitsToFloat(known.asInt())
                        : Double.longBitsToDouble(known.bits());
        if (!Double.isNaN(value)) {
            // Only zeros can be equal and still differ; the strict form is one instruction.
            String predicate = (least ? "ol" : "og") + (value == 0 ? "e" : "t");
            return code.select(code.compare(predicate, a, b), a, b);
        }
        Operand ordered = code.select(code.compare(least ? "olt" : "ogt", b, a), b, a);
        return code.select(code.compare("uno", a, a), b, ordered);
    }

    /** As {@link dev.lanewise.ir.FusedMultiplyAdd} does it. LLVM would call the C library for each lane. */
    private Operand fusedInDoubles(Operand a, Operand b, Operand c) {
        Operand product = code.binary("fmul", code.convert("fpext", a, DOUBLE), code.convert("fpext", b, DOUBLE));
        Operand addend = code.convert("fpext", c, DOUBLE);
        Operand sum = code.binary("fadd", product, addend);
        Operand part = code.binary("fsub", sum, product);
        Operand error = code.binary(
                "fadd",
                code.binary("fsub", product, code.binary("fsub", sum, part)),
                code.binary("fsub", addend, part));
        Operand bits = code.convert("bitcast", sum, I64);
        Operand tooLarge = code.binary("lshr", code.binary("xor", bits, code.convert("bitcast", error, I64)), 63);
        Operand odd = code.convert("bitcast", code.binary("or", code.binary("sub", bits, tooLarge), 1), DOUBLE);
        return code.convert("fptrunc", code.select(code.compare("one", error, 0), odd, sum), FLOAT);
    }

    /** A double holds the product exactly, so it is rounded once. */
    private Operand scale(Operand a, Operand exponent) {
        Operand bounded = code.intrinsic(
                "smin", code.intrinsic("smax", exponent, exponent.constant(-300)), exponent.constant(300));
        Operand power = code.binary("shl", code.resize(code.add(bounded, Double.MAX_EXPONENT), I64), 52);
        Operand product = code.binary("fmul", code.convert("fpext", a, DOUBLE), code.convert("bitcast", power, DOUBLE));
        return code.convert("fptrunc", product, FLOAT);
    }

    /** LLVM can only call the C library for one lane at a time. */
    private Operand scaleDoubles(Operand a, Operand exponent) {
        if (a.type().count() == 0) {
            return code.call(DOUBLE, "llvm.ldexp.f64.i32", a, exponent);
        }
        Operand[] lanes = new Operand[a.type().count()];
        for (int lane = 0; lane < lanes.length; lane++) {
            lanes[lane] = code.splat(scaleDoubles(code.extract(a, lane), code.extract(exponent, lane)), 1);
        }
        return code.concatenate(lanes);
    }

    private Operand halfBits(Operand a) {
        return code.resize(code.convert("bitcast", code.convert("fptrunc", a, HALF), I16), I32);
    }

    /** Keeps a trace of the bits it drops, so that rounding again gives what rounding once would. */
    private Operand roundedToOdd(Operand a) {
        Operand near = code.convert("fptrunc", a, FLOAT);
        Operand back = code.convert("fpext", near, DOUBLE);
        Operand bits = code.convert("bitcast", near, I32);
        Operand above = code.compare("ogt", code.intrinsic("fabs", back), code.intrinsic("fabs", a));
        Operand truncated = code.binary("sub", bits, code.resize(above, I32));
        Operand odd = code.binary("or", truncated, code.resize(code.compare("one", back, a), I32));
        return code.convert("bitcast", odd, FLOAT);
    }

    /** LLVM's own saturating conversions go one lane at a time. */
    private Operand saturate(boolean signed, Operand a, LlvmType element) {
        LlvmType type = a.type().of(element);
        int bits = element.bits() - (signed ? 1 : 0);
        Operand lowest = a.type().number(signed ? -Math.scalb(1.0, bits) : 0);
        Operand raised = code.select(code.compare("ogt", a, lowest), a, lowest);
        Operand converted = code.convert(signed ? "fptosi" : "fptoui", raised, element);
        Operand greatest = type.constant(signed ? (1L << bits) - 1 : -1);
        Operand result =
                code.select(code.compare("oge", a, a.type().number(Math.scalb(1.0, bits))), greatest, converted);
        return signed ? code.select(code.compare("uno", a, a), type.constant(0), result) : result;
    }
}
