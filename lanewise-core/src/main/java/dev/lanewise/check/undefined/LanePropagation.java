package dev.lanewise.check.undefined;

import dev.lanewise.device.Device;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** How undefined values arise in, and pass through, the operations across lanes. Most are simply applied to the shadows too. */
final class LanePropagation {
    private static final int QUAD = 4;
    private static final Constant ONE = Constant.i32(1);

    private final Builder out;
    private final UndefinedOrigins origins;
    private final boolean helpers;

    LanePropagation(Builder out, UndefinedOrigins origins, boolean helpers) {
        this.out = out;
        this.origins = origins;
        this.helpers = helpers;
    }

    /** Returns the shadow of each result. */
    List<Shadow> of(Subgroup operation, List<Value> values, List<Shadow> shadows) {
        return switch (operation) {
            case Subgroup.Elect _ -> List.of(Shadow.DEFINED);
            case Subgroup.Shuffle shuffle -> List.of(shuffle(shuffle, values.get(1), shadows.get(0), shadows.get(1)));
            case Subgroup.Ballot ballot -> ballot(ballot, shadows.getFirst());
            case Subgroup.First first -> List.of(first(first, shadows.getFirst()));
            case Subgroup.Combine combine -> List.of(combine(combine, values.getFirst(), shadows.getFirst()));
        };
    }

    /** A shuffle gives zero from a lane that is off, so numbers travel with one added. */
    private Shadow shuffle(Subgroup.Shuffle shuffle, Value lane, Shadow value, Shadow chosen) {
        Value brought = out.value(shuffle, Type.I32, out.op(Op.IADD, value.number(), ONE), lane);
        Value missing = number(UndefinedOrigins.Sort.LANE, shuffle.name(), lane);
        if (helpers && !shuffle.quad()) {
            Value present = out.value(new Subgroup.Shuffle(shuffle.name(), true), Type.I32, ONE, lane);
            Value helper = number(UndefinedOrigins.Sort.HELPER_LANE, shuffle.name(), lane);
            missing = out.select(out.op(Op.INE, present, Constant.ZERO), helper, missing);
        }
        Value number = out.select(out.op(Op.IEQ, brought, Constant.ZERO), missing, out.op(Op.ISUB, brought, ONE));
        Value mask = value.mask();
        if (mask == null || !chosen.isDefined()) {
            return Shadow.whole(out.select(chosen.undefined(out), chosen.number(), number));
        }
        Value moved = out.value(shuffle, mask.type(), mask, lane);
        return new Shadow(
                number, out.select(out.op(Op.IEQ, brought, Constant.ZERO), new Constant(mask.type(), -1), moved));
    }

    private Value number(UndefinedOrigins.Sort sort, String name, Value lane) {
        UndefinedOrigins.Source source = origins.add(sort, name, out.origin(), Device.MAX_SUBGROUP_SIZE);
        return out.op(Op.IADD, out.op(Op.IMIN_U, lane, Constant.i32(source.span())), Constant.i32(source.base()));
    }

    private List<Shadow> ballot(Subgroup.Ballot ballot, Shadow vote) {
        if (vote.isDefined()) {
            return Collections.nCopies(4, Shadow.DEFINED);
        }
        Value number = greatest(vote.number(), Subgroup.Span.ALL, 0, false);
        List<Shadow> words = new ArrayList<>();
        for (Value mask : out.values(ballot, Collections.nCopies(4, Type.I32), List.of(vote.undefined(out)))) {
            words.add(Shadow.partial(out, number, mask));
        }
        return words;
    }

    private Shadow first(Subgroup.First first, Shadow value) {
        Value mask = value.mask();
        return value.isDefined()
                ? value
                : new Shadow(
                        out.value(first, Type.I32, value.number()),
                        mask == null ? null : out.value(first, mask.type(), mask));
    }

    private Shadow combine(Subgroup.Combine combine, Value value, Shadow shadow) {
        if (shadow.isDefined()) {
            return shadow;
        }
        Value number = greatest(shadow.number(), combine.span(), combine.cluster(), combine.quad());
        if (combine.op() != Op.BAND && combine.op() != Op.BOR) {
            return Shadow.whole(number);
        }
        // One defined vote can settle it.
        Value neutral = out.select(shadow.undefined(out), combine.identity(), value);
        Value settled = out.op(Op.BXOR, out.value(combine, Type.BOOL, neutral), combine.identity());
        return Shadow.whole(out.select(settled, Constant.ZERO, number));
    }

    /** Returns the number of a derivative of values that have this one. */
    Value derivative(String name, Value operands) {
        UndefinedOrigins.Source source = origins.add(UndefinedOrigins.Sort.DERIVATIVE, name, out.origin(), 0);
        Subgroup count = new Subgroup.Combine(name, Op.IADD, Constant.ZERO, Subgroup.Span.ALL, QUAD, true);
        Value whole = out.op(Op.IEQ, out.value(count, Type.I32, ONE), Constant.i32(QUAD));
        Value given = operands.equals(Constant.ZERO) ? operands : greatest(operands, Subgroup.Span.ALL, QUAD, true);
        return out.select(whole, given, Constant.i32(source.base()));
    }

    /** Returns the number of the result of an atomic on a buffer or an image. */
    Value atomic() {
        if (!helpers) {
            return Constant.ZERO;
        }
        UndefinedOrigins.Source source = origins.add(UndefinedOrigins.Sort.HELPER_ATOMIC, "", out.origin(), 0);
        return out.select(out.value(Operation.Helper.IS_HELPER, Type.BOOL), Constant.i32(source.base()), Constant.ZERO);
    }

    private Value greatest(Value number, Subgroup.Span span, int cluster, boolean quad) {
        return out.value(new Subgroup.Combine("", Op.IMAX_S, Constant.ZERO, span, cluster, quad), Type.I32, number);
    }
}
