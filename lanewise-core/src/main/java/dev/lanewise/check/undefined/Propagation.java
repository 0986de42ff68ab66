package dev.lanewise.check.undefined;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.List;

/** How undefined values pass through a pure operation. Where a defined operand settles the result, it is defined. */
final class Propagation {
    private final Builder out;
    private final Op op;
    private final List<Value> values;
    private final List<Shadow> shadows;
    private final boolean wide;
    private Value number = Constant.ZERO;
    private boolean partial;

    private Propagation(Builder out, Op op, List<Value> values, List<Shadow> shadows) {
        this.out = out;
        this.op = op;
        this.values = values;
        this.shadows = shadows;
        this.wide = values.getFirst().type().width() == 8;
        for (Shadow shadow : shadows) {
            number = Shadow.either(out, number, shadow.number());
            partial |= shadow.mask() != null;
        }
    }

    static Shadow of(Builder out, Op op, List<Value> values, List<Shadow> shadows) {
        Propagation propagation = new Propagation(out, op, values, shadows);
        return propagation.number.equals(Constant.ZERO) ? Shadow.DEFINED : propagation.result();
    }

    /** Returns whether an operation can define some bits of an undefined value. */
    static boolean splitsBits(Op op) {
        return switch (op) {
            case IAND, IOR, ISHL, ISHR_S, ISHR_U, LAND, LOR, LSHL, LSHR_S, LSHR_U, LPACK, I_TO_L_U, F_TO_HALF -> true;
            default -> false;
        };
    }

    /** Returns whether an operation's result may be defined in the bits where its operands are. */
    static boolean keepsBits(Op op) {
        return switch (op) {
            case IXOR, LXOR, LLOW, LHIGH, F_TO_BITS, BITS_TO_F, D_TO_BITS, BITS_TO_D -> true;
            default -> op.isSelect() && op != Op.BSELECT;
        };
    }

    private Shadow result() {
        if (op.isSelect()) {
            return select();
        }
        if (keepsBits(op) && !partial) {
            return Shadow.whole(number);
        }
        return switch (op) {
            case BAND, BOR -> settledBy(Constant.of(op == Op.BOR));
            case IMUL, LMUL -> settledBy(new Constant(op.result(), 0));
            case IEQ, INE, LEQ, LNE -> partial ? equality() : Shadow.whole(number);
            case IAND, LAND -> masked(and(or(bits(0), bits(1)), and(or(value(0), bits(0)), or(value(1), bits(1)))));
            case IOR, LOR ->
                masked(and(or(bits(0), bits(1)), and(or(not(value(0)), bits(0)), or(not(value(1)), bits(1)))));
            case IXOR, LXOR -> new Shadow(number, or(bits(0), bits(1)));
            case ISHL, ISHR_S, ISHR_U, LSHL, LSHR_S, LSHR_U ->
                masked(out.select(shadows.get(1).undefined(out), ones(), out.op(op, bits(0), value(1))));
            case LLOW, LHIGH, I_TO_L_U -> masked(out.op(op, bits(0)));
            case LPACK -> new Shadow(number, out.op(op, bits(0), bits(1)));
            case F_TO_BITS, BITS_TO_F, D_TO_BITS, BITS_TO_D -> shadows.getFirst();
            case F_TO_HALF -> new Shadow(number, and(Shadow.whole(number).bits(out, Type.I32), Constant.i32(0xFFFF)));
            default -> Shadow.whole(number);
        };
    }

    private Shadow select() {
        Shadow condition = shadows.getFirst();
        Value chosen =
                out.select(value(0), shadows.get(1).number(), shadows.get(2).number());
        if (!condition.isDefined()) {
            Value other =
                    out.op(Op.BOR, shadows.get(1).undefined(out), shadows.get(2).undefined(out));
            Value doubt = out.op(Op.BAND, condition.undefined(out), out.op(Op.BOR, other, differ(value(1), value(2))));
            chosen = out.select(doubt, condition.number(), chosen);
            return Shadow.whole(chosen);
        }
        boolean masked = partial && op != Op.BSELECT;
        return new Shadow(chosen, masked ? out.select(value(0), bits(1), bits(2)) : null);
    }

    /** The result is defined where one operand is defined and has the value that settles it. */
    private Shadow settledBy(Constant settling) {
        Value result = number;
        for (int n = 0; n < 2; n++) {
            if (!shadows.get(1 - n).isDefined()) {
                Value open = out.op(Op.BOR, shadows.get(n).undefined(out), differ(value(n), settling));
                result = out.select(open, result, Constant.ZERO);
            }
        }
        return Shadow.whole(result);
    }

    /** Two values are unequal whatever their undefined bits, if their defined bits differ. */
    private Shadow equality() {
        Value different = and(out.op(wide ? Op.LXOR : Op.IXOR, value(0), value(1)), not(or(bits(0), bits(1))));
        return Shadow.whole(out.select(differ(different, new Constant(different.type(), 0)), Constant.ZERO, number));
    }

    private Value differ(Value a, Value b) {
        Op test = switch (a.type()) {
            case BOOL -> Op.BXOR;
            case I32 -> Op.INE;
            case I64 -> Op.LNE;
            case F32 -> Op.FNE;
            case F64 -> Op.DNE;
        };
        return out.op(test, a, b);
    }

    private Shadow masked(Value mask) {
        return Shadow.partial(out, number, mask);
    }

    private Value value(int operand) {
        return values.get(operand);
    }

    private Value bits(int operand) {
        return shadows.get(operand).bits(out, value(operand).type());
    }

    private Value ones() {
        return new Constant(wide ? Type.I64 : Type.I32, -1);
    }

    private Value and(Value a, Value b) {
        return out.op(wide ? Op.LAND : Op.IAND, a, b);
    }

    private Value or(Value a, Value b) {
        return out.op(wide ? Op.LOR : Op.IOR, a, b);
    }

    private Value not(Value a) {
        return out.op(wide ? Op.LXOR : Op.IXOR, a, ones());
    }
}
