package dev.lanewise.lower.number;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.CooperativeMatrixType;
import dev.lanewise.spirv.SpirvType.IntType;
import dev.lanewise.spirv.SpirvType.MatrixType;
import dev.lanewise.spirv.SpirvType.VectorType;

/** Emits arithmetic on integers of one width. Narrow ones are held zero-extended in a word. */
public record Ints(Context context, int bits) {
    /** Returns the arithmetic of an integer type, or of a vector's components. */
    public static Ints of(Context context, SpirvType type) {
        if (!(scalarOf(type) instanceof IntType integer)) {
            throw context.invalid("needs an integer");
        }
        int bits = integer.bits();
        if (bits != 8 && bits != 16 && bits != 32 && bits != 64) {
            throw context.unsupported("integers of " + Integer.toUnsignedString(bits) + " bits");
        }
        return new Ints(context, bits);
    }

    public static Ints ofValue(Context context, int id) {
        return of(context, context.module().typeOf(id));
    }

    /** Returns the component of a vector or matrix, or else the type itself. */
    public static SpirvType scalarOf(SpirvType type) {
        if (type instanceof CooperativeMatrixType matrix) {
            return matrix.component();
        }
        SpirvType column = type instanceof MatrixType matrix ? matrix.column() : type;
        return column instanceof VectorType vector ? vector.component() : column;
    }

    public static long mask(int bits) {
        return -1L >>> (64 - bits);
    }

    public static long signExtend(long value, int bits) {
        return value << (64 - bits) >> (64 - bits);
    }

    public Type type() {
        return bits == 64 ? Type.I64 : Type.I32;
    }

    /** Returns the width of the type that holds these integers. */
    public int held() {
        return Math.max(bits, 32);
    }

    public Constant constant(long value) {
        return new Constant(type(), value & mask(bits));
    }

    /** Returns the least signed number. */
    public Constant least() {
        return constant(1L << (bits - 1));
    }

    /** Returns the greatest signed number. */
    public Constant greatest() {
        return constant(mask(bits) >>> 1);
    }

    /** Applies a word's operation, or its 64-bit twin. The result may have bits above a narrow width. */
    public Value op(Op word, Value... operands) {
        return context.op(pick(word), operands);
    }

    public Op pick(Op word) {
        return bits < 64 ? word : twin(word);
    }

    /** Drops the bits above the width. */
    public Value wrap(Value value) {
        return bits < 32 ? context.op(Op.IAND, value, constant(-1)) : value;
    }

    /** Extends the sign through the word. */
    public Value signed(Value value) {
        if (bits >= 32) {
            return value;
        }
        Constant shift = Constant.i32(32 - bits);
        return context.op(Op.ISHR_S, context.op(Op.ISHL, value, shift), shift);
    }

    /** Applies an operation that reads both operands as signed, and gives an integer. */
    public Value signedOp(Op word, Value a, Value b) {
        return wrap(op(word, signed(a), signed(b)));
    }

    public Value saturatingAdd(Value a, Value b, boolean signed) {
        Value sum = wrap(op(Op.IADD, a, b));
        Value overflow =
                signed ? negative(op(Op.IAND, op(Op.IXOR, sum, a), op(Op.IXOR, sum, b))) : op(Op.ILT_U, sum, a);
        Value limit = signed ? context.select(negative(a), least(), greatest()) : constant(-1);
        return context.select(overflow, limit, sum);
    }

    public Value negative(Value value) {
        return op(Op.ILT_S, signed(value), constant(0));
    }

    /** Converts an integer of another width to this one. */
    public Value convert(Ints from, Value value, boolean signed) {
        Value extended = signed && from.bits < bits ? from.signed(value) : value;
        if (bits == 64) {
            return from.bits == 64 ? value : context.op(signed ? Op.I_TO_L_S : Op.I_TO_L_U, extended);
        }
        return !signed && from.bits <= bits ? value : wrap(from.bits == 64 ? context.op(Op.LLOW, value) : extended);
    }

    /** Converts an unsigned word to this width. */
    public Value fromWord(Value word) {
        return convert(new Ints(context, 32), word, false);
    }

    /** Converts to a word; a 64-bit number saturates in a signed word's range. */
    public Value toWord(Value value, boolean signed) {
        if (value.type() != type()) {
            throw context.invalid("needs an integer");
        }
        if (bits < 64) {
            return signed ? signed(value) : value;
        }
        Value below = context.op(signed ? Op.LMIN_S : Op.LMIN_U, value, Constant.i64(Integer.MAX_VALUE));
        return context.op(Op.LLOW, context.op(Op.LMAX_S, below, Constant.i64(Integer.MIN_VALUE)));
    }

    private static Op twin(Op word) {
        return switch (word) {
            case IADD -> Op.LADD;
            case ISUB -> Op.LSUB;
            case IMUL -> Op.LMUL;
            case IMULHI_S -> Op.LMULHI_S;
            case IMULHI_U -> Op.LMULHI_U;
            case IDIV_S -> Op.LDIV_S;
            case IDIV_U -> Op.LDIV_U;
            case IREM_S -> Op.LREM_S;
            case IREM_U -> Op.LREM_U;
            case IAND -> Op.LAND;
            case IOR -> Op.LOR;
            case IXOR -> Op.LXOR;
            case ISHL -> Op.LSHL;
            case ISHR_S -> Op.LSHR_S;
            case ISHR_U -> Op.LSHR_U;
            case IMIN_S -> Op.LMIN_S;
            case IMIN_U -> Op.LMIN_U;
            case IMAX_S -> Op.LMAX_S;
            case IMAX_U -> Op.LMAX_U;
            case IABS -> Op.LABS;
            case IPOPCOUNT -> Op.LPOPCOUNT;
            case ILEADING_ZEROS -> Op.LLEADING_ZEROS;
            case ITRAILING_ZEROS -> Op.LTRAILING_ZEROS;
            case IREVERSE -> Op.LREVERSE;
            case IEQ -> Op.LEQ;
            case INE -> Op.LNE;
            case ILT_S -> Op.LLT_S;
            case ILT_U -> Op.LLT_U;
            case ILE_S -> Op.LLE_S;
            case ILE_U -> Op.LLE_U;
            default -> throw new IllegalArgumentException(word + " has no 64-bit twin");
        };
    }
}
