package dev.lanewise.jit;

import static dev.lanewise.jit.Species.FLOATS;
import static dev.lanewise.jit.Species.INTS;
import static dev.lanewise.jit.Species.LONGS;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the pure operations that the Vector API has. Booleans are masks of the integer species. */
final class VectorOps {
    private final VectorApi api;
    private final Consumer<Value> push;

    /** {@code push} puts a value's vector or mask on the stack. */
    VectorOps(VectorApi api, Consumer<Value> push) {
        this.api = api;
        this.push = push;
    }

    static boolean has(Op op) {
        return switch (op) {
            case BNOT, BSELECT, ISELECT, FSELECT, F_TO_BITS, BITS_TO_F, IMULHI_U -> true;
            default -> operator(op) != null;
        };
    }

    /** Returns about how long an operation's result takes. */
    static int cycles(Op op) {
        return switch (op) {
            case F_TO_BITS, BITS_TO_F -> 0;
            case FADD, FSUB, FMUL, FFMA, I_TO_F_S, F_TO_I_S -> 4;
            case IMUL -> 6;
            case FDIV, FSQRT, IMULHI_U -> 12;
            default -> 1;
        };
    }

    private static @Nullable Operator operator(Op op) {
        return switch (op) {
            case IADD, FADD -> Operator.ADD;
            case ISUB, FSUB -> Operator.SUB;
            case IMUL, FMUL -> Operator.MUL;
            case FDIV -> Operator.DIV;
            case IAND, BAND -> Operator.AND;
            case IOR, BOR -> Operator.OR;
            case IXOR, BXOR -> Operator.XOR;
            case ISHL -> Operator.LSHL;
            case ISHR_S -> Operator.ASHR;
            case ISHR_U -> Operator.LSHR;
            case IMIN_S -> Operator.MIN;
            case IMAX_S -> Operator.MAX;
            case IMIN_U -> Operator.UMIN;
            case IMAX_U -> Operator.UMAX;
            case IABS, FABS -> Operator.ABS;
            case FNEG -> Operator.NEG;
            case FSQRT -> Operator.SQRT;
            case IPOPCOUNT -> Operator.BIT_COUNT;
            case ILEADING_ZEROS -> Operator.LEADING_ZEROS_COUNT;
            case ITRAILING_ZEROS -> Operator.TRAILING_ZEROS_COUNT;
            case IREVERSE -> Operator.REVERSE;
            case FFMA -> Operator.FMA;
            case IEQ, FEQ -> Operator.EQ;
            case INE, FNE -> Operator.NE;
            case ILT_S, FLT -> Operator.LT;
            case ILE_S, FLE -> Operator.LE;
            case ILT_U -> Operator.ULT;
            case ILE_U -> Operator.ULE;
            case I_TO_F_S -> Operator.I2F;
            case F_TO_I_S -> Operator.F2I;
            default -> null;
        };
    }

    /** Leaves an operation's result on the stack. */
    void write(Op op, List<Value> operands) {
        Runnable[] in = new Runnable[operands.size()];
        Arrays.setAll(in, n -> (Runnable) () -> push.accept(operands.get(n)));
        Species from = Species.of(operands.getFirst().type());
        switch (op) {
            case BNOT -> api.logic(Operator.XOR, in[0], api::allLanes);
            case BSELECT -> {
                Runnable differences = () -> api.logic(Operator.XOR, in[1], in[2]);
                api.logic(Operator.XOR, () -> api.logic(Operator.AND, differences, in[0]), in[2]);
            }
            case ISELECT -> api.blend(INTS, in[2], in[1], in[0]);
            case FSELECT -> api.blend(FLOATS, in[2], in[1], () -> api.castMask(INTS, FLOATS, in[0]));
            case F_TO_BITS, BITS_TO_F -> api.reinterpret(from, Species.of(op.result()), in[0]);
            case IMULHI_U -> multiplyHigh(in[0], in[1]);
            default -> apply(op, Objects.requireNonNull(operator(op)), operands.getLast(), in);
        }
    }

    private void apply(Op op, Operator operator, Value last, Runnable[] in) {
        Species species = Species.of(last.type());
        if (last.type() == Type.BOOL) {
            api.logic(operator, in[0], in[1]);
        } else if (operator == Operator.I2F || operator == Operator.F2I) {
            api.convert(operator, species, Species.of(op.result()), in[0]);
        } else if (operator.shifts() && last instanceof Constant count) {
            api.shift(species, operator, in[0], () -> api.code.loadConstant(count.asInt() & 31));
        } else if (operator.compares() && species == FLOATS) {
            api.castMask(FLOATS, INTS, () -> api.lanewise(species, operator, in));
        } else {
            api.lanewise(species, operator, in);
        }
    }

    /** Multiplies the even and the odd lanes as 64-bit lanes, and puts the upper halves together. */
    private void multiplyHigh(Runnable a, Runnable b) {
        Runnable even = upper(product(kept(longs(a), 0xFFFF_FFFFL), kept(longs(b), 0xFFFF_FFFFL)));
        Runnable odd = kept(product(upper(longs(a)), upper(longs(b))), 0xFFFF_FFFF_0000_0000L);
        api.reinterpret(LONGS, INTS, () -> api.lanewise(LONGS, Operator.OR, even, odd));
    }

    private Runnable longs(Runnable ints) {
        return () -> api.reinterpret(INTS, LONGS, ints);
    }

    private Runnable product(Runnable a, Runnable b) {
        return () -> api.lanewise(LONGS, Operator.MUL, a, b);
    }

    private Runnable upper(Runnable longs) {
        return () -> api.shift(LONGS, Operator.LSHR, longs, () -> api.code.loadConstant(32));
    }

    private Runnable kept(Runnable longs, long bits) {
        return () ->
                api.lanewise(LONGS, Operator.AND, longs, () -> api.broadcast(LONGS, () -> api.code.loadConstant(bits)));
    }
}
