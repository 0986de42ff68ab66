package dev.lanewise.check.undefined;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.List;

/** Turns what another check has {@linkplain UndefinedResult#mark marked} into a shadow. */
final class Marks {
    private Marks() {}

    /**
     * Returns the shadow of a mark's result. A value that was undefined {@code before} keeps its origin, so that the
     * first fault is the one reported.
     */
    static Shadow apply(Builder out, int origin, List<Value> operands, Shadow before) {
        Constant number = Constant.i32(origin);
        Type type = operands.getFirst().type();
        Value given = operands.get(1);
        Shadow own = given.type() == Type.BOOL
                ? Shadow.whole(out.select(given, number, Constant.ZERO))
                : Shadow.partial(out, number, given);
        List<Value> shown = new ArrayList<>(operands.subList(2, operands.size()));
        if (!shown.isEmpty() && !own.isDefined()) {
            shown.addFirst(given.type() == Type.BOOL ? given : own.undefined(out));
            out.values(new UndefinedProbe.Marked(origin, shown.size() - 1), List.of(), shown);
        }
        Value mask = own.mask() == null && before.mask() == null
                ? null
                : out.op(type.width() == 8 ? Op.LOR : Op.IOR, own.bits(out, type), before.bits(out, type));
        return new Shadow(out.select(before.undefined(out), before.number(), own.number()), mask);
    }
}
